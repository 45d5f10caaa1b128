package differential

import (
	"bytes"
	"encoding/json"
	"regexp"
	"strings"
	"testing"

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

// beyondTypes finds, in a message and its fault, what docs/reference/openapi.md says that the types leave out.
const beyondTypes = `"@xsi:type"|"@xsi:nil":"(false|0)"|value must be (one of )?'-?[0-9]|` + repeatedData

// repeatedData is the one of those that real messages have: one registry renews several domains at once.
const repeatedData = `resData/domain:renData': got array`

// TestTypesTakeValidMessages puts each element in the types of a whole command and of a whole response.
func TestTypesTakeValidMessages(t *testing.T) {
	forEachSuite(t, func(t *testing.T, s *suite) {
		types := jsonschema.NewTypes((*grammar.Grammar)(s.set), "#/$defs/")
		validator := func(ref string) func([]byte) error {
			text, err := json.Marshal(map[string]any{"$ref": ref, "$defs": types.Definitions()})
			if err != nil {
				t.Fatal(err)
			}
			return compile(t, text)
		}
		command, response := validator(types.Command(jsonschema.Message{})), validator(types.Response(jsonschema.Message{}))
		stable, g := s.converter(t, convert.Options{Stable: true}), s.generator(6)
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
		t.Logf("%d messages fit", fitted)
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
