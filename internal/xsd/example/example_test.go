package example_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/internal/testkit/xmllint"
	"github.com/epp2json/epp2json/internal/xsd/example"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/resttest"
	"github.com/epp2json/epp2json/schema"
)

// validMessages returns each example, plain and full.
func validMessages(t *testing.T, set *schema.Set) (messages [][]byte) {
	var names []string
	for _, x := range example.All((*grammar.Grammar)(set)) {
		if slices.Contains(names, x.Name) {
			t.Errorf("two examples are named %s", x.Name)
		}
		names = append(names, x.Name)
		for _, message := range [][]byte{x.XML(false), x.XML(true)} {
			if err := set.Validate(message); err != nil {
				t.Errorf("%s: %v\n%s", x.Name, err, message)
			}
			messages = append(messages, message)
		}
	}
	if len(names) < 100 {
		t.Errorf("only %d examples", len(names))
	}
	return messages
}

func TestAllAreValid(t *testing.T) {
	messages := validMessages(t, schema.EPP())
	for i, verdict := range xmllint.Validate(t, testenv.Shared(t, "xsd", "ietf.xsd"), messages) {
		if !verdict.Valid {
			t.Errorf("xmllint: %s%s", verdict.Complaints, messages[i])
		}
	}
}

func TestLoadedSchemas(t *testing.T) {
	registries, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "xsd", "registry"), "*"))
	for _, folder := range append(registries, testenv.Shared(t, "packs")) {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			set, err := schema.Load(folder)
			if err != nil {
				t.Fatal(err)
			}
			validMessages(t, set)
		})
	}
}

func TestAwkwardTypes(t *testing.T) {
	set, err := schema.Load(filepath.Join(testenv.Root(), "internal", "testkit", "differential", "testdata", "awkward.xsd"))
	if err != nil {
		t.Fatal(err)
	}
	validMessages(t, set)
}

func TestFullUpdatesMakeSense(t *testing.T) {
	all := example.All((*grammar.Grammar)(schema.EPP()))
	for name, once := range map[string]string{
		"domain:update": "ns1.example.net ns2.example.net contact-2 clientTransferProhibited clientUpdateProhibited",
		"host:update":   "192.0.2.1 192.0.2.2",
		"secDNS:update": "12345 54321",
		"rgp:update":    `op="report"`,
	} {
		xml := all[slices.IndexFunc(all, func(x example.Example) bool { return x.Name == name })].XML(true)
		for value := range strings.FieldsSeq(once) {
			if strings.Count(string(xml), value) != 1 {
				t.Errorf("want %s once in %s", value, xml)
			}
		}
	}
}

// Values are plausible if a registry takes them.
func TestTheSandboxRunsThem(t *testing.T) {
	sandbox, err := resttest.New(resttest.Options{Extensions: []string{"urn:ietf:params:xml:ns:secDNS-1.1", "urn:ietf:params:xml:ns:epp:fee-1.0"}})
	if err != nil {
		t.Fatal(err)
	}
	all := example.All((*grammar.Grammar)(schema.EPP()))
	for step := range strings.FieldsSeq(`contact:create+ contact:update host:create+ host:update fee:check+ domain:create+ domain:info+
		domain:update secDNS:update domain:delete secDNS:create+ host:delete contact:delete`) {
		name, full := strings.CutSuffix(step, "+")
		i := slices.IndexFunc(all, func(x example.Example) bool { return x.Name == name })
		reply, err := sandbox.Do(t.Context(), rest.Credentials{ClientID: "registrar-a", Password: "password-a"}, all[i].XML(full))
		if err != nil || !strings.Contains(string(reply), `code="1000"`) {
			t.Errorf("%s: %v\n%s\n%s", step, err, all[i].XML(full), reply)
		}
	}
}
