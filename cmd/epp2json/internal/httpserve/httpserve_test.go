package httpserve

import (
	"bytes"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"flag"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// start serves h on loopback. stop shuts down, and returns the log and Serve's error.
func start(t *testing.T, o Options, h http.HandlerFunc) (url string, stop func() (string, error)) {
	t.Helper()
	var log bytes.Buffer
	o.Listen, o.Logger = "127.0.0.1:0", NewLogger(&log)
	s, err := Listen(o)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	served := make(chan error, 1)
	go func() { served <- s.Serve(ctx, h) }()
	stop = sync.OnceValues(func() (string, error) {
		cancel()
		err := <-served
		return log.String(), err
	})
	t.Cleanup(func() { stop() })
	return s.URL(), stop
}

// get returns the protocol and body of the reply, or the error's text.
func get(c *http.Client, url string) string {
	resp, err := c.Get(url)
	if err != nil {
		return "error: " + err.Error()
	}
	defer resp.Body.Close()
	body, _ := io.ReadAll(resp.Body)
	return resp.Proto + " " + string(body)
}

func TestFlagsAreChecked(t *testing.T) {
	for args, want := range map[string]string{
		"":                                     "",
		"--listen [::1]:1":                     "",
		"--listen :1":                          "--behind-proxy",
		"--listen 0.0.0.0:1":                   "--behind-proxy",
		"--listen :1 --behind-proxy":           "",
		"--listen :1 --tls-cert c":             "go together",
		"--listen 8080":                        "HOST:PORT",
		"--read-timeout -1s":                   "negative",
		"--health-path up":                     "slash",
		"--listen :1 --tls-cert c --tls-key k": "",
	} {
		var o Options
		flags := flag.NewFlagSet("", flag.ContinueOnError)
		o.AddFlags(flags)
		if err := flags.Parse(strings.Fields(args)); err != nil {
			t.Fatal(err)
		}
		if _, err := o.check(); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", args, err, want)
		}
	}
}

func TestHealthAndAccessLog(t *testing.T) {
	url, stop := start(t, Options{}, func(w http.ResponseWriter, r *http.Request) {
		w.WriteHeader(http.StatusTeapot)
		io.WriteString(w, "tea")
	})
	if got := get(http.DefaultClient, url+"/healthz"); got != "HTTP/1.1 ok\n" {
		t.Errorf("health: %q", got)
	}
	get(http.DefaultClient, strings.Replace(url, "//", "//user:hunter2@", 1)+"/a%0Ab?pw=hunter2")
	log, err := stop()
	if want := `"method":"GET","path":"/a\nb","status":418,"bytes":3`; err != nil || !strings.Contains(log, want) {
		t.Errorf("got %v and\n%s\nwant %s", err, log, want)
	}
	if strings.Contains(log, "hunter2") || strings.Contains(log, "healthz") {
		t.Errorf("logged too much:\n%s", log)
	}
}

func TestAbortedRequestIsLogged(t *testing.T) {
	url, stop := start(t, Options{}, func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	get(http.DefaultClient, url)
	if log, _ := stop(); !strings.Contains(log, "request aborted") {
		t.Errorf("log:\n%s", log)
	}
}

func TestTLS(t *testing.T) {
	lender := httptest.NewTLSServer(nil) // for its loopback certificate
	lender.Close()
	key, err := x509.MarshalPKCS8PrivateKey(lender.TLS.Certificates[0].PrivateKey)
	if err != nil {
		t.Fatal(err)
	}
	file := filepath.Join(t.TempDir(), "both.pem")
	both := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: lender.Certificate().Raw}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...)
	if err := os.WriteFile(file, both, 0o600); err != nil {
		t.Fatal(err)
	}
	url, _ := start(t, Options{TLSCert: file, TLSKey: file}, http.NotFound)

	roots := x509.NewCertPool()
	roots.AddCert(lender.Certificate())
	for version, want := range map[uint16]string{tls.VersionTLS13: "HTTP/2.0 ok", tls.VersionTLS12: "protocol version"} {
		transport := &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots, MaxVersion: version}, ForceAttemptHTTP2: true}
		if got := get(&http.Client{Transport: transport}, url+"/healthz"); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", tls.VersionName(version), got, want)
		}
		transport.CloseIdleConnections()
	}
}

func TestShutdownFinishesRequests(t *testing.T) {
	entered, release := make(chan struct{}), make(chan struct{})
	url, stop := start(t, Options{}, func(w http.ResponseWriter, r *http.Request) {
		close(entered)
		<-release
		if r.Context().Err() == nil {
			io.WriteString(w, "done")
		}
	})
	reply := make(chan string, 1)
	go func() { reply <- get(http.DefaultClient, url) }()
	<-entered
	go stop()
	for { // until the listener is closed
		conn, err := net.Dial("tcp", strings.TrimPrefix(url, "http://"))
		if err != nil {
			break
		}
		conn.Close()
		time.Sleep(time.Millisecond)
	}
	close(release)
	if _, err := stop(); err != nil {
		t.Error(err)
	}
	if got := <-reply; got != "HTTP/1.1 done" {
		t.Errorf("got %q", got)
	}
}

func TestShutdownGivesUp(t *testing.T) {
	entered := make(chan struct{})
	url, stop := start(t, Options{ShutdownTimeout: time.Millisecond, NoAccessLog: true}, func(_ http.ResponseWriter, r *http.Request) {
		close(entered)
		<-r.Context().Done()
	})
	go get(http.DefaultClient, url)
	<-entered
	if _, err := stop(); err == nil || !strings.Contains(err.Error(), "cut off") {
		t.Errorf("got %v", err)
	}
}

func TestSilentClientIsDropped(t *testing.T) {
	url, _ := start(t, Options{ReadTimeout: 20 * time.Millisecond}, http.NotFound)
	conn, err := net.Dial("tcp", strings.TrimPrefix(url, "http://"))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	conn.SetDeadline(time.Now().Add(8 * time.Second))
	if _, err := io.ReadAll(conn); err != nil {
		t.Errorf("the server kept the connection: %v", err)
	}
}

func TestExposedAddressCanBeAllowed(t *testing.T) {
	for listen, warns := range map[string]bool{":1": true, "127.0.0.1:1": false} {
		var log bytes.Buffer
		o := Options{Listen: listen, AllowExposed: true, Logger: NewLogger(&log)}
		o.fillDefaults()
		if _, err := o.check(); err != nil || strings.Contains(log.String(), "plain HTTP") != warns {
			t.Errorf("%s: got %v, and the log %q", listen, err, &log)
		}
	}
}
