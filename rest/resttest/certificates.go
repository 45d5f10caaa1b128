package resttest

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"net"
	"os"
	"path/filepath"
	"time"
)

// Certificates are a throwaway authority, with one certificate for a server
// (localhost, 127.0.0.1 and ::1) and one for a client. They last for a day.
type Certificates struct {
	authority, server, client tls.Certificate
}

// NewCertificates makes new keys and certificates.
func NewCertificates() (*Certificates, error) {
	authority, err := issue("sandbox authority", nil, &x509.Certificate{
		IsCA: true, BasicConstraintsValid: true, KeyUsage: x509.KeyUsageCertSign,
	})
	if err != nil {
		return nil, err
	}
	server, serverErr := issue("localhost", &authority, &x509.Certificate{
		KeyUsage: x509.KeyUsageDigitalSignature, ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
		DNSNames: []string{"localhost"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1), net.IPv6loopback},
	})
	client, clientErr := issue("sandbox client", &authority, &x509.Certificate{
		KeyUsage: x509.KeyUsageDigitalSignature, ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth},
	})
	if err := errors.Join(serverErr, clientErr); err != nil {
		return nil, err
	}
	return &Certificates{authority, server, client}, nil
}

// issue completes template and has issuer sign it. Without an issuer it signs itself.
func issue(name string, issuer *tls.Certificate, template *x509.Certificate) (tls.Certificate, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return tls.Certificate{}, err
	}
	template.Subject = pkix.Name{CommonName: name}
	template.NotBefore, template.NotAfter = time.Now().Add(-time.Hour), time.Now().Add(24*time.Hour)
	if issuer == nil {
		issuer = &tls.Certificate{Leaf: template, PrivateKey: key}
	}
	der, err := x509.CreateCertificate(rand.Reader, template, issuer.Leaf, key.Public(), issuer.PrivateKey)
	if err != nil {
		return tls.Certificate{}, err
	}
	leaf, err := x509.ParseCertificate(der)
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key, Leaf: leaf}, err
}

// ServerTLS returns a new configuration for a server that demands the client's certificate.
func (c *Certificates) ServerTLS() *tls.Config {
	return &tls.Config{Certificates: []tls.Certificate{c.server}, ClientCAs: c.roots(), ClientAuth: tls.RequireAndVerifyClientCert}
}

// ClientTLS returns a new configuration for a client that trusts the server and has a certificate.
func (c *Certificates) ClientTLS() *tls.Config {
	return &tls.Config{Certificates: []tls.Certificate{c.client}, RootCAs: c.roots()}
}

func (c *Certificates) roots() *x509.CertPool {
	roots := x509.NewCertPool()
	roots.AddCert(c.authority.Leaf)
	return roots
}

// WriteFiles writes ca.pem, server.pem, server-key.pem, client.pem and
// client-key.pem to an existing directory, for other programs to use.
func (c *Certificates) WriteFiles(dir string) error {
	write := func(name, kind string, der []byte) error {
		return os.WriteFile(filepath.Join(dir, name+".pem"), pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}), 0o600)
	}
	writePair := func(name string, pair tls.Certificate) error {
		key, err := x509.MarshalPKCS8PrivateKey(pair.PrivateKey)
		if err != nil {
			return err
		}
		return errors.Join(write(name, "CERTIFICATE", pair.Leaf.Raw), write(name+"-key", "PRIVATE KEY", key))
	}
	return errors.Join(write("ca", "CERTIFICATE", c.authority.Leaf.Raw), writePair("server", c.server), writePair("client", c.client))
}
