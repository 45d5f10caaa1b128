package rest_test

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"golang.org/x/net/dns/dnsmessage"

	"github.com/epp2json/epp2json/rest"
)

// newResolver returns a resolver whose only server is on loopback, with SRV
// records for the zone "example". Every name has the address 127.0.0.1.
func newResolver(t *testing.T, records ...dnsmessage.SRVResource) *net.Resolver {
	socket := must(net.ListenPacket("udp", "127.0.0.1:0"))
	t.Cleanup(func() { socket.Close() })
	go func() {
		for packet := make([]byte, 1500); ; {
			n, from, err := socket.ReadFrom(packet)
			var m dnsmessage.Message
			if err != nil || m.Unpack(packet[:n]) != nil {
				return
			}
			q := m.Questions[0]
			m.Response, m.Authoritative, m.Additionals = true, true, nil
			header := dnsmessage.ResourceHeader{Name: q.Name, Class: q.Class}
			if q.Type == dnsmessage.TypeA {
				m.Answers = []dnsmessage.Resource{{Header: header, Body: &dnsmessage.AResource{A: [4]byte{127, 0, 0, 1}}}}
			} else if q.Type == dnsmessage.TypeSRV && q.Name.String() == "_rpp._tcp.example." {
				for _, record := range records {
					m.Answers = append(m.Answers, dnsmessage.Resource{Header: header, Body: &record})
				}
			}
			_, _ = socket.WriteTo(must(m.Pack()), from)
		}
	}()
	return &net.Resolver{PreferGo: true, Dial: func(ctx context.Context, _, _ string) (net.Conn, error) {
		return new(net.Dialer).DialContext(ctx, "udp", socket.LocalAddr().String())
	}}
}

// A target is an HTTPS server that an SRV record can point at.
type target struct {
	*httptest.Server
	requests atomic.Int32
}

func newTarget(t *testing.T, handler http.Handler) *target {
	s := &target{}
	s.Server = httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.requests.Add(1); r.URL.Path == "/.well-known/rpp" && r.Header.Get("Authorization") != "" {
			t.Error("discovery carried credentials")
		}
		handler.ServeHTTP(w, r)
	}))
	t.Cleanup(s.Close)
	return s
}

// record uses a name that httptest's certificate is for.
func (s *target) record(priority, weight uint16) dnsmessage.SRVResource {
	port := uint16(s.Listener.Addr().(*net.TCPAddr).Port)
	return dnsmessage.SRVResource{Priority: priority, Weight: weight, Port: port, Target: dnsmessage.MustNewName("rpp.example.com.")}
}

func (s *target) options(resolver *net.Resolver) rest.ClientOptions {
	transport := s.Client().Transport.(*http.Transport).Clone()
	transport.DialContext = (&net.Dialer{Resolver: resolver}).DialContext
	return rest.ClientOptions{Resolver: resolver, HTTPClient: &http.Client{Transport: transport}, Credentials: rest.Credentials{ClientID: "gainer"}}
}

func TestBootstrapFollowsPriority(t *testing.T) {
	handler := newFixture(t, core05, rest.Options{}).handler
	broken, second, third := newTarget(t, http.NotFoundHandler()), newTarget(t, handler), newTarget(t, handler)
	none := dnsmessage.SRVResource{Target: dnsmessage.MustNewName(".")}
	client := must(rest.Bootstrap(t.Context(), "example", second.options(newResolver(t, third.record(30, 100), second.record(20, 0), none, broken.record(10, 0)))))
	equal(t, "code", must(client.Do(t.Context(), []byte(command(`<poll op="req"/>`)))).Code, 1000)
	equal(t, "requests", [3]int32{broken.requests.Load(), second.requests.Load(), third.requests.Load()}, [3]int32{1, 2, 0})

	for zone, want := range map[string]string{"example.": "not offered", "test": "no such host", "": "not a zone"} {
		if _, err := rest.Bootstrap(t.Context(), zone, second.options(newResolver(t, none))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", zone, err, want)
		}
	}
}

func TestBootstrapFollowsWeight(t *testing.T) {
	handler := newFixture(t, core05, rest.Options{}).handler
	light, heavy := newTarget(t, handler), newTarget(t, handler)
	o := light.options(newResolver(t, light.record(1, 1), heavy.record(1, 3)))
	for range 400 {
		must(rest.Bootstrap(t.Context(), "example", o))
	}
	// 100 are expected; the bounds are seven standard deviations away.
	if n := light.requests.Load(); n < 39 || n > 161 {
		t.Errorf("a quarter of the weight got %d of 400 clients", n)
	}
}

func discoverAt(t *testing.T, document string, seen *string) (*rest.Client, error) {
	s := newTarget(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/.well-known/rpp" {
			fmt.Fprint(w, strings.ReplaceAll(document, "HOST", r.Host))
			return
		}
		*seen = r.RequestURI
		w.Header().Set("RPP-Code", "01000")
	}))
	return rest.Discover(t.Context(), s.URL, rest.ClientOptions{HTTPClient: s.Client()})
}

func TestClientUsesAdvertisedTemplates(t *testing.T) {
	seen := ""
	client := must(discoverAt(t, `{"base_url":"https://HOST/api/","version":"1.2.3","endpoints":[
		{"name":"availability","url_template":"/free{?collection,id}"},
		{"name":"transfer","url_template":"https://HOST/api/{process_name}{/collection,id}"},
		{"name":"info","url_template":"/objects/{collection}/{id}"},
		{"name":"poll","url_template":"inbox"},
		{"name":"unheard of","url_template":"{"}]}`, &seen))
	for inner, want := range map[string]string{
		domain("check", "a&amp;b", ""):                   "/api/free?collection=domains&id=a%26b",
		domain("info", "a.example", ""):                  "/api/objects/domains/a.example",
		domain("delete", "a.example", ""):                "/api/objects/domains/a.example",
		domain(`transfer op="approve"`, "a.example", ""): "/api/transfers/domains/a.example/approval",
		domain("create", "a.example", password("p")):     "/api/domains",
		`<poll op="ack" msgID="7"/>`:                     "/api/inbox/7",
	} {
		must(client.Do(t.Context(), []byte(command(inner))))
		equal(t, inner, seen, want)
	}
}

func TestDiscoverRefuses(t *testing.T) {
	const good = `{"base_url":"https://HOST","version":"1.0",`
	for document, want := range map[string]string{
		`<html/>`:           "not a discovery document",
		`{"version":"1.0"}`: "base URL",
		`{"base_url":"http://HOST","version":"1.0"}`:                              "without TLS",
		`{"base_url":"https://HOST","version":"2.0"}`:                             "version",
		good + `"profiles":[{"id":"other","version":"1.0"}]}`:                     "does not list the profile",
		good + `"endpoints":[{"name":"info","url_template":"/{id"}]}`:             "template",
		good + `"endpoints":[{"name":"info","url_template":"http://HOST/{id}"}]}`: "template",
	} {
		if _, err := discoverAt(t, document, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", document, err, want)
		}
	}
}
