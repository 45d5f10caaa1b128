package main

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/epp2json/epp2json/rest/resttest"
)

// nginxConfig is that of docs/reference/serve.md, without TLS and with every file in the lab's folder.
const nginxConfig = `daemon off;
master_process off;
pid nginx.pid;
events {}
http {
    access_log off;
    client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp; uwsgi_temp_path tmp; scgi_temp_path tmp;
    upstream epp2json {
        server %s;
        server %s;
        keepalive 64;
    }
    server {
        listen %s;
        location / {
            proxy_pass http://epp2json;
            proxy_http_version 1.1;
            proxy_set_header Connection "";
            proxy_next_upstream off;
        }
    }
}
`

// A lab is the registry, the gateways and nginx.
type lab struct {
	dir      string
	cleanups []func()
}

func (l *lab) close() {
	for _, cleanup := range slices.Backward(l.cleanups) {
		cleanup()
	}
}

func (l *lab) start(ctx context.Context) (_ []target, err error) {
	nginx, err := exec.LookPath("nginx")
	if err != nil {
		return nil, err
	}
	if l.dir, err = os.MkdirTemp("", "epp2json-bench"); err != nil {
		return nil, err
	}
	l.cleanups = append(l.cleanups, func() { os.RemoveAll(l.dir) })
	binary, err := l.build(ctx)
	if err != nil {
		return nil, err
	}
	registry, certs, err := l.startRegistry(ctx)
	if err != nil {
		return nil, err
	}
	var gateways [2]string
	for i := range gateways {
		if gateways[i], err = freeAddr(); err != nil {
			return nil, err
		}
		err = l.startServer(gateways[i], binary, "serve", "--listen", gateways[i], "--no-access-log",
			"--epp", registry, "--epp-ca", "ca.pem", "--epp-cert", "client.pem", "--epp-key", "client-key.pem")
		if err != nil {
			return nil, err
		}
	}
	front, err := freeAddr()
	if err != nil {
		return nil, err
	}
	if err := os.WriteFile(filepath.Join(l.dir, "nginx.conf"), fmt.Appendf(nil, nginxConfig, gateways[0], gateways[1], front), 0o600); err != nil {
		return nil, err
	}
	return []target{
		{"EPP, no gateway", eppClients(registry, certs.ClientTLS())},
		{"one instance", httpClients(gateways[0])},
		{"two behind nginx", httpClients(front)},
	}, l.startServer(front, nginx, "-p", l.dir, "-c", "nginx.conf", "-e", "stderr")
}

// build compiles the tool in its own module, whose go.sum has what it needs.
func (l *lab) build(ctx context.Context) (string, error) {
	root, err := exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}", "github.com/epp2json/epp2json").Output()
	if err != nil {
		return "", fmt.Errorf("go list: %w", err)
	}
	binary := filepath.Join(l.dir, "epp2json")
	if out, err := exec.CommandContext(ctx, "go", "build", "-C", strings.TrimSpace(string(root)), "-o", binary, "./cmd/epp2json").CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build: %w\n%s", err, out)
	}
	return binary, nil
}

func (l *lab) startRegistry(ctx context.Context) (addr string, _ *resttest.Certificates, _ error) {
	registry, err := resttest.New(resttest.Options{})
	if err != nil {
		return "", nil, err
	}
	for n := range maxClients {
		create := domainCommand("create", n, "<domain:authInfo><domain:pw>open-sesame</domain:pw></domain:authInfo>")
		if _, err := registry.Do(ctx, loginOf(n), create); err != nil {
			return "", nil, err
		}
	}
	certs, err := resttest.NewCertificates()
	if err != nil {
		return "", nil, err
	}
	server, err := registry.Listen(resttest.ServerOptions{TLS: certs.ServerTLS()})
	if err != nil {
		return "", nil, err
	}
	l.cleanups = append(l.cleanups, server.Close)
	return server.Addr(), certs, certs.WriteFiles(l.dir)
}

// startServer runs a program and waits until it listens on addr.
func (l *lab) startServer(addr, program string, args ...string) error {
	var output strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stderr = l.dir, &output
	if err := cmd.Start(); err != nil {
		return err
	}
	stop := func() {
		cmd.Process.Signal(syscall.SIGTERM)
		cmd.Wait()
	}
	for deadline := time.Now().Add(10 * time.Second); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if conn, err := net.Dial("tcp", addr); err == nil {
			l.cleanups = append(l.cleanups, stop)
			return conn.Close()
		}
	}
	stop()
	return fmt.Errorf("%s did not start: %s", program, &output)
}

func freeAddr() (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	return listener.Addr().String(), listener.Close()
}
