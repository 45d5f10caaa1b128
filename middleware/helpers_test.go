package middleware_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"log"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/middleware"
)

const (
	eppXML  = "application/epp+xml"
	eppJSON = "application/epp+json"

	commandXML  = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><poll op="req"/><clTRID>café-1</clTRID></command></epp>`
	commandJSON = `{"epp":{"@xmlns":"urn:ietf:params:xml:ns:epp-1.0","command":{"poll":{"@op":"req"},"clTRID":"café-1"}}}`
	replyXML    = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response><result code="1300"><msg>Très bien</msg></result><trID><svTRID>sv-1</svTRID></trID></response></epp>`
	replyJSON   = `{"epp":{"@xmlns":"urn:ietf:params:xml:ns:epp-1.0","response":{"result":{"@code":"1300","msg":"Très bien"},"trID":{"svTRID":"sv-1"}}}}`
)

// A protocol starts servers that speak one version of HTTP on loopback.
type protocol struct {
	*testing.T
	major int
}

func overBothProtocols(t *testing.T, test func(protocol)) {
	t.Run("HTTP1.1", func(t *testing.T) { test(protocol{t, 1}) })
	t.Run("HTTP2", func(t *testing.T) { test(protocol{t, 2}) })
}

type site struct {
	protocol
	*httptest.Server
	log *testenv.Log
}

func (p protocol) start(h http.Handler, configure ...func(*http.Server)) *site {
	s := &site{protocol: p, Server: httptest.NewUnstartedServer(h)}
	s.Config.ErrorLog = log.New(io.Discard, "", 0)
	for _, f := range configure {
		f(s.Config)
	}
	if s.EnableHTTP2 = p.major == 2; s.EnableHTTP2 {
		s.StartTLS()
	} else {
		s.Start()
	}
	s.Client().Transport.(*http.Transport).DisableCompression = true
	s.Client().CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	p.Cleanup(s.Close)
	return s
}

// serve starts h behind the middleware.
func (p protocol) serve(o middleware.Options, h http.HandlerFunc, configure ...func(*http.Server)) *site {
	log := new(testenv.Log)
	o.Logger = slog.New(slog.NewTextHandler(log, nil))
	s := p.start(must(middleware.New(o))(h), configure...)
	s.log = log
	return s
}

// request takes the header as "Name: value" lines.
func (s *site) request(method string, body io.Reader, header ...string) *http.Request {
	method, path, _ := strings.Cut(method, " ")
	req := must(http.NewRequestWithContext(s.Context(), method, s.URL+path, body))
	for _, line := range header {
		name, value, _ := strings.Cut(line, ": ")
		req.Header.Add(name, value)
	}
	return req
}

func (s *site) do(method, body string, header ...string) answer {
	s.Helper()
	return s.send(s.request(method, strings.NewReader(body), header...))
}

func (s *site) send(req *http.Request) answer {
	s.Helper()
	resp, err := s.Client().Do(req)
	if err != nil {
		s.Fatal(err)
	}
	defer resp.Body.Close()
	body, err := io.ReadAll(resp.Body)
	if err != nil || resp.ProtoMajor != s.major {
		s.Fatalf("%s reply: %v", resp.Proto, err)
	}
	return answer{s.T, resp, string(body)}
}

type answer struct {
	t *testing.T
	*http.Response
	body string
}

// is checks the status, and header lines as "Name: value"; no value means absent.
func (a answer) is(status int, header ...string) answer {
	a.t.Helper()
	if a.StatusCode != status {
		a.t.Errorf("status %d, want %d; request header %v, reply %.300s", a.StatusCode, status, a.Request.Header, a.body)
	}
	checkHeader(a.t, a.Header, header...)
	return a
}

func (a answer) says(want string) answer {
	a.t.Helper()
	if got := undeclared(a.body); got != want {
		a.t.Errorf("body\n%s\nwant\n%s", got, want)
	}
	return a
}

func (a answer) mentions(parts ...string) answer {
	a.t.Helper()
	for _, part := range parts {
		if !strings.Contains(a.body, part) {
			a.t.Errorf("no %s in\n%s", part, a.body)
		}
	}
	return a
}

func checkHeader(t *testing.T, h http.Header, lines ...string) {
	t.Helper()
	for _, line := range lines {
		name, want, _ := strings.Cut(line, ":")
		if got := strings.Join(h.Values(name), ", "); got != strings.TrimSpace(want) {
			t.Errorf("%s: %s, want %s", name, got, line)
		}
	}
}

// undeclared returns XML without its declaration.
func undeclared(s string) string {
	if _, rest, ok := strings.Cut(s, "?>"); ok {
		return strings.TrimSpace(rest)
	}
	return s
}

// replying returns a handler with a fixed reply, and header lines as "Name: value".
func replying(status int, body string, header ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		for _, line := range header {
			name, value, _ := strings.Cut(line, ": ")
			w.Header().Add(name, value)
		}
		w.WriteHeader(status)
		io.WriteString(w, body)
	}
}

// speaking returns a handler that insists on one media type and one command.
func speaking(t *testing.T, mediaType, command, reply string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(r.Body)
		if len(body) > 0 || r.Method == http.MethodPost {
			checkHeader(t, r.Header, "Content-Type: "+mediaType, "Content-Encoding:")
			if err != nil || undeclared(string(body)) != command || r.ContentLength >= 0 && r.ContentLength != int64(len(body)) {
				t.Errorf("the handler got %q of length %d, %v", body, r.ContentLength, err)
			}
		}
		checkHeader(t, r.Header, "Accept: "+mediaType)
		replying(200, reply, "Content-Type: "+mediaType)(w, r)
	}
}

func unreachable(t *testing.T) http.HandlerFunc {
	return func(http.ResponseWriter, *http.Request) { t.Error("the handler ran") }
}

// stream hides a body's length.
func stream(s string) io.Reader { return io.MultiReader(strings.NewReader(s)) }

func gzipped(s string) string {
	var b bytes.Buffer
	z := gzip.NewWriter(&b)
	io.WriteString(z, s)
	z.Close()
	return b.String()
}

func gunzipped(s string) string {
	return string(must(io.ReadAll(must(gzip.NewReader(strings.NewReader(s))))))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
