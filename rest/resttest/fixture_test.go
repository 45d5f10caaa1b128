package resttest_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/resttest"
	"github.com/epp2json/epp2json/schema"
)

// A sandbox is a registry with a clock that tests set. Every reply is checked against the schemas.
type sandbox struct {
	*resttest.Registry
	t       *testing.T
	now     time.Time
	replies [][]byte
}

func newSandbox(t *testing.T, o resttest.Options) *sandbox {
	s := &sandbox{t: t, now: time.Date(2028, time.February, 29, 12, 0, 0, 0, time.UTC)}
	o.Now = func() time.Time { return s.now }
	s.Registry = must(resttest.New(o))
	t.Cleanup(s.checkWithXmllint)
	return s
}

func (s *sandbox) checkWithXmllint() {
	if os.Getenv("EPP2JSON_SHARED") == "" || len(s.replies) == 0 {
		return
	}
	args := []string{"--noout", "--nonet", "--schema", testenv.Shared(s.t, "xsd", "ietf.xsd")}
	dir := must(os.MkdirTemp("", "replies"))
	defer os.RemoveAll(dir)
	for i, reply := range s.replies {
		args = append(args, filepath.Join(dir, fmt.Sprint(i)))
		if err := os.WriteFile(args[len(args)-1], reply, 0o600); err != nil {
			s.t.Fatal(err)
		}
	}
	if out, err := exec.Command(testenv.Tool(s.t, "xmllint"), args...).CombinedOutput(); err != nil {
		s.t.Errorf("xmllint: %v\n%s", err, out)
	}
}

// want runs a command as registrar a, b or c. The reply must have the result
// code and each part, and must not have a part that starts with "!".
func (s *sandbox) want(code int, registrar, command string, parts ...string) string {
	s.t.Helper()
	creds := rest.Credentials{ClientID: "registrar-" + registrar, Password: "password-" + registrar}
	reply, err := s.Do(s.t.Context(), creds, wrap(command))
	if err != nil {
		s.t.Fatal(err)
	}
	s.check(reply, append(parts, fmt.Sprintf(`<result code="%d">`, code), "<clTRID>test-1</clTRID>")...)
	return string(reply)
}

func (s *sandbox) check(reply []byte, parts ...string) {
	s.t.Helper()
	s.replies = append(s.replies, reply)
	if err := schema.EPP().Validate(reply); err != nil {
		s.t.Errorf("%v in\n%s", err, reply)
	}
	for _, part := range parts {
		text, absent := strings.CutPrefix(part, "!")
		if strings.Contains(string(reply), text) == absent {
			s.t.Errorf("want %s in\n%s", part, reply)
		}
	}
}

const hello = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><hello/></epp>`

func wrap(command string) []byte {
	return []byte(`<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command>` + command + `<clTRID>test-1</clTRID></command></epp>`)
}

// object writes a command. The verb of a transfer is followed by its op.
func object(kind, verb, content string) string {
	verb, op, _ := strings.Cut(verb, " ")
	if op != "" {
		op = ` op="` + op + `"`
	}
	return fmt.Sprintf(`<%s%s><%[1]s xmlns="urn:ietf:params:xml:ns:%[3]s-1.0">%s</%[1]s></%[1]s>`, verb, op, kind, content)
}

func domain(verb, name, more string) string {
	return object("domain", verb, "<name>"+name+"</name>"+more)
}
func host(verb, name, more string) string  { return object("host", verb, "<name>"+name+"</name>"+more) }
func contact(verb, id, more string) string { return object("contact", verb, "<id>"+id+"</id>"+more) }

func pw(password string) string { return "<authInfo><pw>" + password + "</pw></authInfo>" }
func ns(name string) string     { return "<ns><hostObj>" + name + "</hostObj></ns>" }
func status(change, value string) string {
	return fmt.Sprintf(`<%s><status s="%s"/></%[1]s>`, change, value)
}

const person = `<postalInfo type="int"><name>A &amp; B</name><org>Example</org><addr><city>Arnhem</city><cc>NL</cc></addr></postalInfo>` +
	`<voice x="12">+31.263525500</voice><email>a@example.org</email>`

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
