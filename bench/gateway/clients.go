package main

import (
	"bytes"
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"net/http"
	"time"

	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/stream"
)

const (
	maxClients     = 64
	requestTimeout = 30 * time.Second
)

func domainOf(n int) string { return fmt.Sprintf("client-%d.example", n) }

// loginOf spreads the clients over the sandbox's three registrars.
func loginOf(n int) rest.Credentials {
	letter := string(rune('a' + n%3))
	return rest.Credentials{ClientID: "registrar-" + letter, Password: "password-" + letter}
}

func command(format string, args ...any) []byte {
	return fmt.Appendf(nil, `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command>`+format+`<clTRID>bench</clTRID></command></epp>`, args...)
}

func domainCommand(verb string, n int, more string) []byte {
	return command(`<%s><domain:%[1]s xmlns:domain="urn:ietf:params:xml:ns:domain-1.0"><domain:name>%s</domain:name>%s</domain:%[1]s></%[1]s>`, verb, domainOf(n), more)
}

func expect(reply []byte, part string) error {
	if !bytes.Contains(reply, []byte(part)) {
		return fmt.Errorf("%s is missing from the reply %s", part, reply)
	}
	return nil
}

// eppClients have a session each, and do no more than write and read frames.
func eppClients(addr string, config *tls.Config) func(int) (client, error) {
	return func(n int) (client, error) {
		conn, err := tls.DialWithDialer(&net.Dialer{Timeout: requestTimeout}, "tcp", addr, config)
		if err != nil {
			return client{}, err
		}
		var reply []byte
		exchange := func(message []byte, want string) (err error) {
			conn.SetDeadline(time.Now().Add(requestTimeout))
			if message != nil {
				err = stream.WriteFrame(conn, message)
			}
			if err == nil {
				reply, err = stream.ReadFrame(conn, reply, 0)
			}
			if err != nil {
				return err
			}
			return expect(reply, want)
		}
		creds := loginOf(n)
		if err = exchange(nil, "<greeting>"); err == nil {
			err = exchange(command(`<login><clID>%s</clID><pw>%s</pw><options><version>1.0</version><lang>en</lang></options>`+
				`<svcs><objURI>urn:ietf:params:xml:ns:domain-1.0</objURI></svcs></login>`, creds.ClientID, creds.Password), `"1000"`)
		}
		if err != nil {
			conn.Close()
			return client{}, err
		}
		info, want := domainCommand("info", n, ""), "<domain:name>"+domainOf(n)
		return client{func() error { return exchange(info, want) }, func() { conn.Close() }}, nil
	}
}

// httpClients have a connection each.
func httpClients(addr string) func(int) (client, error) {
	return func(n int) (client, error) {
		r, err := http.NewRequest("GET", "http://"+addr+"/rpp/v1/domains/"+domainOf(n), nil)
		if err != nil {
			return client{}, err
		}
		r.SetBasicAuth(loginOf(n).ClientID, loginOf(n).Password)
		r.Header.Set("Accept", "application/rpp+json")
		transport := &http.Transport{ResponseHeaderTimeout: requestTimeout, DisableCompression: true}
		want := `"domain:name":"` + domainOf(n)
		return client{func() error {
			reply, err := transport.RoundTrip(r)
			if err != nil {
				return err
			}
			defer reply.Body.Close()
			body, err := io.ReadAll(reply.Body)
			if err != nil {
				return err
			}
			return expect(body, want)
		}, transport.CloseIdleConnections}, nil
	}
}
