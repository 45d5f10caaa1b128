package main

import (
	"context"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/rest/resttest"
)

// A gateway is a running serve command.
type gateway struct {
	t           *testing.T
	url         string
	client      *http.Client
	stdout, log testenv.Log
	stop        func() // returns when the command has
}

func startGateway(t *testing.T, args ...string) *gateway {
	t.Helper()
	g := &gateway{t: t, client: &http.Client{Transport: new(http.Transport)}}
	cmd := newServeCommand()
	cmd.SetArgs(append([]string{"--listen", "127.0.0.1:0"}, args...))
	cmd.SetOut(&g.stdout)
	cmd.SetErr(&g.log)
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan error, 1)
	go func() { ended <- cmd.ExecuteContext(ctx) }()
	g.stop = sync.OnceFunc(func() {
		g.client.CloseIdleConnections()
		cancel()
		if err := <-ended; err != nil {
			t.Errorf("serve: %v", err)
		}
	})
	t.Cleanup(g.stop)

	listening := regexp.MustCompile(`"url":"([^"]+)"`)
	for deadline := time.Now().Add(30 * time.Second); len(ended) == 0 && time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if m := listening.FindStringSubmatch(g.log.String()); m != nil {
			g.url = m[1]
			return g
		}
	}
	t.Fatal("serve did not start")
	return nil
}

const basicA = "Basic cmVnaXN0cmFyLWE6cGFzc3dvcmQtYQ==" // registrar-a:password-a

// want sends a request in JSON. The reply, as its header and then its body, must have each part.
func (g *gateway) want(status int, request, authorization, body string, parts ...string) {
	g.t.Helper()
	method, path, _ := strings.Cut(request, " ")
	r, _ := http.NewRequest(method, g.url+path, strings.NewReader(body))
	r.Header.Set("Accept", "application/json")
	if authorization != "" {
		r.Header.Set("Authorization", authorization)
	}
	if body != "" {
		r.Header.Set("Content-Type", "application/json")
	}
	reply, err := g.client.Do(r)
	if err != nil {
		g.t.Error(err)
		return
	}
	defer reply.Body.Close()
	var text strings.Builder
	reply.Header.Write(&text)
	io.Copy(&text, reply.Body)
	if reply.StatusCode != status {
		g.t.Errorf("%s: status %d, want %d\n%s", request, reply.StatusCode, status, &text)
	}
	for _, part := range parts {
		if !strings.Contains(text.String(), part) {
			g.t.Errorf("%s: %s is missing from\n%s", request, part, &text)
		}
	}
}

// A tlsRegistry is the sandbox behind TLS with client certificates.
type tlsRegistry struct {
	*resttest.Server
	certs    *resttest.Certificates
	dir      string      // of the certificates
	received testenv.Log // a line for each command: "CLIENT VERB"
}

// startTLSRegistry calls before, if set, with the verb of each command.
func startTLSRegistry(t *testing.T, before func(verb string)) *tlsRegistry {
	t.Helper()
	r := &tlsRegistry{dir: t.TempDir()}
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	sandbox, err := resttest.New(resttest.Options{Observe: func(clientID string, message []byte) {
		if m, bad := eppmsg.Parse(message); bad == nil && m.Verb() != nil {
			io.WriteString(&r.received, clientID+" "+m.Verb().Local+"\n")
			if before != nil {
				before(m.Verb().Local)
			}
		}
	}})
	check(err)
	r.certs, err = resttest.NewCertificates()
	check(err)
	check(r.certs.WriteFiles(r.dir))
	r.Server, err = sandbox.Listen(resttest.ServerOptions{TLS: r.certs.ServerTLS()})
	check(err)
	t.Cleanup(r.Close)
	return r
}

func (r *tlsRegistry) file(name string) string { return filepath.Join(r.dir, name) }

func (r *tlsRegistry) flags(more ...string) []string {
	return append([]string{"--epp", r.Addr(), "--epp-ca", r.file("ca.pem"),
		"--epp-cert", r.file("client.pem"), "--epp-key", r.file("client-key.pem")}, more...)
}

func fileWith(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "file.json")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
