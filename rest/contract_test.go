package rest_test

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/tidwall/gjson"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/rest"
)

// A contract judges requests and replies by an OpenAPI document, and knows nothing of the route tables.
type contract struct {
	document gjson.Result
	stable   *convert.Converter
	parts    sync.Map // by pointer, since the document is large
	paths    map[string]*regexp.Regexp

	mu       sync.Mutex
	compiler *jsonschema.Compiler
}

// A part is a value in the document, and the JSON pointer to it.
type part struct {
	gjson.Result
	c       *contract
	pointer string
}

func newContract(document []byte) *contract {
	c := &contract{document: gjson.ParseBytes(document), stable: must(convert.New(convert.Options{Stable: true})), compiler: jsonschema.NewCompiler()}
	if err := c.compiler.AddResource("urn:example:api", must(jsonschema.UnmarshalJSON(bytes.NewReader(document)))); err != nil {
		panic(err)
	}
	c.paths = map[string]*regexp.Regexp{}
	for _, path := range c.root().at("paths").keys() {
		c.paths[path] = regexp.MustCompile("^" + regexp.MustCompile(`\\\{[^/]*\}`).ReplaceAllString(regexp.QuoteMeta(path), `[^/]+`) + "/?$")
	}
	return c
}

// heldToItsDocument fails the test for each exchange that the handler's own document does not describe.
func heldToItsDocument(t *testing.T, handler *rest.Handler) http.Handler {
	return newContract(handler.OpenAPI()).holding(t, handler)
}

func (c *contract) holding(t *testing.T, handler http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, reply := must(io.ReadAll(r.Body)), httptest.NewRecorder()
		r.Body = io.NopCloser(bytes.NewReader(body))
		handler.ServeHTTP(reply, r)
		if err := c.check(r, body, reply); err != nil {
			t.Errorf("%s %s, answered %d: %v\n%s\n%s", r.Method, r.URL, reply.Code, err, body, reply.Body)
		}
		maps.Copy(w.Header(), reply.Header())
		w.WriteHeader(reply.Code)
		w.Write(reply.Body.Bytes())
	})
}

func (c *contract) root() part { return part{c.document, c, "#"} }

// at follows keys, and the references on their way.
func (p part) at(keys ...string) part {
	for _, key := range keys {
		pointer := p.pointer + "/" + url.PathEscape(strings.ReplaceAll(key, "/", "~1"))
		if known, ok := p.c.parts.Load(pointer); ok {
			p = known.(part)
			continue
		}
		p.Result, p.pointer = p.Get(gjson.Escape(key)), pointer
		if ref := p.Get("$ref").Str; ref != "" {
			p = p.c.root().at(strings.Split(ref, "/")[1:]...)
		}
		p.c.parts.Store(pointer, p)
	}
	return p
}

func (p part) keys() []string { return slices.Sorted(maps.Keys(p.Map())) }

func (p part) items() (items []part) {
	for i := range p.Array() {
		items = append(items, p.at(strconv.Itoa(i)))
	}
	return items
}

// admits takes the part as a schema.
func (p part) admits(value any) error {
	p.c.mu.Lock()
	defer p.c.mu.Unlock()
	compiled, err := p.c.compiler.Compile("urn:example:api" + p.pointer)
	if err != nil {
		return err
	}
	return compiled.Validate(value)
}

func (c *contract) check(r *http.Request, body []byte, reply *httptest.ResponseRecorder) error {
	for path, pattern := range c.paths {
		if o := c.root().at("paths", path, strings.ToLower(r.Method)); o.Exists() && pattern.MatchString(r.URL.EscapedPath()) {
			return errors.Join(c.checkRequest(o, r, body), c.checkReply(o, reply))
		}
	}
	return errors.New("the document has no such operation")
}

func (c *contract) checkRequest(operation part, r *http.Request, body []byte) error {
	declared := map[string]map[string]part{"query": {}, "header": {}, "path": {}}
	for _, p := range operation.at("parameters").items() {
		declared[p.Get("in").Str][strings.ToLower(p.Get("name").Str)] = p
	}
	err := errors.Join(checkFields(r.URL.Query(), declared["query"], ""), checkFields(r.Header, declared["header"], ownHeaders))
	switch described := operation.at("requestBody"); {
	case len(body) == 0 && described.Get("required").Bool():
		return errors.New("the request lacks its body")
	case len(body) == 0:
		return err
	case !charset.IsJSON(body):
		return errors.Join(err, checkBody(described, "application/json", must(convert.ToJSON(body))))
	default:
		return errors.Join(err, checkBody(described, r.Header.Get("Content-Type"), body))
	}
}

func (c *contract) checkReply(operation part, reply *httptest.ResponseRecorder) error {
	status := strconv.Itoa(reply.Code)
	described := operation.at("responses", status)
	if !described.Exists() {
		described = operation.at("responses", status[:1]+"XX")
	}
	if !described.Exists() {
		return errors.New("the document does not have this status")
	}
	declared := map[string]part{}
	for _, name := range described.at("headers").keys() {
		declared[strings.ToLower(name)] = described.at("headers", name)
	}
	err := checkFields(reply.Header(), declared, ownHeaders)
	body, contentType := reply.Body.Bytes(), reply.Header().Get("Content-Type")
	switch {
	case len(body) == 0 && described.Get("content").Exists() && !strings.Contains(described.Get("description").Str, "Only then is there a body"):
		return errors.New("the reply lacks its body")
	case len(body) == 0:
		return err
	case !charset.IsJSON(body):
		body, contentType = must(c.stable.AppendJSON(nil, body)), "application/json"
	case reply.Header().Get("Preference-Applied") == "":
		body = c.stabilized(body)
	}
	return errors.Join(err, checkBody(described, contentType, body))
}

// stabilized returns a document as it is for a client that prefers the stable form.
func (c *contract) stabilized(document []byte) []byte {
	epp := gjson.GetBytes(document, "epp").Raw
	if epp == "" {
		return document
	}
	stable := must(c.stable.AppendJSON(nil, must(convert.ToXML([]byte(`{"epp":`+epp+`}`)))))
	return bytes.Replace(document, []byte(epp), []byte(gjson.GetBytes(stable, "epp").Raw), 1)
}

// ownHeaders are those that the document must list.
const ownHeaders = `^(re?pp-|location|prefer|www-authenticate)`

func checkFields(given map[string][]string, declared map[string]part, mustBeDeclared string) (err error) {
	missing := maps.Clone(declared)
	for name, values := range given {
		name = strings.ToLower(name)
		if p, ok := declared[name]; ok {
			err = cmp.Or(err, p.at("schema").admits(values[0]))
		} else if regexp.MustCompile(mustBeDeclared).MatchString(name) {
			return fmt.Errorf("the document does not have %s", name)
		}
		delete(missing, name)
	}
	for name, p := range missing {
		if p.Get("required").Bool() {
			return fmt.Errorf("%s is missing", name)
		}
	}
	return err
}

func checkBody(described part, contentType string, body []byte) error {
	name, _, _ := strings.Cut(contentType, ";")
	media := described.at("content", name)
	if !media.Exists() {
		return fmt.Errorf("the document has no body of type %s", name)
	}
	return media.at("schema").admits(must(jsonschema.UnmarshalJSON(bytes.NewReader(body))))
}
