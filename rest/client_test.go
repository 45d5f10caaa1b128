package rest_test

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/schema"
)

const someExtension = `<extension><x xmlns="urn:x"/></extension>`

// meaning parses a command and takes out the layout around its values.
func meaning(t *testing.T, xml []byte) *eppmsg.Element {
	m, fault := eppmsg.Parse(xml)
	if fault != nil {
		t.Fatal(fault)
	}
	var tidy func(*eppmsg.Element)
	tidy = func(e *eppmsg.Element) {
		if e.Local != "pw" {
			e.Text = e.Token()
		}
		if e.Attr("hosts") == "all" {
			e.Attrs = nil
		}
		for _, child := range e.Children {
			tidy(child)
		}
	}
	tidy(m.Root)
	return m.Root
}

func TestClientPicksTheRequest(t *testing.T) {
	const at, renewal = " /domains/a.example", `<domain:curExpDate>2030-01-02</domain:curExpDate><domain:period unit="y">2</domain:period>`
	cases := map[string][3]string{ // a + marks a request with a body
		domain("check", "a.example", ""):                            {"HEAD" + at, "HEAD" + at, "GET" + at + "/availability"},
		domain("info", "\n a.example\n", password("plain")):         {"GET" + at, "GET" + at, "GET" + at},
		domain("info", "a.example", password(" spaced ")):           {"+POST" + at, "+GET" + at, "GET" + at},
		domain("info", "a.example", password("")):                   {"+POST" + at, "+GET" + at, "+GET" + at},
		domain("info", "a.example", "") + someExtension:             {"+POST" + at, "+GET" + at, "+GET" + at},
		domain("delete", "..", ""):                                  {"DELETE /domains/%2E%2E", "DELETE /domains/%2E%2E", "DELETE /domains/%2E%2E"},
		domain("delete", "a.example", "") + someExtension:           {"+DELETE" + at, "+DELETE" + at, "+DELETE" + at},
		domain("update", "a.example", ""):                           {"+PUT" + at, "+PATCH" + at, "+PATCH" + at},
		domain(`transfer op="cancel"`, "a.example", ""):             {"+DELETE" + at + "/transfers/latest", "+DELETE" + at + "/transfer", "POST" + at + "/processes/transfers/cancelation"},
		domain(`transfer op="request"`, "a.example", password("p")): {"POST" + at + "/transfers", "POST" + at + "/transfer", "POST" + at + "/processes/transfers"},
		`<poll op="ack" msgID="a/b c"/>`:                            {"DELETE /messages/a%2Fb%20c", "DELETE /messages/a%2Fb%20c", "DELETE /messages/a%2Fb%20c"},

		domain("renew", "a.example", renewal): {
			"POST" + at + "/renewals?current-date=2030-01-02&unit=y&value=2", "POST" + at + "/renewal?current-date=2030-01-02&unit=y&value=2", "+POST" + at + "/processes/renewals"},
		object("domain", "info", `<domain:name hosts="sub">a.example</domain:name>`): {
			"GET" + at + "?filter=hosts&val=sub", "GET" + at + "?filter=hosts&val=sub", "+GET" + at},
	}
	for column, d := range dialects {
		f, seen := newFixture(t, d, rest.Options{}), ""
		client := f.client(rest.ClientOptions{}, func(r *http.Request) {
			seen = map[bool]string{true: "+"}[r.ContentLength > 0] + r.Method + " " + strings.TrimPrefix(r.RequestURI, d.base)
		})
		for inner, want := range cases {
			message := []byte(command(inner + "<clTRID>ABC-1</clTRID>"))
			f.commands = nil
			equal(t, inner, must(client.Do(t.Context(), message)).Code, 1000)
			equal(t, d.name+" "+inner, seen, want[column])
			if len(f.commands) != 1 || !meaning(t, message).Equal(meaning(t, []byte(f.commands[0]))) {
				t.Errorf("%s: %s arrived as %s", d.name, message, f.commands)
			}
		}
	}
}

func TestCommandsArriveUnchanged(t *testing.T) {
	t.Run("testdata", func(t *testing.T) { arriveUnchanged(t, testenv.Testdata(t), 15) })
	t.Run("corpus", func(t *testing.T) { arriveUnchanged(t, testenv.Corpus(t), 40) })
}

func arriveUnchanged(t *testing.T, messages []testenv.Message, atLeast int) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f, arrived := newFixture(t, d, rest.Options{}), 0
		client := f.client(rest.ClientOptions{Collections: []rest.Collection{orgs}}, nil)
		for _, message := range messages {
			m, _ := eppmsg.Parse(message.XML)
			if m == nil || m.Verb() == nil || m.ClTRID() == "" || schema.EPP().ValidateLax(message.XML) != nil {
				continue
			}
			f.commands = nil
			r, err := client.Do(t.Context(), message.XML)
			switch name := filepath.Base(message.Name); {
			case err != nil:
				equal(t, name+" was sent in spite of "+err.Error(), len(f.commands), 0)
			case len(f.commands) != 1 || !meaning(t, message.XML).Equal(meaning(t, []byte(f.commands[0]))):
				t.Errorf("%s arrived as %s, and got %s", name, f.commands, r.Message)
			default:
				arrived++
			}
		}
		if arrived < atLeast {
			t.Errorf("only %d commands arrived", arrived)
		}
	})
}

func TestClientSendsNothingInPart(t *testing.T) {
	f := newFixture(t, repp, rest.Options{})
	client := f.client(rest.ClientOptions{}, func(r *http.Request) { t.Errorf("sent %s", r.URL) })
	for message, want := range map[string]string{
		command("<logout/>"): "no route",
		command(domain("check", "a.example", "<domain:name>b.example</domain:name>")): "exactly one",
		command(domain("check", "a.example", "") + someExtension):                     "cannot carry",
		command(domain("delete", "", "")):                                             "exactly one",
		command(object("car", "info", "")):                                            "no collection",
		command(`<poll op="ack"/>`):                                                   "msgID",
		response(1000, ""):                                                            "not a command",
		"<epp>\n</app>":                                                               "2:",
		`{"epp":`:                                                                     "1:",
	} {
		if _, err := client.Do(t.Context(), []byte(message)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", message, err, want)
		}
	}
}

func TestClientHello(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		r := must(newFixture(t, d, rest.Options{}).client(rest.ClientOptions{}, nil).Do(t.Context(), []byte(`{"epp":{"hello":null}}`)))
		equal(t, "code", r.Code, 1000)
		equal(t, "answer", get(r.Message, pick(d, "epp.greeting.svID", "epp.greeting.svID", "version")), pick(d, "Mock", "Mock", "1.0"))
	})
}

func TestClientHeaders(t *testing.T) {
	f, header := newFixture(t, core05, rest.Options{Profiles: profiles()}), http.Header{}
	client := f.client(rest.ClientOptions{
		Credentials: rest.Credentials{Language: "nl"}, Profile: childProfile, ProfileVersion: "2.1",
		Token: func(context.Context) (string, error) { return "a-token", nil },
	}, func(r *http.Request) { header = r.Header })
	if _, err := client.Do(t.Context(), []byte(command(`<poll op="req"/>`))); !errors.Is(err, rest.ErrLoginRefused) {
		t.Errorf("a token for a server that wants Basic: %v", err)
	}
	for name, want := range map[string]string{"Authorization": "Bearer a-token", "Accept-Language": "nl", "RPP-Profile": "profile=" + childProfile + ";version=2.1"} {
		equal(t, name, header.Get(name), want)
	}
}

// otherServer returns a client of a server that is not ours, and always says the same.
func otherServer(t *testing.T, d dialect, status int, body string, headers ...string) *rest.Client {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/elsewhere" {
			t.Error("followed a redirect")
		}
		if status == 0 {
			panic(http.ErrAbortHandler)
		}
		for _, header := range headers {
			name, value, _ := strings.Cut(header, ": ")
			w.Header().Set(name, value)
		}
		w.WriteHeader(status)
		_, _ = w.Write([]byte(body))
	}))
	t.Cleanup(server.Close)
	return must(rest.NewClient(server.URL, rest.ClientOptions{Draft: d.draft, MaxSize: 1000}))
}

func TestClientRebuildsResponses(t *testing.T) {
	const problem, cd = "Content-Type: application/problem+json", "resData.domain:chkData.domain:cd.domain:"
	check, remove := command(domain("check", "a.example", "")), command(domain("delete", "a.example", ""))
	for _, c := range []struct {
		client     *rest.Client
		command    string
		code       int
		path, want string
	}{
		{otherServer(t, repp, 200, "", "REPP-result-code: 1000", "REPP-check-avail: 0", `REPP-check-reason: <in> "use"`, "REPP-svtrid: SV-1"), check, 1000, cd + "reason", `<in> "use"`},
		{otherServer(t, core01, 200, "", "RPP-Code: 2307", "RPP-Svtrid: <&>"), check, 2307, "trID.svTRID", "<&>"},
		{otherServer(t, core01, 200, "", "RPP-Code: 1000", "RPP-Queue-Size: 4", "RPP-Svtrid: SV-1"), command(`<poll op="ack" msgID="7"/>`), 1000, "msgQ", `{"@count":"4","@id":"7"}`},
		{otherServer(t, core05, 200, "{}", "RPP-Code: 12000", "RPP-Svtrid: SV-1"), check, 1000, cd + "name.@avail", "1"},
		{otherServer(t, core05, 404, `{"errors":[{"result":"01000","reason":"Reserved"}]}`, problem, "RPP-Code: 01000", "RPP-Svtrid: SV-1"), check, 1000, cd + "reason", "Reserved"},
		{otherServer(t, core05, 400, `{"errors":[{"result":"02005","reason":"One"},{"result":"02004","reason":"Two"}]}`, problem, "RPP-Svtrid: SV-1"), remove, 2005, "result.#.extValue.reason", `["One","Two"]`},
	} {
		for _, message := range []string{c.command, toJSON(c.command)} {
			r := must(c.client.Do(t.Context(), []byte(message)))
			equal(t, "code", r.Code, c.code)
			equal(t, "format", r.Message[0], message[0])
			equal(t, c.path, get(r.Message, "epp.response."+c.path), c.want)
			equal(t, string(r.Message), schema.EPP().Validate(r.Message), nil)
		}
	}
}

func TestClientSaysWhetherACommandMayHaveRun(t *testing.T) {
	closed := httptest.NewServer(nil)
	closed.Close()
	for name, c := range map[string]struct {
		client *rest.Client
		want   error
	}{
		"401":           {otherServer(t, core05, 401, ""), rest.ErrLoginRefused},
		"503":           {otherServer(t, core05, 503, "", "RPP-Code: 02400"), rest.ErrBusy},
		"a proxy's 503": {otherServer(t, core05, 503, "<html/>"), rest.ErrOutcomeUnknown},
		"504":           {otherServer(t, repp, 504, response(2400, ""), "REPP-Eppcode: 2400"), rest.ErrOutcomeUnknown},
		"no result":     {otherServer(t, repp, 200, "Welcome"), rest.ErrOutcomeUnknown},
		"redirect":      {otherServer(t, repp, 307, "", "Location: /elsewhere"), rest.ErrOutcomeUnknown},
		"too large":     {otherServer(t, repp, 200, response(1000, strings.Repeat(" ", 1000))), rest.ErrOutcomeUnknown},
		"cut":           {otherServer(t, repp, 0, ""), rest.ErrOutcomeUnknown},
		"down":          {must(rest.NewClient(closed.URL, rest.ClientOptions{})), rest.ErrUnreachable},
	} {
		if _, err := c.client.Do(t.Context(), []byte(command(domain("delete", "a.example", "")))); !errors.Is(err, c.want) {
			t.Errorf("%s: a delete got %v, want %v", name, err, c.want)
		}
		if _, err := c.client.Do(t.Context(), []byte(command(domain("info", "a.example", "")))); err == nil || errors.Is(err, rest.ErrOutcomeUnknown) {
			t.Errorf("%s: an info got %v", name, err)
		}
	}
}

func TestBadClientOptions(t *testing.T) {
	for want, o := range map[string]rest.ClientOptions{
		"unknown draft":     {Draft: -1},
		"MaxSize":           {MaxSize: -1},
		"needs the draft":   {Draft: rest.REPP, Profile: childProfile},
		"such as 1.0":       {ProfileVersion: "one"},
		"colon":             {Credentials: rest.Credentials{ClientID: "a:b"}},
		"needs a Namespace": {Collections: []rest.Collection{{Name: "cars"}}},
	} {
		if _, err := rest.NewClient("https://rpp.example/rpp/v1", o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if _, err := rest.NewClient("rpp.example", rest.ClientOptions{}); err == nil {
		t.Error("took a base URL without a scheme")
	}
}
