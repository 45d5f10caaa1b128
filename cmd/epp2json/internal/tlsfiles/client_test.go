package tlsfiles

import (
	"crypto/tls"
	"encoding/pem"
	"net"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/rest/resttest"
)

// inCertificates makes a folder of fresh certificates the working directory, and returns a server's settings.
func inCertificates(t *testing.T) *tls.Config {
	t.Chdir(t.TempDir())
	return writeCertificates(t)
}

func writeCertificates(t *testing.T) *tls.Config {
	certs, err := resttest.NewCertificates()
	if err == nil {
		err = certs.WriteFiles(".")
	}
	if err != nil {
		t.Fatal(err)
	}
	return certs.ServerTLS()
}

func openssl(t *testing.T, args string) string {
	t.Helper()
	out, err := exec.Command(testenv.Tool(t, "openssl"), strings.Fields(args)...).Output()
	if err != nil {
		t.Fatalf("openssl %s: %v", args, err)
	}
	return strings.TrimSpace(string(out))
}

func configure(name string, args ...string) (*Client, *tls.Config, error) {
	c, flags := new(Client), pflag.NewFlagSet("", pflag.PanicOnError)
	c.AddFlags(flags, "epp", "the registry")
	flags.Parse(args)
	if err := c.Check(); err != nil {
		return nil, nil, err
	}
	config, err := c.Config(name)
	return c, config, err
}

// handshake returns the client's error, or else the server's.
func handshake(client, server *tls.Config) error {
	listener, err := tls.Listen("tcp", "127.0.0.1:0", server)
	if err != nil {
		return err
	}
	defer listener.Close()
	served := make(chan error, 1)
	go func() {
		conn, err := listener.Accept()
		if err == nil {
			defer conn.Close()
			err = conn.(*tls.Conn).Handshake()
		}
		served <- err
	}()
	conn, err := tls.DialWithDialer(new(net.Dialer), "tcp", listener.Addr().String(), client)
	if err != nil {
		return err
	}
	defer conn.Close()
	return <-served
}

// wantHandshake wants success for "", and otherwise that text in the error.
func wantHandshake(t *testing.T, server *tls.Config, want, name string, args ...string) {
	t.Helper()
	_, client, err := configure(name, args...)
	if err == nil {
		err = handshake(client, server)
	}
	if (err == nil) != (want == "") || err != nil && (!strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "sesame")) {
		t.Errorf("%s: got %v, want %q", args, err, want)
	}
}

func TestEveryWrongPassphraseIsCalledSo(t *testing.T) {
	inCertificates(t)
	key := []byte(openssl(t, "ec -aes256 -in client-key.pem -passout pass:open-sesame"))
	for i := range 3000 {
		if _, err := decryptKey(key, strconv.Itoa(i)); err != errPassphrase {
			t.Fatalf("with %d: %v", i, err)
		}
	}
}

func TestUnsupportedEncryptionNamesTheWayOut(t *testing.T) {
	server := inCertificates(t)
	t.Setenv("EPP_KEY_PASSPHRASE", "open-sesame")
	openssl(t, "pkcs8 -topk8 -v1 PBE-SHA1-3DES -in client-key.pem -passout pass:open-sesame -out old")
	wantHandshake(t, server, "openssl pkey -aes256", "127.0.0.1", "--epp-ca=ca.pem", "--epp-cert=client.pem", "--epp-key=old")
	openssl(t, "pkey -aes256 -in old -out new -passin pass:open-sesame -passout pass:open-sesame")
	wantHandshake(t, server, "", "127.0.0.1", "--epp-ca=ca.pem", "--epp-cert=client.pem", "--epp-key=new")
}

func TestKeysThatOpenSSLWrites(t *testing.T) {
	server := inCertificates(t)
	os.WriteFile("passphrase", []byte("open-sesame\r\n"), 0o600)
	const export = "pkcs12 -export -in client.pem -certfile ca.pem -inkey client-key.pem"
	for _, command := range []string{
		"pkcs8 -topk8 -in client-key.pem",
		"pkcs8 -topk8 -v2 des3 -in client-key.pem",
		"pkcs8 -topk8 -scrypt -in client-key.pem",
		"ec -aes256 -in client-key.pem",
		export,
		export + " -keypbe PBE-SHA1-3DES -certpbe PBE-SHA1-3DES -macalg sha1",
	} {
		openssl(t, command+" -passout pass:open-sesame -out locked")
		args := []string{"--epp-ca=ca.pem", "--epp-cert=client.pem", "--epp-key=locked"}
		if strings.HasPrefix(command, "pkcs12") {
			args = []string{"--epp-ca=ca.pem", "--epp-cert=locked"}
		}
		for passphrase, want := range map[string]string{"open-sesame": "", "": "$EPP_KEY_PASSPHRASE", "shut-sesame": "passphrase is wrong"} {
			t.Setenv("EPP_KEY_PASSPHRASE", passphrase)
			wantHandshake(t, server, want, "127.0.0.1", args...)
			wantHandshake(t, server, "", "127.0.0.1", append(args, "--epp-passphrase-file=passphrase")...)
		}
	}

	openssl(t, "pkcs8 -topk8 -in client-key.pem -passout pass:open-sesame -out locked")
	key, _ := os.ReadFile("locked")
	cert, _ := os.ReadFile("client.pem")
	os.WriteFile("both.pem", append(cert, key...), 0o600)
	wantHandshake(t, server, "", "127.0.0.1", "--epp-ca=ca.pem", "--epp-cert=both.pem", "--epp-passphrase-file=passphrase")

	wantHandshake(t, server, "neither PEM nor PKCS#12", "127.0.0.1", "--epp-cert=passphrase")

	// No damage to a key may end the process.
	block, _ := pem.Decode(key)
	for i := range block.Bytes {
		if i < 50 || i > 54 { // which hold the count of iterations, and would take long
			block.Bytes[i]--
			decryptPKCS8(block.Bytes, "open-sesame")
			block.Bytes[i]++
		}
	}
}

func TestTrust(t *testing.T) {
	server := inCertificates(t)
	server.ClientAuth = tls.NoClientCert
	wantHandshake(t, server, "", "localhost", "--epp-ca=ca.pem")
	wantHandshake(t, server, "not epp.example", "epp.example", "--epp-ca=ca.pem")
	wantHandshake(t, server, "unknown authority", "localhost", "--epp-ca=client.pem")
	wantHandshake(t, server, "unknown authority", "localhost")

	// The client's certificate has no SAN, as that of some registries.
	nameless, err := tls.LoadX509KeyPair("client.pem", "client-key.pem")
	if err != nil {
		t.Fatal(err)
	}
	server.Certificates = []tls.Certificate{nameless}
	pin := func(file string) string {
		return "--epp-fingerprint=" + openssl(t, "x509 -noout -fingerprint -sha256 -in "+file)
	}
	wantHandshake(t, server, "SAN", "127.0.0.1", "--epp-ca=ca.pem")
	wantHandshake(t, server, "", "127.0.0.1", pin("server.pem"), pin("client.pem"))
	wantHandshake(t, server, "its fingerprint is", "127.0.0.1", pin("server.pem"))
	wantHandshake(t, server, "64 hexadecimal", "127.0.0.1", "--epp-fingerprint=AB:CD")
	wantHandshake(t, server, "exclude", "127.0.0.1", pin("client.pem"), "--epp-ca=ca.pem")
}

func TestReload(t *testing.T) {
	before := inCertificates(t)
	c, client, err := configure("127.0.0.1", "--epp-ca=ca.pem", "--epp-cert=client.pem", "--epp-key=client-key.pem")
	if err != nil {
		t.Fatal(err)
	}
	after := writeCertificates(t)
	os.Rename("client-key.pem", "aside")
	if c.Reload() == nil || handshake(client, before) != nil {
		t.Error("a reload that lacks a file must fail, and change nothing")
	}
	os.Rename("aside", "client-key.pem")
	if c.Reload() != nil || handshake(client, after) != nil || handshake(client, before) == nil {
		t.Error("a reload must replace the certificate and the authorities")
	}
}
