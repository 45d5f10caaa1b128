package resttest_test

import (
	"io"
	"net"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/rest/resttest"
	"github.com/epp2json/epp2json/stream"
)

type connection struct {
	*sandbox
	conn net.Conn
}

func (s *sandbox) listen(o resttest.ServerOptions) *resttest.Server {
	server := must(s.Listen(o))
	s.t.Cleanup(server.Close)
	return server
}

func (s *sandbox) dial(server *resttest.Server) connection {
	conn := must(net.Dial("tcp", server.Addr()))
	s.t.Cleanup(func() { conn.Close() })
	conn.SetDeadline(time.Now().Add(30 * time.Second))
	s.check(must(stream.ReadFrame(conn, nil, 0)), "<greeting>", "!svcExtension")
	return connection{s, conn}
}

func (c connection) send(message []byte, parts ...string) {
	c.t.Helper()
	if err := stream.WriteFrame(c.conn, message); err != nil {
		c.t.Fatal(err)
	}
	c.check(must(stream.ReadFrame(c.conn, nil, 0)), parts...)
}

func (c connection) wantClosed() {
	c.t.Helper()
	if _, err := stream.ReadFrame(c.conn, nil, 0); err != io.EOF {
		c.t.Errorf("got %v, want the end of the connection", err)
	}
}

func login(password, newPassword string) []byte {
	if newPassword != "" {
		newPassword = "<newPW>" + newPassword + "</newPW>"
	}
	return wrap("<login><clID>registrar-a</clID><pw>" + password + "</pw>" + newPassword +
		"<options><version>1.0</version><lang>en</lang></options><svcs><objURI>urn:ietf:params:xml:ns:domain-1.0</objURI></svcs></login>")
}

func TestSession(t *testing.T) {
	s := newSandbox(t, resttest.Options{})
	server := s.listen(resttest.ServerOptions{MaxSessions: 1})
	c := s.dial(server)
	c.send(wrap(poll), `"2002"`)
	c.send([]byte(hello), "<greeting>")
	c.send([]byte("<epp><pw>secret</epp>"), `"2001"`, "!secret")
	c.send(login("wrong-password", ""), `"2200"`)
	c.send(login("password-a", "new-password"), `"1000"`)
	c.send(login("new-password", ""), `"2002"`)
	c.send(wrap(poll), `"1300"`)

	second := s.dial(server)
	second.send(login("password-a", ""), `"2200"`)
	second.send(login("new-password", ""), `"2502"`)
	second.wantClosed()

	c.send(wrap("<logout/>"), `"1500"`)
	c.wantClosed()
	c = s.dial(server)
	c.send(login("new-password", ""), `"1000"`)
	server.CloseConnections()
	c.wantClosed()

	c = s.dial(server)
	for _, code := range []string{`"2200"`, `"2200"`, `"2501"`} {
		c.send(login("wrong-password", ""), code)
	}
	c.wantClosed()
}

func TestListensOnLoopbackOnly(t *testing.T) {
	if server, err := newSandbox(t, resttest.Options{}).Listen(resttest.ServerOptions{Addr: ":0"}); err == nil {
		server.Close()
		t.Error("the sandbox listens on every interface")
	}
}

// Net::EPP shares no code with this module, so it checks the framing and TLS from outside.
func TestPerlClient(t *testing.T) {
	perl := testenv.Tool(t, "perl")
	if exec.Command(perl, "-MNet::EPP::Simple", "-e1").Run() != nil {
		testenv.Tool(t, "Net::EPP::Simple, from libnet-epp-perl") // skips or fails, as for any missing tool
	}
	s := newSandbox(t, resttest.Options{})
	s.want(1000, "b", domain("create", "taken.example", pw("secret")))
	certs, dir := must(resttest.NewCertificates()), t.TempDir()
	if err := certs.WriteFiles(dir); err != nil {
		t.Fatal(err)
	}
	_, port, _ := strings.Cut(s.listen(resttest.ServerOptions{TLS: certs.ServerTLS()}).Addr(), ":")

	cmd := exec.CommandContext(t.Context(), perl, "-MNet::EPP::Simple", "-e", `
		my $epp = Net::EPP::Simple->new(host => '127.0.0.1', port => $ARGV[0], timeout => 30, load_config => 0,
			user => 'registrar-a', pass => 'password-a',
			verify => 1, ca_file => 'ca.pem', cert => 'client.pem', key => 'client-key.pem') or die $Net::EPP::Simple::Error;
		print join ' ', $epp->check_domain('free.example'), $epp->check_domain('taken.example'), $epp->domain_info('taken.example')->{clID};
		$epp->logout;`, port)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil || string(out) != "1 0 registrar-b" {
		t.Errorf("got %q, %v", out, err)
	}
}
