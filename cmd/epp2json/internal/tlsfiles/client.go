// Package tlsfiles makes the TLS settings of a client from command-line flags, and
// reads their files again on request.
package tlsfiles

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"encoding/hex"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/spf13/pflag"
)

// A Client holds the flags that say whom to trust and which certificate to show.
type Client struct {
	prefix                        string
	ca, cert, key, passphraseFile string
	fingerprints                  []string

	loaded atomic.Pointer[files]
}

type files struct {
	roots *x509.CertPool
	cert  tls.Certificate // empty if there is none
}

// AddFlags adds --PREFIX-cert and the like, for connections to a peer such as "the registry".
func (c *Client) AddFlags(flags *pflag.FlagSet, prefix, peer string) {
	c.prefix = prefix
	flags.StringVar(&c.ca, prefix+"-ca", "", "trust the certificates in this PEM `FILE` for "+peer+", not the system's")
	flags.StringArrayVar(&c.fingerprints, prefix+"-fingerprint", nil, "trust only the certificate with this SHA-256 fingerprint (`HEX`, repeatable)")
	flags.StringVar(&c.cert, prefix+"-cert", "", "PEM or PKCS#12 `FILE` with the client certificate for "+peer)
	flags.StringVar(&c.key, prefix+"-key", "", "PEM `FILE` with the private key, if "+c.flag("cert")+" lacks it")
	flags.StringVar(&c.passphraseFile, prefix+"-passphrase-file", "", "`FILE` with the passphrase of the key (default $"+c.variable()+")")
}

func (c *Client) flag(name string) string { return "--" + c.prefix + "-" + name }

func (c *Client) variable() string { return strings.ToUpper(c.prefix) + "_KEY_PASSPHRASE" }

// Given reports whether any of the flags is set.
func (c *Client) Given() bool {
	return c.ca+c.cert+c.key+c.passphraseFile != "" || c.fingerprints != nil
}

// Check reports flags that do not go together.
func (c *Client) Check() error {
	switch {
	case c.cert == "" && c.key != "":
		return fmt.Errorf("%s and %s go together", c.flag("cert"), c.flag("key"))
	case c.cert == "" && c.passphraseFile != "":
		return fmt.Errorf("%s needs %s", c.flag("passphrase-file"), c.flag("cert"))
	case c.ca != "" && c.fingerprints != nil:
		return fmt.Errorf("%s and %s exclude each other", c.flag("ca"), c.flag("fingerprint"))
	}
	return nil
}

// Config reads the files, and returns the settings for a server of that name. They follow each [Client.Reload].
func (c *Client) Config(serverName string) (*tls.Config, error) {
	pins, err := c.pins()
	if err != nil {
		return nil, err
	}
	if err := c.Reload(); err != nil {
		return nil, err
	}
	config := new(tls.Config)
	// Always send it. Go would hold back a certificate whose issuer the server
	// does not name, and servers that pin certificates name none of them.
	config.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return &c.loaded.Load().cert, nil }
	if c.ca == "" && pins == nil {
		return config, nil
	}
	config.InsecureSkipVerify = true // VerifyConnection takes its place, since RootCAs could not be reloaded
	config.VerifyConnection = func(state tls.ConnectionState) error {
		chain := state.PeerCertificates
		var err error
		if pins != nil {
			err = c.verifyPin(chain[0], pins)
		} else {
			err = verifyChain(chain, c.loaded.Load().roots, cmp.Or(state.ServerName, serverName)) // the first is empty for an IP address
		}
		if err != nil {
			return &tls.CertificateVerificationError{UnverifiedCertificates: chain, Err: err}
		}
		return nil
	}
	return config, nil
}

func verifyChain(chain []*x509.Certificate, roots *x509.CertPool, serverName string) error {
	if err := chain[0].VerifyHostname(serverName); err != nil { // which, unlike Verify, refuses an empty name
		return err
	}
	intermediates := x509.NewCertPool()
	for _, cert := range chain[1:] {
		intermediates.AddCert(cert)
	}
	_, err := chain[0].Verify(x509.VerifyOptions{Roots: roots, Intermediates: intermediates})
	return err
}

type fingerprint = [sha256.Size]byte

func (c *Client) verifyPin(cert *x509.Certificate, pins []fingerprint) error {
	if sum := sha256.Sum256(cert.Raw); !slices.Contains(pins, sum) {
		return fmt.Errorf("its fingerprint is %X, which %s does not name", sum, c.flag("fingerprint"))
	}
	return nil
}

func (c *Client) pins() (pins []fingerprint, _ error) {
	for _, text := range c.fingerprints {
		digits := text[strings.LastIndexByte(text, '=')+1:] // openssl prints "sha256 Fingerprint=AB:CD:..."
		sum, err := hex.DecodeString(strings.ReplaceAll(digits, ":", ""))
		if err != nil || len(sum) != sha256.Size {
			return nil, fmt.Errorf("%s takes the 64 hexadecimal digits of a SHA-256 fingerprint, not %q", c.flag("fingerprint"), text)
		}
		pins = append(pins, fingerprint(sum))
	}
	return pins, nil
}

// Reload reads the files for the connections to come. If one is unusable, it changes nothing.
func (c *Client) Reload() (err error) {
	var f files
	if c.ca != "" {
		roots, err := os.ReadFile(c.ca)
		if err != nil {
			return fmt.Errorf("%s: %w", c.flag("ca"), err)
		}
		if f.roots = x509.NewCertPool(); !f.roots.AppendCertsFromPEM(roots) {
			return fmt.Errorf("%s: %s holds no PEM certificate", c.flag("ca"), c.ca)
		}
	}
	if c.cert != "" {
		if f.cert, err = c.readCertificate(); err != nil {
			return err
		}
	}
	c.loaded.Store(&f)
	return nil
}

func (c *Client) passphrase() (string, error) {
	if c.passphraseFile == "" {
		return os.Getenv(c.variable()), nil
	}
	text, err := os.ReadFile(c.passphraseFile)
	line, _, _ := bytes.Cut(text, []byte("\n"))
	return strings.TrimSuffix(string(line), "\r"), err
}
