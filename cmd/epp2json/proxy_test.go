package main

import (
	"bufio"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// startProxy runs the command until the test ends, and returns its URL.
func startProxy(t *testing.T, args ...string) string {
	t.Helper()
	log, logWriter := io.Pipe()
	cmd := newProxyCommand()
	cmd.SetArgs(append(args, "--listen", "127.0.0.1:0"))
	cmd.SetErr(logWriter)
	done := make(chan error, 1)
	go func() {
		done <- cmd.ExecuteContext(t.Context())
		logWriter.Close()
	}()
	t.Cleanup(func() {
		if err := <-done; err != nil {
			t.Error(err)
		}
	})
	line, _ := bufio.NewReader(log).ReadBytes('\n')
	go io.Copy(io.Discard, log)
	var listening struct{ URL string }
	if err := json.Unmarshal(line, &listening); err != nil {
		t.Fatalf("first log line: %s", line)
	}
	return listening.URL
}

func startUpstream(t *testing.T, h http.HandlerFunc) string {
	s := httptest.NewServer(h)
	t.Cleanup(s.Close)
	return s.URL
}

// checkProxied sends one request, with header names and values in turn, and
// looks for each wanted part in the reply as it would be printed.
func checkProxied(t *testing.T, method, url string, body io.Reader, header []string, want ...string) {
	t.Helper()
	req, err := http.NewRequest(method, url, body)
	if err != nil {
		t.Fatal(err)
	}
	for i := 0; i < len(header); i += 2 {
		req.Header.Set(header[i], header[i+1])
	}
	resp, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(req)
	if err != nil {
		t.Fatal(err)
	}
	defer resp.Body.Close()
	var got strings.Builder
	resp.Write(&got)
	for _, part := range want {
		if !strings.Contains(got.String(), part) {
			t.Errorf("no %q in\n%s", part, &got)
		}
	}
}

func echoUpstream(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	w.Header().Set("Content-Type", r.Header.Get("Accept"))
	w.Header().Set("Seen", fmt.Sprintf("%s %s %s", r.RequestURI, r.Header.Get("Authorization"), body))
	w.Header().Set("Seen-From", r.Header.Get("X-Forwarded-Proto")+" "+r.Header.Get("X-Forwarded-For"))
	w.Header().Set("Location", "http://"+r.Host+r.URL.Path+"/1")
	w.Write(body)
}

func TestProxyConverts(t *testing.T) {
	upstream := startUpstream(t, echoUpstream)
	const hello = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><hello/></epp>`

	proxy := startProxy(t, "--upstream", upstream+"/base")
	checkProxied(t, "POST", proxy+"/a%2Fb?x=1;y", strings.NewReader(`{"epp":{"hello":null}}`),
		[]string{"Content-Type", "application/json", "Authorization", "Basic eA=="},
		"200 OK", "Seen: /base/a%2Fb?x=1;y Basic eA== <?xml", hello, "Content-Type: application/epp+json", `"hello":null`, "Location: /a/b/1")
	checkProxied(t, "POST", proxy, strings.NewReader(`{"epp":{"hello":"there"}}`), []string{"Content-Type", "application/json", "Prefer", "stable"},
		"200 OK", "Preference-Applied: stable", `"hello":{"#text":["there"]}`)
	checkProxied(t, "GET", proxy+"/healthz", nil, nil, "200 OK", "ok\n")

	proxy = startProxy(t, "--upstream", upstream, "--upstream-format", "json")
	checkProxied(t, "POST", proxy, strings.NewReader(hello), []string{"Content-Type", "text/xml"},
		`"hello":null`, "Content-Type: application/epp+xml", hello)
}

func TestProxyValidatesAndShapes(t *testing.T) {
	proxy := startProxy(t, "--upstream", startUpstream(t, echoUpstream), "--validate", "--stable")
	asJSON := []string{"Content-Type", "application/json"}
	checkProxied(t, "POST", proxy, strings.NewReader(`{"epp":{"command":{"poll":null}}}`), asJSON, "400 Bad", `"@code":"2003"`)
	checkProxied(t, "POST", proxy, strings.NewReader(`{"epp":{"command":{"check":{"host:check":{"host:name":"a.example"}}}}}`), asJSON,
		"200 OK", `"host:name":["a.example"]`)
}

func TestProxyLoadsSchemas(t *testing.T) {
	xsd := filepath.Join(t.TempDir(), "x.xsd")
	const text = `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:example:x"><element name="n" type="int"/></schema>`
	if err := os.WriteFile(xsd, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	proxy := startProxy(t, "--upstream", startUpstream(t, echoUpstream), "--validate", "--lax=false", "--xsd", xsd)
	for value, status := range map[string]string{"1": "200 OK", "one": "400 Bad"} {
		body := `{"epp":{"command":{"logout":null,"extension":{"x:n":{"@xmlns:x":"urn:example:x","#text":"` + value + `"}}}}}`
		checkProxied(t, "POST", proxy, strings.NewReader(body), []string{"Content-Type", "application/json"}, status)
	}
}

func TestProxyForwardedHeaders(t *testing.T) {
	upstream := startUpstream(t, echoUpstream)
	claims := []string{"X-Forwarded-For", "192.0.2.1", "X-Forwarded-Proto", "https"}
	checkProxied(t, "GET", startProxy(t, "--upstream", upstream), nil, claims, "Seen-From: http 127.0.0.1")
	checkProxied(t, "GET", startProxy(t, "--upstream", upstream, "--behind-proxy"), nil, claims, "Seen-From: https 192.0.2.1, 127.0.0.1")
}

func TestProxyLocations(t *testing.T) {
	target := &url.URL{Scheme: "https", Host: "up.example", Path: "/base/"}
	for in, want := range map[string]string{
		"https://up.example/base/a?b":        "/a?b",
		"/base/a":                            "/a",
		"https://up.example/basement":        "",
		"https://up.example/other":           "",
		"https://up.example.example/base/a":  "",
		"https://up.example/base//x.example": "",
	} {
		h := http.Header{"Location": {in}}
		if localize(h, target); h.Get("Location") != want && (want != "" || h.Get("Location") != in) {
			t.Errorf("%s became %s", in, h.Get("Location"))
		}
	}
}

func TestProxyUpstreamFaults(t *testing.T) {
	upstream := startUpstream(t, func(w http.ResponseWriter, r *http.Request) {
		io.Copy(io.Discard, r.Body)
		w.Header().Set("Content-Type", "application/epp+xml")
		switch r.URL.Path {
		case "/silent":
			<-r.Context().Done()
		case "/large":
			io.WriteString(w, "<epp>"+strings.Repeat("x", 100)+"</epp>")
		case "/cut":
			io.WriteString(w, "<epp/>")
			w.(http.Flusher).Flush()
			fallthrough
		case "/closed":
			panic(http.ErrAbortHandler)
		}
	})
	asJSON := []string{"Accept", "application/json", "Content-Type", "text/xml"}
	checkProxied(t, "GET", startProxy(t, "--upstream", upstream, "--upstream-timeout", "20ms")+"/silent", nil, asJSON, "504 Gateway", "may have taken effect")

	proxy := startProxy(t, "--upstream", upstream, "--max-size", "50", "--max-reply-size", "50")
	for _, path := range []string{"/large", "/cut", "/closed"} {
		checkProxied(t, "DELETE", proxy+path, nil, asJSON, "502 Bad", "may have taken effect")
	}
	checkProxied(t, "POST", proxy, io.MultiReader(strings.NewReader(strings.Repeat("x", 51))), asJSON, "413 Request", "--max-size")
}

func TestProxyRefusesASlowStream(t *testing.T) {
	proxy := startProxy(t, "--upstream", startUpstream(t, echoUpstream), "--read-timeout", "1s")
	conn, err := net.Dial("tcp", strings.TrimPrefix(proxy, "http://"))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	io.WriteString(conn, "POST / HTTP/1.1\r\nHost: a\r\nContent-Type: text/xml\r\nContent-Length: 99\r\n\r\n<epp>")
	if status, err := bufio.NewReader(conn).ReadString('\n'); !strings.Contains(status, "408") {
		t.Errorf("got %q, %v", status, err)
	}
}

func TestProxyKeepsClientsWithinTheUpstreamPath(t *testing.T) {
	proxy := startProxy(t, "--upstream", startUpstream(t, echoUpstream)+"/base")
	for path, status := range map[string]string{"/../a": "400 Bad", "/a/%2e%2E": "400 Bad", "/a..b/..c": "200 OK"} {
		checkProxied(t, "GET", proxy+path, nil, nil, status)
	}
}

func TestProxyRDAP(t *testing.T) {
	upstream := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/moved" {
			http.Redirect(w, r, "https://rdap.example/domain/a.example", http.StatusMovedPermanently)
			return
		}
		w.Header().Set("Content-Type", "application/rdap+json")
		fmt.Fprintf(w, `{"query":%q}`, r.URL.RawQuery)
	}))
	defer upstream.Close()
	proxy, asXML := startProxy(t, "--upstream", upstream.URL, "--rdap"), []string{"Accept", "application/xml"}
	checkProxied(t, "GET", proxy+"/help?a=1&b", nil, asXML, "application/rdap+xml", "<response><query>a=1&amp;b</query></response>")
	checkProxied(t, "GET", proxy+"/moved", nil, asXML, "301 Moved", "Location: https://rdap.example/domain/a.example")
	upstream.Close()
	checkProxied(t, "GET", proxy, nil, asXML, "502 Bad", "application/rdap_error+xml", "<errorCode>502</errorCode>")
}

func TestProxyUpstreamTLS(t *testing.T) {
	upstream := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintf(w, "%s with %d certificate", r.Proto, len(r.TLS.PeerCertificates))
	}))
	upstream.EnableHTTP2, upstream.TLS = true, &tls.Config{ClientAuth: tls.RequireAnyClientCert}
	upstream.StartTLS()
	defer upstream.Close()
	key, err := x509.MarshalPKCS8PrivateKey(upstream.TLS.Certificates[0].PrivateKey)
	if err != nil {
		t.Fatal(err)
	}
	file := filepath.Join(t.TempDir(), "both.pem")
	both := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: upstream.Certificate().Raw}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...)
	if err := os.WriteFile(file, both, 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{"--upstream", upstream.URL, "--upstream-cert", file, "--upstream-key", file}
	checkProxied(t, "GET", startProxy(t, args...), nil, nil, "502 Bad", "cannot be reached")
	checkProxied(t, "GET", startProxy(t, append(args, "--upstream-ca", file)...), nil, nil, "HTTP/2.0 with 1 certificate")
}

func TestProxyUsage(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel() // a command that wrongly starts ends at once
	const up = "--upstream https://up.example "
	for args, want := range map[string]string{
		"":                                       "--upstream needs",
		"--upstream up.example:80":               "--upstream needs",
		"--upstream http://u:hunter2@up.example": "credentials",
		up + "--upstream-format yaml":            "xml or json",
		up + "--upstream-key k":                  "go together",
		up + "--upstream-ca proxy.go":            "no PEM",
		up + "--upstream-timeout 0s":             "positive",
		up + "--lax=false":                       "needs --validate",
		up + "--media-type text/html":            "+json",
		up + "--rdap --stable":                   "--stable is for EPP",
		up + "--rdap --upstream-format xml":      "speaks JSON",
		up + "--tls-cert c":                      "go together",
	} {
		cmd := newProxyCommand()
		cmd.SetArgs(append(strings.Fields(args), "--listen", "127.0.0.1:0"))
		cmd.SetOut(io.Discard)
		cmd.SetErr(io.Discard)
		if err := cmd.ExecuteContext(ended); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got %v, want %q", args, err, want)
		}
	}
}

func TestProxyIsLaxByDefault(t *testing.T) {
	upstream := startUpstream(t, echoUpstream)
	const body = `{"epp":{"command":{"logout":null,"extension":{"x:n":{"@xmlns:x":"urn:example:x"}}}}}`
	for flags, status := range map[string]string{"--validate": "200 OK", "--validate --lax": "200 OK", "--validate --lax=false": "400 Bad"} {
		proxy := startProxy(t, append(strings.Fields(flags), "--upstream", upstream)...)
		checkProxied(t, "POST", proxy, strings.NewReader(body), []string{"Content-Type", "application/json"}, status)
	}
}

func TestProxyServerOptions(t *testing.T) {
	for args, writeTimeout := range map[string]time.Duration{
		"--listen :8080":                           2 * time.Minute,
		"--upstream-timeout 5m":                    6 * time.Minute,
		"--upstream-timeout 5m --write-timeout 1m": time.Minute,
	} {
		var f proxyFlags
		cmd := f.command()
		if err := cmd.ParseFlags(strings.Fields(args)); err != nil {
			t.Fatal(err)
		}
		if o := f.serverOptions(cmd, nil); o.WriteTimeout != writeTimeout || !o.AllowExposed || o.BehindProxy {
			t.Errorf("%s: got %+v", args, o)
		}
	}
}
