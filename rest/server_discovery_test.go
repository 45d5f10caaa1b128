package rest_test

import (
	"context"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/tidwall/gjson"

	"github.com/epp2json/epp2json/rest"
)

const (
	baseProfile  = "example.nic.base"
	childProfile = "example.nic.child"
)

func profiles() []rest.Profile {
	return []rest.Profile{
		{ID: baseProfile, Version: "1.0", Name: "Base", URL: "https://nic.example/base", Objects: []string{"domains"}, Extensions: []string{"urn:x:fee-1.0", "urn:x:lock-1.0"}},
		{ID: childProfile, Version: "2.1", Name: "Child", URL: "https://nic.example/child", Objects: []string{"entities"}, Extensions: []string{"urn:x:fee-1.1"}, Base: baseProfile, BaseVersion: "1.0"},
	}
}

func TestDiscovery(t *testing.T) {
	start := time.Date(2099, 6, 1, 2, 0, 0, 0, time.FixedZone("", 7200))
	cars := rest.Collection{Name: "cars", Namespace: "urn:x:car-1.0", Key: "id"}
	f := newFixture(t, core05, rest.Options{TLDs: []string{".Example", "рф"}, Profiles: profiles(), Collections: []rest.Collection{orgs, cars}, Maintenance: []rest.Maintenance{
		{Start: time.Unix(0, 0), End: time.Unix(1, 0)}, {Start: start, End: start.Add(time.Hour), Description: "Upgrade"},
	}})
	r := f.do("GET //.well-known/rpp", "", "Authorization: ").is(200, 1000).has("Content-Type", "application/json")
	for path, want := range map[string]string{
		"base_url": "https://rpp.example/rpp/v1", "version": "1.0", "tlds": `["example","xn--p1ai"]`,
		"objects":            `["domains","hosts","entities","orgs"]`, // the greeting has no cars
		"authentication":     `["Basic"]`,
		"extensions.0":       `{"name":"secDNS","id":"` + secDNSNS + `","version":"1.1","url":"https://www.iana.org/assignments/epp-extensions"}`,
		"extensions.1":       `{"name":"fee","id":"https://nic.example/epp/fee-2.3","version":"2.3","url":"https://nic.example/epp/fee-2.3"}`,
		"profiles.#.id":      `["` + rest.DefaultProfile + `","` + baseProfile + `","` + childProfile + `"]`,
		"profiles.#.version": `["1.0","1.0","2.1"]`,
		"maintenance":        `[{"start_time":"2099-06-01T00:00:00Z","end_time":"2099-06-01T01:00:00Z","description":"Upgrade"}]`,
	} {
		equal(t, path, r.get(path), want)
	}
	f.do("HEAD //.well-known/rpp/", "").is(200, 1000)
	f.do("POST //.well-known/rpp", "").refuses(405, 2000).has("Allow", "GET, HEAD")
	equal(t, "hellos", f.hellos, 1)
}

func TestDiscoveryWhileTheRegistryIsDown(t *testing.T) {
	f, calls := newFixture(t, core05, rest.Options{}), 0
	f.handler = must(rest.New(rest.BackendFunc(func(context.Context, rest.Credentials, []byte) ([]byte, error) {
		switch calls++; calls {
		case 1:
			return nil, rest.ErrUnreachable
		case 2:
			panic("a bug in the backend")
		}
		return []byte(greeting), nil
	}), rest.Options{Logger: quiet()}))
	f.do("GET //.well-known/rpp", "").is(502, 2400)
	f.do("GET //.well-known/rpp", "").is(502, 2400)
	equal(t, "tlds", f.do("GET //.well-known/rpp", "").is(200, 1000).get("tlds"), "[]")
}

func TestGreetingIsRenewedAndOutlivesTheRegistry(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f, answers := newFixture(t, core05, rest.Options{}), make(chan string, 2)
		answers <- greeting
		answers <- strings.Replace(greeting, "secDNS-1.1", "secDNS-1.2", 1)
		f.handler = must(rest.New(rest.BackendFunc(func(ctx context.Context, _ rest.Credentials, _ []byte) ([]byte, error) {
			select {
			case answer := <-answers:
				return []byte(answer), nil
			case <-ctx.Done():
				return nil, ctx.Err()
			}
		}), rest.Options{}))
		for _, want := range []string{"1.1", "1.1", "1.2", "1.2", "1.2"} {
			start := time.Now()
			equal(t, "version", f.do("GET //.well-known/rpp", "").is(200, 1000).get("extensions.0.version"), want)
			equal(t, "answered within a second", time.Since(start) <= time.Second, true)
			time.Sleep(40 * time.Second)
		}
	})
}

func TestEveryAdvertisedTemplateWorks(t *testing.T) {
	uses := map[string][3]string{ // method, body, and a piece of the command
		"availability": {"GET", "", "<check>"}, "info": {"GET", "", "<info>"}, "delete": {"DELETE", "", "<delete>"},
		"poll": {"GET", "", `op="req"`}, "poll_ack": {"DELETE", "", `op="ack"`}, "renewal": {"POST", "", "<renew>"},
		"create":   {"POST", command(domain("create", "a.example", password("secret"))), "<create>"},
		"update":   {"PATCH", command(domain("update", "a.example", "")), "<update>"},
		"transfer": {"POST", "", `op="request"`}, "transfer_status": {"GET", "", `op="query"`},
		"transfer_approval": {"POST", "", `op="approve"`}, "transfer_rejection": {"POST", "", `op="reject"`},
		"transfer_cancelation": {"POST", "", `op="cancel"`}, "domains_restores": {"POST", "", "rgp:restore"},
	}
	f := newFixture(t, core05, rest.Options{Extensions: []rest.Extension{restore()}})
	endpoints := gjson.Parse(f.do("GET //.well-known/rpp", "").get("endpoints")).Array()
	equal(t, "endpoints", len(endpoints), len(uses))
	for _, e := range endpoints {
		use, ok := uses[e.Get("name").Str]
		if !ok {
			t.Fatalf("unknown endpoint %s", e)
		}
		r := f.do(use[0]+" "+strings.NewReplacer("{collection}", "domains", "{id}", "a.example").Replace(e.Get("url_template").Str), use[1])
		if r.Code >= 300 || !strings.Contains(f.commands[len(f.commands)-1], use[2]) {
			t.Errorf("%s: status %d after %s", e, r.Code, f.commands)
		}
	}
}

func TestProfileSignalling(t *testing.T) {
	f := newFixture(t, core05, rest.Options{Profiles: profiles()})
	const header, typed = "profile=" + childProfile + ";version=2.1", rppType + `; profile="` + childProfile + `"; version="2.1"`
	const unknown, update = rppType + ";profile=" + childProfile + ";version=1.0", "PATCH /domains/a.example"
	body := toJSON(command(domain("update", "a.example", "")))

	f.do("GET /messages", "", "RPP-Profile: "+header).is(200, 1000).has("RPP-Profile", header).has("Content-Type", rppType)
	f.do("GET /messages", "", "Accept: "+typed).is(200, 1000).has("RPP-Profile", "").has("Content-Type", typed)
	f.do("GET /messages", "", "Accept: "+unknown+", "+typed+";q=0.1").is(200, 1000).has("Content-Type", typed)
	f.do("GET /messages", "", "Accept: "+rppType+";version=1.0").is(200, 1000)
	f.do(update, body, "Content-Type: "+typed).is(200, 1000).has("Content-Type", typed)

	f.do("GET /messages", "", "RPP-Profile: "+header, "Accept: "+typed).refuses(400, 2001)
	f.do(update, body, "RPP-Profile: "+header, "Content-Type: "+typed).refuses(400, 2001)
	f.do(update, body, "Content-Type: "+typed, "Accept: "+rppType+";profile="+baseProfile+";version=1.0").refuses(400, 2001)
	f.do("GET /messages", "", "RPP-Profile: profile="+childProfile).refuses(400, 2005)
	f.do("GET /messages", "", "RPP-Profile: profile="+childProfile+";version=1.0").refuses(400, 2306)
	f.do("GET /messages", "", "Accept: "+unknown).refuses(406, 2306)
	f.do("GET /messages", "", "Accept: "+rppType+";profile="+childProfile).refuses(406, 2306)
	f.do("GET /messages", "", "Accept: "+rppType+";version=2.0").refuses(406, 2306)
	f.do(update, body, "Content-Type: "+unknown).refuses(415, 2306)
}

func TestProfileInheritance(t *testing.T) {
	f := newFixture(t, core05, rest.Options{Profiles: profiles()})
	const base, child = "RPP-Profile: profile=" + baseProfile + ";version=1.0", "RPP-Profile: profile=" + childProfile + ";version=2.1"
	f.do("GET /entities/C-1", "", child).is(200, 1000)
	f.do("GET /domains/a.example", "", child).is(200, 1000)
	f.do("GET /hosts/a.example", "", child).refuses(400, 2307)
	f.do("GET /entities/C-1", "", base).refuses(400, 2307)

	use := func(extension, profile string) reply {
		return f.do("DELETE /domains/a.example", command(domain("delete", "a.example", "")+`<extension><x xmlns="urn:x:`+extension+`"/></extension>`), profile)
	}
	use("fee-1.0", base).is(204, 1000)
	use("fee-1.1", base).refuses(501, 2103)
	use("fee-1.1", child).is(204, 1000)
	use("fee-1.0", child).refuses(501, 2103)
	use("lock-1.0", child).is(204, 1000)
	use("any-1.0", "RPP-Profile: ").is(204, 1000)
}
