package main

import (
	"strings"
	"testing"
)

func TestDemoOpensItsEPPPort(t *testing.T) {
	demo := startGateway(t, "--demo", "--epp-listen", "127.0.0.1:0")
	demo.want(201, "POST /rpp/v1/domains", basicA,
		`{"epp":{"command":{"create":{"domain:create":{"domain:name":"a.example","domain:authInfo":{"domain:pw":"secret"}}}}}}`)
	_, addr, found := strings.Cut(demo.stdout.String(), "without TLS, is ")
	if !found {
		t.Fatalf("the port is not printed:\n%s", demo.stdout.String())
	}
	second := startGateway(t, "--epp", strings.TrimSpace(addr), "--epp-plaintext")
	second.want(200, "GET /rpp/v1/domains/a.example", basicA, "", `"secret"`)
	second.want(200, "GET /.well-known/rpp", "", "", "secDNS-1.1", "fee-1.0")
}

func TestEPPListenIsRefused(t *testing.T) {
	for want, args := range map[string][]string{
		"needs --demo":  {"--epp", "127.0.0.1:1", "--epp-listen", "127.0.0.1:0"},
		"loopback only": {"--demo", "--epp-listen", ":0"},
	} {
		out, err := tool(t, append([]string{"serve", "--listen", "127.0.0.1:0"}, args...)...).CombinedOutput()
		if err == nil || !strings.Contains(string(out), want) {
			t.Errorf("%q: %v, %s", args, err, out)
		}
	}
}
