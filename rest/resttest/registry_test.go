package resttest_test

import (
	"errors"
	"regexp"
	"testing"
	"time"

	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/resttest"
)

func TestDomain(t *testing.T) {
	s := newSandbox(t, resttest.Options{})
	s.want(1000, "a", domain("check", "a.example", "<name>-a.example</name>"), `avail="1">a.example`, `avail="0">-a.example`)
	s.want(2303, "a", domain("info", "a.example", ""))
	s.want(2005, "a", domain("create", "a_b.example", pw("secret")))
	s.want(2005, "a", domain("create", "example", pw("secret")))
	s.want(2306, "a", domain("create", "a.example", `<period unit="y">11</period>`+pw("secret")))
	s.want(1000, "a", domain("create", " A.Example ", pw("s &lt; t")), ">a.example<", "exDate>2029-02-28T12:00:00Z")
	s.want(2302, "b", domain("create", "a.EXAMPLE", pw("secret")))
	s.want(1000, "b", domain("check", "A.example", ""), `avail="0"`, "In use")
	s.want(1000, "a", domain("info", "a.example", ""), `s="inactive"`, `!s="ok"`, "pw>s &lt; t<", "clID>registrar-a", "!upID")

	s.want(2306, "a", domain("renew", "a.example", "<curExpDate>2029-03-01</curExpDate>"), "2029-02-28")
	renewal := domain("renew", "a.example", `<curExpDate>2029-02-28</curExpDate><period unit="m">18</period>`)
	s.want(2201, "b", renewal)
	s.want(1000, "a", renewal, "exDate>2030-08-28T")
	s.want(2306, "a", renewal)

	s.want(2003, "a", domain("update", "a.example", ""))
	s.want(2201, "b", domain("update", "a.example", "<chg>"+pw("mine")+"</chg>"))
	s.want(1000, "a", domain("update", "a.example", "<chg><authInfo><null/></authInfo></chg>"))
	s.want(1000, "a", domain("info", "a.example", ""), "!authInfo", "upID>registrar-a")
	s.want(2202, "b", domain("info", "a.example", pw("")))

	s.want(2201, "b", domain("delete", "a.example", ""))
	s.want(1000, "a", domain("delete", "a.example", ""))
	s.want(1000, "b", domain("create", "a.example", pw("secret")))
}

func TestStatuses(t *testing.T) {
	s := newSandbox(t, resttest.Options{})
	s.want(1000, "a", domain("create", "a.example", pw("secret")))
	for _, c := range []struct {
		status, registrar, command string
		code                       int
	}{
		{"clientUpdateProhibited", "a", domain("update", "a.example", status("add", "clientHold")), 1000},
		{"clientRenewProhibited", "a", domain("renew", "a.example", "<curExpDate>2029-02-28</curExpDate>"), 1000},
		{"clientDeleteProhibited", "a", domain("delete", "a.example", ""), 0},
		{"clientTransferProhibited", "b", domain("transfer request", "a.example", pw("secret")), 1001},
	} {
		s.want(1000, "a", domain("update", "a.example", status("add", c.status)))
		s.want(1000, "a", domain("info", "a.example", ""), c.status)
		s.want(2304, c.registrar, c.command, c.status)
		s.want(1000, "a", domain("update", "a.example", status("rem", c.status)))
		s.want(2306, "a", domain("update", "a.example", status("rem", c.status)))
		s.want(2306, "a", domain("update", "a.example", status("add", "serverHold")))
		if c.code != 0 {
			s.want(c.code, c.registrar, c.command)
		}
	}
}

func TestAssociations(t *testing.T) {
	s := newSandbox(t, resttest.Options{})
	linked := ns("ns.other.example") + `<registrant>holder</registrant><contact type="tech">holder</contact>` + pw("secret")
	s.want(2303, "a", domain("create", "a.example", linked), "ns.other.example")
	s.want(1000, "a", host("create", "ns.other.example", ""))
	s.want(2303, "a", domain("create", "a.example", linked), "holder")
	s.want(1000, "a", contact("create", "holder", person+pw("holder-secret")))
	s.want(1000, "a", contact("info", "holder", ""), `s="ok"`, "!linked")
	s.want(1000, "a", domain("create", "a.example", linked))
	s.want(1000, "a", domain("info", "a.example", ""), `s="ok"`, "registrant>holder", `type="tech">holder`)
	roid := regexp.MustCompile(`C\d+-SANDBOX`).FindString(s.want(1000, "a", contact("info", "holder", ""), `s="ok"`, `s="linked"`))
	s.want(2305, "a", contact("delete", "holder", ""))
	s.want(2305, "a", host("delete", "ns.other.example", ""))

	s.want(1000, "b", domain("info", "a.example", ""), "!holder", "!secret")
	s.want(2202, "b", domain("info", "a.example", pw("holder-secret")))
	s.want(1000, "b", domain("info", "a.example", pw("secret")), "holder", "!secret")
	s.want(1000, "b", domain("info", "a.example", `<authInfo><pw roid="`+roid+`">holder-secret</pw></authInfo>`), "holder")

	s.want(2201, "b", host("create", "ns.a.example", ""))
	s.want(1000, "a", host("create", "ns.a.example", "<addr>192.0.2.1</addr>"))
	for hosts, parts := range map[string][]string{
		"all": {"ns.other", "ns.a."}, "del": {"ns.other", "!ns.a."}, "sub": {"!ns.other", "ns.a."}, "none": {"!ns.other", "!ns.a."},
	} {
		s.want(1000, "a", object("domain", "info", `<name hosts="`+hosts+`">a.example</name>`), parts...)
	}

	// An update that fails half way changes nothing.
	s.want(2306, "a", domain("update", "a.example", `<add>`+ns("ns.other.example")+`<status s="clientHold"/></add><chg>`+pw("new")+`</chg>`))
	s.want(1000, "a", domain("info", "a.example", ""), "!clientHold", "pw>secret")

	s.want(1000, "a", domain("update", "a.example", "<add>"+ns("ns.a.example")+"</add><rem>"+ns("ns.other.example")+"</rem>"))
	s.want(1000, "a", host("delete", "ns.other.example", ""))
	s.want(2305, "a", domain("delete", "a.example", ""), "ns.a.example")
	s.want(1000, "a", host("update", "ns.a.example", "<chg><name>ns.moved.example</name></chg>"))
	s.want(1000, "a", domain("info", "a.example", ""), "hostObj>ns.moved.example", "!ns.a.")
	s.want(1000, "a", domain("delete", "a.example", ""))
	s.want(1000, "a", host("delete", "ns.moved.example", ""))
	s.want(1000, "a", contact("delete", "holder", ""))
}

func TestHost(t *testing.T) {
	s := newSandbox(t, resttest.Options{})
	s.want(2005, "a", host("create", "ns.example", "<addr>2001:db8::1</addr>"))
	s.want(1000, "a", host("create", "ns.example", `<addr>192.0.2.1</addr><addr ip="v6">2001:DB8::1</addr>`))
	s.want(2302, "b", host("create", "NS.example", ""))
	s.want(1000, "b", host("check", "ns.example", "<name>free.example</name>"), `avail="0">ns.example`, `avail="1">free.example`)
	s.want(2306, "a", host("update", "ns.example", "<rem><addr>192.0.2.9</addr></rem>"))
	s.want(2201, "b", host("update", "ns.example", "<rem><addr>192.0.2.1</addr></rem>"))
	s.want(1000, "a", host("update", "ns.example", "<add><addr>192.0.2.2</addr></add><rem><addr>192.0.2.1</addr></rem>"))
	s.want(1000, "b", host("info", "ns.example", ""), `"v4">192.0.2.2`, `"v6">2001:db8::1`, "!192.0.2.1")
	s.want(1000, "b", domain("create", "b.example", ns("ns.example")+pw("secret")))
	s.want(2305, "a", host("update", "ns.example", "<chg><name>ns2.example</name></chg>"))
}

func TestContact(t *testing.T) {
	s := newSandbox(t, resttest.Options{})
	s.want(1000, "a", contact("create", "holder", person+pw("secret")+`<disclose flag="0"><voice/></disclose>`))
	s.want(2302, "b", contact("create", "holder", person+pw("secret")))
	s.want(1000, "b", contact("check", "holder", "<id>Holder</id>"), `avail="0">holder`, `avail="1">Holder`)
	s.want(2201, "b", contact("info", "holder", ""))
	s.want(1000, "b", contact("info", "holder", pw("secret")), "A &amp; B", `x="12">+31.263525500`, `flag="0"`, "!secret")
	s.want(2005, "a", contact("update", "holder", `<chg><postalInfo type="int"><name>Zoë</name></postalInfo></chg>`))
	s.want(2003, "a", contact("update", "holder", `<chg><postalInfo type="loc"><name>Zoë</name></postalInfo></chg>`))
	s.want(1000, "a", contact("update", "holder", `<chg><postalInfo type="int"><org/></postalInfo><voice/><email>b@example.org</email></chg>`))
	s.want(1000, "a", contact("info", "holder", ""), "A &amp; B", "Arnhem", "b@example.org", "!Example", "!+31")
	s.want(1001, "b", contact("transfer request", "holder", pw("secret")), "contact:trnData", "!exDate")
	s.want(1000, "a", contact("transfer approve", "holder", ""))
	s.want(2201, "a", contact("delete", "holder", ""))
	s.want(1000, "b", contact("delete", "holder", ""))
}

const poll = `<poll op="req"/>`

// takeMessage checks and acknowledges the first message in a registrar's queue.
func (s *sandbox) takeMessage(registrar string, parts ...string) {
	s.t.Helper()
	id := regexp.MustCompile(` id="(\d+)"`).FindStringSubmatch(s.want(1301, registrar, poll, parts...))
	if id == nil {
		s.t.FailNow()
	}
	ack := `<poll op="ack" msgID="` + id[1] + `"/>`
	s.want(2303, "c", ack)
	s.want(1000, registrar, ack)
	s.want(2303, registrar, ack)
}

func TestTransfer(t *testing.T) {
	transfer := func(op string) string { return domain("transfer "+op, "a.example", "") }
	request := domain("transfer request", "a.example", `<period unit="y">2</period>`+pw("secret"))
	pending := func(t *testing.T) *sandbox {
		s := newSandbox(t, resttest.Options{})
		s.want(1000, "a", domain("create", "a.example", pw("secret")))
		s.want(1000, "a", host("create", "ns.a.example", ""))
		s.want(2301, "a", transfer("query"))
		s.want(2301, "a", transfer("approve"))
		s.want(2106, "a", request)
		s.want(2003, "b", transfer("request"))
		s.want(2202, "b", domain("transfer request", "a.example", pw("wrong")))
		s.want(1300, "a", poll)
		s.want(1001, "b", request, "trStatus>pending", "reID>registrar-b", "acID>registrar-a", "acDate>2028-03-05", "exDate>2031-02-28")
		s.takeMessage("a", `count="1"`, "trStatus>pending")
		return s
	}
	wantSponsor := func(s *sandbox, sponsor, year string) {
		s.t.Helper()
		s.want(1000, "c", domain("info", "a.example", ""), "clID>registrar-"+sponsor, "exDate>"+year, "!pendingTransfer")
		s.want(1000, "c", host("info", "ns.a.example", ""), "clID>registrar-"+sponsor, "!pendingTransfer")
		s.want(1300, "a", poll)
		s.want(1300, "b", poll)
	}

	t.Run("pending", func(t *testing.T) {
		s := pending(t)
		s.want(1000, "a", domain("info", "a.example", ""), "pendingTransfer")
		s.want(1000, "a", host("info", "ns.a.example", ""), "pendingTransfer")
		s.want(2300, "c", request)
		s.want(2304, "a", domain("update", "a.example", "<chg>"+pw("new")+"</chg>"))
		s.want(2201, "c", transfer("query"))
		s.want(1000, "c", domain("transfer query", "a.example", pw("secret")))
		s.want(1000, "b", transfer("query"), "trStatus>pending")
		s.want(2201, "b", transfer("approve"))
		s.want(2201, "b", transfer("reject"))
		s.want(2201, "a", transfer("cancel"))
	})
	t.Run("approved", func(t *testing.T) {
		s := pending(t)
		s.want(1000, "a", transfer("approve"), "clientApproved")
		s.takeMessage("b", "clientApproved")
		wantSponsor(s, "b", "2031")
	})
	t.Run("rejected", func(t *testing.T) {
		s := pending(t)
		s.want(1000, "a", transfer("reject"), "clientRejected", "!exDate")
		s.takeMessage("b", "clientRejected")
		wantSponsor(s, "a", "2029")
	})
	t.Run("cancelled", func(t *testing.T) {
		s := pending(t)
		s.want(1000, "b", transfer("cancel"), "clientCancelled")
		s.takeMessage("a", "clientCancelled")
		s.now = s.now.AddDate(0, 1, 0)
		wantSponsor(s, "a", "2029")
	})
	t.Run("unanswered", func(t *testing.T) {
		s := pending(t)
		s.now = s.now.Add(5*24*time.Hour - time.Second)
		s.want(1000, "b", transfer("query"), "trStatus>pending")
		s.now = s.now.Add(time.Second)
		s.takeMessage("a", "serverApproved")
		s.takeMessage("b", "serverApproved")
		wantSponsor(s, "b", "2031")
	})
}

func TestWhatTheRegistryDoesNotOffer(t *testing.T) {
	s := newSandbox(t, resttest.Options{Extensions: []string{"urn:example:offered"}})
	check := domain("check", "a.example", "")
	s.want(1000, "a", check+`<extension><x xmlns="urn:example:offered"/></extension>`)
	s.want(2103, "a", check+`<extension><x xmlns="urn:example:other"/></extension>`)
	s.want(2307, "a", object("car", "check", ""))
	s.want(2102, "a", domain("create", "a.example", "<ns><hostAttr><hostName>ns.example</hostName></hostAttr></ns>"+pw("secret")))
	s.want(2002, "a", "<logout/>")
	s.want(2003, "a", `<poll op="ack"/>`)
	s.want(2001, "a", `<info><delete xmlns="urn:ietf:params:xml:ns:domain-1.0"><name>a.example</name></delete></info>`)
	s.check(must(s.Do(t.Context(), rest.Credentials{}, []byte(hello))), "<extURI>urn:example:offered<")
}

func TestInvalidCommands(t *testing.T) {
	s := newSandbox(t, resttest.Options{})
	s.want(2003, "a", "<check/>")
	s.want(2003, "a", domain("create", "a.example", ""), "authInfo")
	s.want(2004, "a", domain("create", "a.example", `<period unit="y">100</period>`+pw("secret")), "period", "!secret")
	s.want(1000, "a", domain("check", "a.example", ""), `avail="1"`)
	creds := rest.Credentials{ClientID: "registrar-a", Password: "password-a"}
	for _, message := range []string{"", "{}", `<epp xmlns="urn:example"><command><check/></command></epp>`, hello + "<"} {
		s.check(must(s.Do(t.Context(), creds, []byte(message))), `code="2001"`)
	}
}

func TestCredentials(t *testing.T) {
	var observed []string
	s := newSandbox(t, resttest.Options{
		Registrars: map[string]string{"own": "own-password"},
		Observe:    func(clientID string, _ []byte) { observed = append(observed, clientID) },
	})
	for _, creds := range []rest.Credentials{{ClientID: "own", Password: "wrong"}, {ClientID: "nobody"}, {ClientID: "registrar-a", Password: "password-a"}, {}} {
		if _, err := s.Do(t.Context(), creds, wrap(poll)); !errors.Is(err, rest.ErrLoginRefused) {
			t.Errorf("%v: got %v", creds, err)
		}
	}
	s.check(must(s.Do(t.Context(), rest.Credentials{ClientID: "own", Password: "own-password"}, wrap(poll))), `code="1300"`)
	if len(observed) != 2 || observed[1] != "own" {
		t.Errorf("observed commands of %q", observed)
	}
	for _, registrars := range []map[string]string{{"ab": "password"}, {"own": "short"}, {"own": " password"}} {
		if _, err := resttest.New(resttest.Options{Registrars: registrars}); err == nil {
			t.Errorf("%q was accepted", registrars)
		}
	}
}
