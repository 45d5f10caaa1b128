//go:build unix

package main

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/epp2json/epp2json/rest/resttest"
)

func writeCertificates(t *testing.T, dir string) *resttest.Certificates {
	certs, err := resttest.NewCertificates()
	if err == nil {
		err = certs.WriteFiles(dir)
	}
	if err != nil {
		t.Fatal(err)
	}
	return certs
}

// hangUpUntil sends this process SIGHUP, and waits for its effect.
func hangUpUntil(t *testing.T, done func() bool) {
	t.Helper()
	syscall.Kill(os.Getpid(), syscall.SIGHUP)
	for deadline := time.Now().Add(30 * time.Second); !done(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("SIGHUP had no effect")
		}
	}
}

func TestServeReloadsCertificates(t *testing.T) {
	registry, dir := startTLSRegistry(t, nil), t.TempDir()
	file := func(name string) string { return filepath.Join(dir, name) }
	stale := writeCertificates(t, dir)
	g := startGateway(t, "--epp", registry.Addr(), "--epp-ca", file("ca.pem"), "--epp-cert", file("client.pem"), "--epp-key", file("client-key.pem"),
		"--tls-cert", file("server.pem"), "--tls-key", file("server-key.pem"))
	logged := func(text string) func() bool { return func() bool { return strings.Contains(g.log.String(), text) } }

	os.Remove(file("server-key.pem"))
	hangUpUntil(t, logged("was not reloaded"))
	g.client.Transport = &http.Transport{TLSClientConfig: stale.ClientTLS(), DisableKeepAlives: true}
	g.want(502, "GET /rpp/v1/domains/a.example", basicA, "")

	registry.certs.WriteFiles(dir)
	hangUpUntil(t, logged(`"msg":"reloaded"`))
	g.client.Transport = &http.Transport{TLSClientConfig: registry.certs.ClientTLS()}
	g.want(404, "GET /rpp/v1/domains/a.example", basicA, "")
}

func TestProxyAlwaysOffersItsCertificateAndReloadsIt(t *testing.T) {
	dir := t.TempDir()
	file := func(name string) string { return filepath.Join(dir, name) }
	certs, other := writeCertificates(t, dir), t.TempDir()
	var shown atomic.Value
	upstream := httptest.NewUnstartedServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		shown.Store(fmt.Sprint(r.TLS.PeerCertificates[0].SerialNumber))
	}))
	// It pins certificates, and names an authority that has not issued ours.
	upstream.TLS = certs.ServerTLS()
	upstream.TLS.ClientAuth, upstream.TLS.ClientCAs = tls.RequireAnyClientCert, x509.NewCertPool()
	upstream.TLS.ClientCAs.AddCert(upstream.TLS.Certificates[0].Leaf)
	upstream.StartTLS()
	defer upstream.Close()

	writeCertificates(t, other)
	proxy := startProxy(t, "--upstream", upstream.URL, "--upstream-ca", file("ca.pem"),
		"--upstream-cert", filepath.Join(other, "client.pem"), "--upstream-key", filepath.Join(other, "client-key.pem"))
	checkProxied(t, "GET", proxy, nil, nil, "200 OK")
	first := shown.Load()
	writeCertificates(t, other)
	hangUpUntil(t, func() bool {
		checkProxied(t, "GET", proxy, nil, nil)
		return shown.Load() != first
	})
}

func TestServeOverHTTPSWithRepair(t *testing.T) {
	const greeting = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><greeting><svcMenu><objURI>urn:ietf:params:xml:ns:domain-1.0</objURI></svcMenu></greeting></epp>`
	const poll = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response><result code="1301"><msg>Ack</msg></result>` +
		"<msgQ count=\"1\" id=\"7\"><msg>Page\fbreak</msg></msgQ><trID><svTRID>S-1</svTRID></trID></response></epp>"
	dir := t.TempDir()
	registry := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if command, _ := io.ReadAll(r.Body); strings.Contains(string(command), "<hello") {
			io.WriteString(w, greeting)
		} else {
			io.WriteString(w, poll)
		}
	}))
	registry.TLS = writeCertificates(t, dir).ServerTLS()
	registry.StartTLS()
	t.Cleanup(registry.Close)
	flags := []string{"--epp", registry.URL + "/epp", "--epp-local-addr", "127.0.0.1", "--epp-ca", filepath.Join(dir, "ca.pem"),
		"--epp-cert", filepath.Join(dir, "client.pem"), "--epp-key", filepath.Join(dir, "client-key.pem")}
	startGateway(t, flags...).want(502, "GET /rpp/v1/messages", basicA, "", "line 1, column")
	startGateway(t, append(flags, "--repair")...).want(200, "GET /rpp/v1/messages", basicA, "", "Page\uFFFDbreak")
}

func TestWriteTimeoutGrowsWithTheRegistrys(t *testing.T) {
	for args, want := range map[string]time.Duration{"": 160 * time.Second, "--epp-timeout 5m": 970 * time.Second, "--epp-timeout 5m --write-timeout 1m": time.Minute} {
		var f serveFlags
		cmd := f.command()
		if err := cmd.ParseFlags(strings.Fields(args)); err != nil {
			t.Fatal(err)
		}
		if got := f.serverOptions(cmd).WriteTimeout; got != want {
			t.Errorf("%s: got %v, want %v", args, got, want)
		}
	}
}
