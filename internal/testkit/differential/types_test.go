package differential

import (
	"bytes"
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/tidwall/gjson"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/msggen"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/internal/xsd/example"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/jsonschema"
	"github.com/epp2json/epp2json/schema"
)

func exportRoot(t *testing.T, set *schema.Set, name string) []byte {
	t.Helper()
	text, err := jsonschema.ExportRoot((*grammar.Grammar)(set), name)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func compileType(t *testing.T, types *jsonschema.Types, ref string) func([]byte) error {
	t.Helper()
	text, err := json.Marshal(map[string]any{"$ref": ref, "$defs": types.Definitions()})
	if err != nil {
		t.Fatal(err)
	}
	return compile(t, text)
}

// beyondTypes finds, in a message and its fault, what docs/reference/openapi.md says that the types leave out.
const beyondTypes = `"@xsi:type"|"@xsi:nil":"(false|0)"|value must be (one of )?'-?[0-9]|` + repeatedData

// repeatedData is the one of those that real messages have: one registry renews several domains at once.
const repeatedData = `resData/domain:renData': got array`

// unusualPrefix reports whether a message declares a namespace, other than xsi, that its stable form does not.
func unusualPrefix(plain, stable []byte) bool {
	declaration := regexp.MustCompile(`"@xmlns[^"]*":"[^"]*"`)
	declared := func(message []byte) []string {
		return slices.Sorted(slices.Values(slices.DeleteFunc(declaration.FindAllString(string(message), -1), func(s string) bool {
			return strings.HasPrefix(s, `"@xmlns:xsi"`)
		})))
	}
	return !slices.Equal(declared(plain), declared(stable))
}

// TestTypesTakeValidMessages puts each element in the types of a whole command and of a whole response.
func TestTypesTakeValidMessages(t *testing.T) {
	forEachSuite(t, func(t *testing.T, s *suite) {
		types := jsonschema.NewTypes((*grammar.Grammar)(s.set), "#/$defs/")
		command, response := compileType(t, types, types.Command(jsonschema.Message{})), compileType(t, types, types.Response(jsonschema.Message{}))
		plain, stable, g := s.converter(t, convert.Options{}), s.converter(t, convert.Options{Stable: true}), s.generator(6)
		excused, fitted := regexp.MustCompile(repeatedData), 0
		check := func(validate func([]byte) error, message []byte) {
			out := toJSON(t, stable, message)
			if err := validate(out); err == nil {
				fitted++
			} else if !excused.MatchString(string(out) + err.Error()) {
				report(t, "%v\n%s", err, out)
			}
		}
		for _, message := range s.validCorpus(t) {
			switch epp := gjson.GetBytes(toJSON(t, stable, message), "epp"); {
			case epp.Get("response").Exists(), epp.Get("greeting").Exists():
				check(response, message)
			case epp.Exists() && !epp.Get("command.login").Exists() && !epp.Get("command.logout").Exists():
				check(command, message)
				if asWritten := toJSON(t, plain, message); !unusualPrefix(asWritten, []byte(epp.Raw)) && command(asWritten) != nil {
					report(t, "%v\n%s", command(asWritten), asWritten)
				}
			}
		}
		excused = regexp.MustCompile(beyondTypes)
		for _, tree := range s.validTrees(t, g) {
			element := g.Render(tree, msggen.Usual)
			if _, rest, declared := bytes.Cut(element, []byte("?>")); declared {
				element = rest
			}
			in := func(body string) []byte {
				// With a prefix, so that the element's unqualified names stay so.
				body = strings.NewReplacer("</", "</e:", "<", "<e:", "$", string(element)).Replace(body)
				return []byte(`<e:epp xmlns:e="urn:ietf:params:xml:ns:epp-1.0">` + body + `</e:epp>`)
			}
			if tree.Name == "epp" {
				continue
			}
			check(response, in(`<response><result code="1000"><msg>Done</msg></result><resData>$</resData><extension>$</extension><trID><svTRID>SV-1</svTRID></trID></response>`))
			if check(command, in(`<command><poll op="req"/><extension>$</extension></command>`)); example.IsVerb(tree.Name) && tree.Name != "transfer" {
				check(command, in(`<command><`+tree.Name+`>$</`+tree.Name+`></command>`))
			}
		}
		if fitted == 0 {
			t.Error("no message was checked")
		}
	})
}

func TestEachRootTakesItsExample(t *testing.T) {
	s := suite{set: schema.EPP()}
	plain, stable := s.converter(t, convert.Options{}), s.converter(t, convert.Options{Stable: true})
	other := []byte(`{"epp": {"extension": {"other:x": null}}}`)
	for _, x := range example.All((*grammar.Grammar)(s.set)) {
		validate := compile(t, exportRoot(t, s.set, x.Name))
		messages := [][]byte{toJSON(t, stable, x.XML(false)), toJSON(t, stable, x.XML(true))}
		if !strings.HasSuffix(x.Name, "Data") {
			messages = append(messages, toJSON(t, plain, x.XML(false)), toJSON(t, plain, x.XML(true)))
		}
		for _, message := range messages {
			if err := validate(message); err != nil {
				report(t, "%s: %v\n%s", x.Name, err, message)
			}
		}
		if validate(other) == nil {
			report(t, "%s takes another message", x.Name)
		}
	}
}

func TestAjvJudgesACommandByItsRoot(t *testing.T) {
	testenv.NodeModules(t)
	const object = `{"domain:create": {
		"domain:name": "a.example",
		"domain:period": {"@unit": "y", "#text": 2},
		"domain:ns": {"domain:hostObj": "ns1.example"},
		"domain:authInfo": {"domain:pw": "secret"}}}`
	const valid = `{"epp": {"command": {"create": ` + object + `, "extension": {"own:create": "x", "fee:create": {"fee:fee": "5.00"}}}}}`
	messages := []json.RawMessage{[]byte(valid), []byte(object)}
	for _, change := range [][2]string{
		{`"domain:name"`, `"domain:registrnt": "C-1", "domain:name"`},
		{`"domain:name": "a.example",`, ``},
		{`"#text": 2`, `"#text": 100`},
		{`"#text": 2`, `"#text": "100"`},
		{`{"@unit": "y", "#text": 2}`, `2`},
		{`"domain:pw": "secret"`, ``},
		{`"domain:hostObj"`, `"domain:hostAttr": {"domain:hostName": "ns2.example"}, "domain:hostObj"`},
		{`"5.00"`, `5.00`},
		{`"create"`, `"delete"`},
	} {
		messages = append(messages, []byte(strings.Replace(valid, change[0], change[1], 1)))
	}
	for i, fits := range ajvVerdicts(t, exportRoot(t, schema.EPP(), "domain:create"), messages) {
		if fits != (i < 2) {
			t.Errorf("Ajv says %t of %s", fits, messages[i])
		}
	}
	for _, name := range []string{"domain:infData", "domain:update", "greeting", "login"} {
		ajvVerdicts(t, exportRoot(t, schema.EPP(), name), nil)
	}
}

func TestAnyCommandHasOneVerb(t *testing.T) {
	types := jsonschema.NewTypes((*grammar.Grammar)(schema.EPP()), "#/$defs/")
	validate := compileType(t, types, types.Command(jsonschema.Message{}))
	const poll, info = `"poll": {"@op": "req"}`, `"info": {"domain:info": {"domain:name": "a.example"}}`
	for epp, fits := range map[string]bool{
		`"hello": null`: true, `"command": {` + poll + `}`: true, `"command": {` + info + `}`: true,
		``: false, `"command": {}`: false, `"command": {` + poll + `,` + info + `}`: false, `"hello": null, "command": {` + poll + `}`: false,
	} {
		if err := validate([]byte(`{"epp": {` + epp + `}}`)); (err == nil) != fits {
			t.Errorf("{%s}: got %v", epp, err)
		}
	}
}

func TestOnlyLooseValuesAreOneOrMany(t *testing.T) {
	set, err := schema.LoadFS(fstest.MapFS{"own.xsd": {Data: []byte(`<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:example:own">
		<element name="note" type="string"/>
		<element name="ext"><complexType><sequence><element name="flag" type="boolean"/></sequence></complexType></element>
	</schema>`)}}, ".")
	if err != nil {
		t.Fatal(err)
	}
	types := jsonschema.NewTypes((*grammar.Grammar)(set), "#/$defs/")
	types.Result()
	extension, _ := types.Definitions()["ResponseExtension"].MarshalJSON()
	for key, want := range map[string]bool{"own:note": true, "own:ext": false} {
		if got := gjson.GetBytes(extension, "properties."+key); !got.Exists() || strings.Contains(got.Raw, `"array"`) != want {
			t.Errorf("%s: got %s", key, got)
		}
	}
}
