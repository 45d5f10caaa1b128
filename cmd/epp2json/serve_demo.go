package main

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"io"
	"strings"

	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/resttest"
)

// sandboxFlags say how --demo runs its registry.
type sandboxFlags struct {
	addr string // of its EPP port, if it has one
}

func (f *sandboxFlags) start() (_ rest.Backend, stop func(), err error) {
	sandbox, err := resttest.New(resttest.Options{
		Extensions: []string{"urn:ietf:params:xml:ns:secDNS-1.1", "urn:ietf:params:xml:ns:epp:fee-1.0"},
	})
	if err != nil || f.addr == "" {
		return sandbox, func() {}, err
	}
	server, err := sandbox.Listen(resttest.ServerOptions{Addr: f.addr})
	if err != nil {
		return nil, nil, fmt.Errorf("--epp-listen: %s", strings.TrimPrefix(err.Error(), "resttest: "))
	}
	f.addr = server.Addr()
	return sandbox, server.Close, nil
}

// demoScript is a shell script, so that any part of it can be pasted.
const demoScript = `# A sandbox registry is served at {url}. It keeps nothing when it stops.
# The logins are registrar-a:password-a, registrar-b:password-b and registrar-c:password-c.

# What does it offer?
{curl} {discover}

# Is the name free?
{curl} -u registrar-a:password-a --head {rpp}/domains/hello.example{availability}

# Register it.
{curl} -u registrar-a:password-a {rpp}/domains \
  -H 'Content-Type: application/rpp+json' \
  -d '{"epp":{"command":{"create":{"domain:create":{"domain:name":"hello.example","domain:authInfo":{"domain:pw":"open-sesame"}}}}}}'

# Read it as JSON, then as XML over REPP.
{curl} -u registrar-a:password-a -H 'Accept: application/rpp+json' {rpp}/domains/hello.example
{curl} -u registrar-a:password-a -H 'Accept: application/epp+xml' {repp}/domains/hello.example

# Another registrar asks for it, with the domain's password.
{curl} -u registrar-b:password-b -H 'Accept: application/rpp+json' -H '{password}' \
  -X POST {rpp}/domains/hello.example/{transfers}

# The first one finds that in its queue, and approves.
{curl} -u registrar-a:password-a -H 'Accept: application/rpp+json' {rpp}/messages
{curl} -u registrar-a:password-a -H 'Accept: application/rpp+json' {approve}

# The new sponsor deletes it.
{curl} -u registrar-b:password-b -H 'Accept: application/rpp+json' -i -X DELETE {rpp}/domains/hello.example

`

func (f *serveFlags) printDemo(w io.Writer, listening string) {
	// An address that stands for every interface is not one to connect to.
	listening = strings.NewReplacer("//[::]:", "//127.0.0.1:", "//0.0.0.0:", "//127.0.0.1:").Replace(listening)
	url := shellWord(strings.TrimSuffix(cmp.Or(f.rest.BaseURL, listening), "/"))
	rpp := url + "/rpp/v1"
	curl := `curl -sS -w '\n'`
	if f.http.TLSCert != "" && strings.Contains(url, listening) {
		curl += " --cacert " + shellWord(f.http.TLSCert)
	}
	byDraft := []string{
		"{discover}", url + "/.well-known/rpp",
		"{availability}", "/availability",
		"{password}", "RPP-Authorization: authinfo value=" + base64.StdEncoding.EncodeToString([]byte("open-sesame")),
		"{transfers}", "processes/transfers",
		"{approve}", "-X POST " + rpp + "/domains/hello.example/processes/transfers/approval",
	}
	if f.draft == "core-01" {
		byDraft = []string{
			"{discover}", "-u registrar-a:password-a -H 'Accept: application/rpp+json' -X OPTIONS " + rpp + "/",
			"{availability}", "",
			"{password}", "RPP-AuthInfo: open-sesame",
			"{transfers}", "transfer",
			"{approve}", "-X PUT " + rpp + "/domains/hello.example/transfer",
		}
	}
	fmt.Fprint(w, strings.NewReplacer(append(byDraft, "{curl}", curl, "{url}", url, "{rpp}", rpp, "{repp}", url+"/repp/v1")...).Replace(demoScript))
	if f.sandbox.addr != "" {
		fmt.Fprintf(w, "# Its EPP port, without TLS, is %s\n\n", f.sandbox.addr)
	}
}

// shellWord quotes s if a shell would not take it as it is.
func shellWord(s string) string {
	if strings.Trim(strings.ToLower(s), "abcdefghijklmnopqrstuvwxyz0123456789:/._-") == "" {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}
