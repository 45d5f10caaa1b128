package differential

import (
	"bytes"
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/msggen"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/schema"
)

// exported compiles the set's JSON Schema, which checks it against the metaschema, and returns its validator.
func exported(t *testing.T, set *schema.Set) func(message []byte) error {
	t.Helper()
	text, err := set.JSONSchema()
	if err != nil {
		t.Fatal(err)
	}
	return compile(t, text)
}

func compile(t *testing.T, text []byte) func(message []byte) error {
	t.Helper()
	decode := func(text []byte) any {
		value, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
		if err != nil {
			t.Fatalf("%v\n%.2000s", err, text)
		}
		return value
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("urn:example:epp", decode(text)); err != nil {
		t.Fatal(err)
	}
	compiled, err := compiler.Compile("urn:example:epp")
	if err != nil {
		t.Fatal(err)
	}
	return func(message []byte) error { return compiled.Validate(decode(message)) }
}

func TestStableFormIsOneAndFitsTheJSONSchema(t *testing.T) {
	forEachSuite(t, func(t *testing.T, s *suite) {
		stable, validate, g := s.converter(t, convert.Options{Stable: true}), exported(t, s.set), s.generator(3)
		messages := s.validCorpus(t)
		for _, tree := range s.validTrees(t, g) {
			usual := g.Render(tree, msggen.Usual)
			messages = append(messages, usual)
			want := toJSON(t, stable, usual)
			for _, style := range []msggen.Style{msggen.Renamed, msggen.Unprefixed} {
				other := g.Render(tree, style)
				if got := toJSON(t, stable, other); !bytes.Equal(got, want) {
					report(t, "two stable forms of one message:\n%s\n%s\n%s", other, got, want)
				}
			}
		}
		for _, message := range messages {
			out := toJSON(t, stable, message)
			if err := validate(out); err != nil {
				report(t, "%v\n%s", err, out)
			}
		}
		t.Logf("%d valid messages", len(messages))
	})
}

// beyondJSONSchema finds, in the path and message of a fault, those that docs/reference/json-schema.md leaves to Validate.
const beyondJSONSchema = `breaks the constraint|uses only once|not in namespace|expected (a URI|a date|base64)|` +
	`below 1000|odd:(pairs|records|schedule).*(lacks a key|has too many items)`

// TestJSONSchemaJudgesMutantsAsWeDo allows the JSON Schema to be more lenient than Validate only where the docs say so.
func TestJSONSchemaJudgesMutantsAsWeDo(t *testing.T) {
	forEachSuite(t, func(t *testing.T, s *suite) {
		stable, validate, g := s.converter(t, convert.Options{Stable: true}), exported(t, s.set), s.generator(4)
		var refused, missed int
		excused := regexp.MustCompile(beyondJSONSchema)
		for _, tree := range s.validTrees(t, g) {
			for range 4 {
				mutant, mutation := g.Mutate(tree)
				message := g.Render(mutant, msggen.Usual)
				out := toJSON(t, stable, message)
				ours, theirs := s.set.Validate(out), validate(out)
				var fault *schema.Error
				switch {
				case theirs != nil && s.set.Validate(message) == nil:
					report(t, "%s: %v\n%s", mutation, theirs, out)
				case theirs != nil:
					refused++
				case errors.As(ours, &fault) && !mutant.IsOpen():
					missed++
					if !excused.MatchString(fault.Path + " " + fault.Message) {
						report(t, "%s: only Validate sees that %v\n%s", mutation, fault, out)
					}
				}
			}
		}
		t.Logf("it refuses %d mutants, and lets %d pass that only Validate can refuse", refused, missed)
	})
}

func TestJSONSchemaOfEPP(t *testing.T) {
	s := suite{set: schema.EPP()}
	validate, stable := exported(t, s.set), s.converter(t, convert.Options{Stable: true})
	for _, message := range testenv.Testdata(t) {
		if err := validate(toJSON(t, stable, message.XML)); err != nil {
			t.Errorf("%s: %v", message.Name, err)
		}
	}

	const valid = `{"epp": {"command": {"create": {"domain:create": {
		"domain:name": "a.example",
		"domain:period": {"@unit": "y", "#text": "2"},
		"domain:ns": {"domain:hostObj": ["ns1.example"]},
		"domain:authInfo": {"domain:pw": {"@roid": "C1-REP", "#text": "secret"}}}},
		"extension": {"secDNS:create": {"@xmlns:secDNS": "urn:ietf:params:xml:ns:secDNS-1.1", "secDNS:maxSigLife": "60",
			"secDNS:dsData": [{"secDNS:keyTag": "1", "secDNS:alg": "13", "secDNS:digestType": "2", "secDNS:digest": "AB12"}]}},
		"clTRID": "ABC-1"}}}`
	if err := validate([]byte(valid)); err != nil {
		t.Fatal(err)
	}
	for name, change := range map[string][2]string{
		"a missing element":        {`"domain:name": "a.example",`, ``},
		"a missing attribute":      {`"@unit": "y",`, ``},
		"missing text":             {`, "#text": "2"`, ``},
		"a bad enumeration":        {`"y"`, `"d"`},
		"an unknown key":           {`"domain:name"`, `"domain:owner": "x", "domain:name"`},
		"an unknown attribute":     {`"@unit"`, `"@scale": "1", "@unit"`},
		"an attribute on text":     {`"a.example"`, `{"@avail": "1", "#text": "a.example"}`},
		"an unknown extension":     {`"extension": {`, `"extension": {"other:create": null, `},
		"two branches of a choice": {`"clTRID"`, `"logout": null, "clTRID"`},
		"no branch of a choice":    {`{"domain:hostObj": ["ns1.example"]}`, `null`},
		"two objects in a command": {`"create": {`, `"create": {"host:create": {"host:name": "ns1.example"}, `},
		"two roots":                {`{"epp"`, `{"host:info": {"host:name": "a"}, "epp"`},
		"one value for an array":   {`["ns1.example"]`, `"ns1.example"`},
		"an empty array":           {`["ns1.example"]`, `[]`},
		"an array for one value":   {`"a.example"`, `["a.example"]`},
		"an object for text":       {`"a.example"`, `{"#text": "a.example"}`},
		"a number":                 {`"#text": "2"`, `"#text": 2`},
		"a value out of range":     {`"#text": "2"`, `"#text": "100"`},
		"a value too short":        {`"ABC-1"`, `"A"`},
		"a broken pattern":         {`"C1-REP"`, `"C1"`},
		"the other secDNS":         {`secDNS-1.1`, `secDNS-1.0`},
	} {
		if validate([]byte(strings.Replace(valid, change[0], change[1], 1))) == nil {
			t.Errorf("it accepts %s", name)
		}
	}
}

func TestJSONSchemaIsDeterministic(t *testing.T) {
	first, err1 := awkwardSuite(t).set.JSONSchema()
	second, err2 := awkwardSuite(t).set.JSONSchema()
	if err := errors.Join(err1, err2); err != nil || !bytes.Equal(first, second) {
		t.Errorf("two exports of the same XSD differ (%v)", err)
	}
}
