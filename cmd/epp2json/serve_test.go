package main

import (
	"context"
	"crypto/tls"
	"encoding/base64"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/bearer/bearertest"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

const createDomainJSON = `{"epp":{"command":{"create":{"domain:create":{"domain:name":"a.example","domain:authInfo":{"domain:pw":"object-secret"}}}}}}`

func TestServeDemoCommandsWorkAsPasted(t *testing.T) {
	testenv.Tool(t, "curl")
	certs := startTLSRegistry(t, nil)
	for name, args := range map[string][]string{
		"core-05": nil,
		"core-01": {"--rpp-draft", "core-01"},
		"TLS":     {"--tls-cert", certs.file("server.pem"), "--tls-key", certs.file("server-key.pem")},
	} {
		t.Run(name, func(t *testing.T) {
			g := startGateway(t, append(args, "--demo")...)
			shell := exec.CommandContext(t.Context(), testenv.Tool(t, "sh"), "-e", "-c", g.stdout.String())
			shell.Env = []string{"PATH=" + os.Getenv("PATH")} // no proxy
			out, err := shell.CombinedOutput()
			if err != nil {
				t.Fatalf("%v\n%s", err, out)
			}
			rest := strings.ToLower(string(out))
			for _, part := range []string{
				"version", "check-avail: 1", `"domain:credata"`, `"domain:pw":"open-sesame"`, "<domain:infdata",
				`"pending"`, "transfer requested", `"clientapproved"`, "rpp-code: ", "1000\r\n",
			} {
				var found bool
				if _, rest, found = strings.Cut(rest, part); !found {
					t.Fatalf("%s is missing, or out of order, in\n%s", part, out)
				}
			}
		})
	}
}

func TestServeInFrontOfARegistry(t *testing.T) {
	registry := startTLSRegistry(t, nil)
	g := startGateway(t, registry.flags("--stable", "--max-size", "1KiB", "--epp-server-name", "localhost",
		"--tls-cert", registry.file("server.pem"), "--tls-key", registry.file("server-key.pem"))...)
	g.client.Transport = &http.Transport{TLSClientConfig: &tls.Config{RootCAs: registry.certs.ClientTLS().RootCAs}}

	g.want(201, "POST /rpp/v1/domains", basicA, createDomainJSON, "Location: "+g.url+"/rpp/v1/domains/a.example")
	g.want(200, "GET /repp/v1/domains/a.example", basicA, "", `"result":[{`, `"domain:status":[{`)
	g.want(413, "POST /rpp/v1/domains", basicA, createDomainJSON+strings.Repeat(" ", 1024))
	wrong := base64.StdEncoding.EncodeToString([]byte("registrar-a:password-x"))
	g.want(401, "DELETE /rpp/v1/domains/a.example", "Basic "+wrong, "", "Www-Authenticate: Basic")
	g.want(401, "DELETE /rpp/v1/domains/a.example", "", "", "Www-Authenticate: Basic")
	g.stop()

	if got, want := registry.received.String(), " login\nregistrar-a create\nregistrar-a info\n login\nregistrar-a logout\n"; got != want {
		t.Errorf("the registry received\n%swant\n%s", got, want)
	}
	for _, secret := range []string{"password-", "object-secret", wrong, strings.TrimPrefix(basicA, "Basic ")} {
		if strings.Contains(g.log.String(), secret) {
			t.Errorf("%s is in the log:\n%s", secret, &g.log)
		}
	}
}

func TestServeStatusesOfRegistryFaults(t *testing.T) {
	arrived, proceed := make(chan struct{}), make(chan struct{})
	registry := startTLSRegistry(t, func(verb string) {
		if verb == "create" {
			arrived <- struct{}{}
			<-proceed
		}
	})
	defer close(proceed)
	g := startGateway(t, registry.flags("--epp-max-sessions", "1", "--epp-max-wait", "20ms", "--epp-timeout", "2s")...)

	var first sync.WaitGroup
	first.Go(func() { g.want(504, "POST /rpp/v1/domains", basicA, createDomainJSON, "outcome is unknown") })
	<-arrived
	g.want(503, "GET /rpp/v1/domains/a.example", basicA, "", "Retry-After: ")
	first.Wait()

	first.Go(func() { g.want(502, "POST /repp/v1/domains", basicA, createDomainJSON, "outcome is unknown") })
	<-arrived
	registry.CloseConnections()
	first.Wait()
}

func TestServeShutdownFinishesRequests(t *testing.T) {
	arrived, proceed := make(chan struct{}), make(chan struct{})
	registry := startTLSRegistry(t, func(verb string) {
		if verb == "create" {
			close(arrived)
			<-proceed
		}
	})
	g := startGateway(t, registry.flags()...)
	var work sync.WaitGroup
	work.Go(func() { g.want(201, "POST /rpp/v1/domains", basicA, createDomainJSON) })
	<-arrived
	work.Go(g.stop)
	for !strings.Contains(g.log.String(), "shutting down") {
		time.Sleep(time.Millisecond)
	}
	close(proceed)
	work.Wait()
	if got := registry.received.String(); !strings.HasSuffix(got, "registrar-a create\nregistrar-a logout\n") {
		t.Errorf("the registry received\n%s", got)
	}
}

// The files in testdata/serve are in the first release's formats, and must open unchanged in every later one.
func storedFile(name string) string { return filepath.Join("testdata", "serve", name) }

func TestServeDiscoveryConfiguration(t *testing.T) {
	g := startGateway(t, "--demo", "--base-url", "https://rpp.example/", "--tld", "example,test", "--tld", "invalid", "--config", storedFile("config.json"))
	g.want(200, "GET /.well-known/rpp", "", "",
		`"base_url":"https://rpp.example/rpp/v1`, `"tlds":["example","test","invalid"]`,
		`"maintenance":[{"start_time":"2130-06-01T00:00:00Z","end_time":"2130-06-01T04:00:00Z","description":"Database upgrade"}]`,
		`{"name":"Domains with DNSSEC","id":"example.registry.signed","version":"1.1","url":"https://registry.example/profiles/signed"}`)
	g.want(400, "GET /rpp/v1/orgs/some-org", basicA, "", "02307") // routed, and the sandbox has no such objects
}

func TestServeWithMoreSchemas(t *testing.T) {
	xsd := filepath.Join(t.TempDir(), "note.xsd")
	err := os.WriteFile(xsd, []byte(`<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:example:note"><element name="count" type="int"/></schema>`), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	g := startGateway(t, "--demo", "--xsd", xsd)
	withCount := func(count string) string {
		return strings.Replace(createDomainJSON, `"create":`, `"extension":{"n:count":{"@xmlns:n":"urn:example:note","#text":"`+count+`"}},"create":`, 1)
	}
	g.want(400, "POST /rpp/v1/domains", basicA, withCount("many"), "02005", "n:count")
	g.want(501, "POST /rpp/v1/domains", basicA, withCount("3"), "02103") // valid, and passed on to the sandbox
}

func TestServeBearerTokens(t *testing.T) {
	issuer, registry := bearertest.New(t, "key-1"), startTLSRegistry(t, nil)
	flags := registry.flags("--jwks", fileWith(t, string(issuer.JWKS())), "--issuer", bearertest.IssuerURL,
		"--audience", bearertest.Audience, "--logins", storedFile("logins.json"))
	g := startGateway(t, flags...)

	refused := append(issuer.BadTokens("billing"), bearertest.Bad{Name: "unmapped", Token: issuer.Token("Billing"), Reason: "is not in"})
	for _, bad := range refused {
		logged := len(g.log.String())
		for _, root := range []string{"/rpp/v1", "/repp/v1"} {
			g.want(401, "POST "+root+"/domains", "Bearer "+bad.Token, createDomainJSON, `Bearer realm="EPP", error="invalid_token"`)
		}
		if log := g.log.String()[logged:]; !strings.Contains(log, bad.Reason) || strings.Contains(log, bad.Token) {
			t.Errorf("%s: want %q, and not the token, in\n%s", bad.Name, bad.Reason, log)
		}
	}
	if got := registry.received.String(); got != "" {
		t.Errorf("the registry received\n%s", got)
	}

	token := "bearer " + issuer.Token("billing")
	g.want(201, "POST /rpp/v1/domains", token, createDomainJSON)
	g.want(200, "GET /repp/v1/domains/a.example", token, "", `"domain:clID":"registrar-b"`)
	g.want(200, "GET /rpp/v1/domains/a.example", basicA, "")
	g.want(200, "GET /.well-known/rpp", "", "", `"authentication":["Basic","Bearer"]`)

	g = startGateway(t, append(flags, "--no-basic")...)
	g.want(401, "GET /rpp/v1/domains/a.example", basicA, "")
	g.want(200, "GET /rpp/v1/domains/a.example", token, "")
}

func TestServeRefusesBadSettings(t *testing.T) {
	const registry = "--epp=127.0.0.1:1" // never dialled: the pool connects for its first command
	logins := func(content string) []string {
		return []string{"--demo", "--jwks=absent", "--issuer=i", "--audience=a", "--logins", fileWith(t, content)}
	}
	config := func(content string) []string { return []string{"--demo", "--config", fileWith(t, content)} }
	const login = `{"subject":"s","client_id":"registrar-a","password":"hunter22"}`
	for want, args := range map[string][]string{
		"or try --demo":                     {},
		"--demo and --epp exclude":          {"--demo", registry},
		"--demo and --epp-timeout exclude":  {"--demo", "--epp-timeout=1s"},
		"must be HOST:PORT":                 {"--epp=127.0.0.1"},
		"core-05 or core-01":                {"--demo", "--rpp-draft=core-02"},
		"--epp-plaintext excludes":          {registry, "--epp-plaintext", "--epp-ca=ca.pem"},
		"--epp-cert and --epp-key go":       {registry, "--epp-cert", fileWith(t, "-----BEGIN CERTIFICATE-----")},
		"holds no PEM certificate":          {registry, "--epp-ca", fileWith(t, "")},
		"--epp-ca needs a value":            {registry, "--epp-ca="},
		"at least 1":                        {registry, "--epp-max-sessions=0"},
		"above 0":                           {registry, "--epp-timeout=0"},
		"--behind-proxy":                    {"--demo", "--listen=:0"},
		"--audience and --logins go":        {"--demo", "--jwks=keys.json"},
		"--no-basic needs":                  {registry, "--no-basic"},
		"file.json:1:2: unknown key":        config(`{"maintainance":[]}`),
		"--allow-untyped-tokens needs":      {"--demo", "--allow-untyped-tokens"},
		"--ready-path must":                 {"--demo", "--ready-path=ready"},
		"--metrics-listen: it takes":        {"--demo", "--metrics-listen=9100"},
		"1:2: expected true or false":       config(`{"validate":"no"}`),
		"extension 1: it has no element":    config(`{"add_extensions":[{}]}`),
		"maintenance[0] needs":              config(`{"maintenance":[{"start_time":"2030-06-01","end_time":"2030-06-02"}]}`),
		"a Version such as":                 config(`{"profiles":[{"id":"example.p"}]}`),
		"the key logins is missing":         logins(`{}`),
		"logins[0] needs":                   logins(`{"logins":[{"subject":"s","password":"hunter22"}]}`),
		`logins[1] repeats the subject "s"`: logins(`{"logins":[` + login + `,` + login + `]}`),
		"JWKS: open absent":                 logins(`{"logins":[` + login + `]}`),
	} {
		cmd := newServeCommand()
		cmd.SetArgs(append([]string{"--listen=127.0.0.1:0"}, args...))
		cmd.SetOut(io.Discard)
		cmd.SetErr(io.Discard)
		ctx, cancel := context.WithCancel(t.Context())
		cancel() // a command that wrongly starts also ends
		if err := cmd.ExecuteContext(ctx); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter22") {
			t.Errorf("%q: got %v, want %q", args, err, want)
		}
	}
}
