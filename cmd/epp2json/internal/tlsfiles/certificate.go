package tlsfiles

import (
	"bytes"
	"crypto"
	"crypto/tls"
	"crypto/x509"
	"encoding/asn1"
	"encoding/pem"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/youmark/pkcs8"
	"software.sslmate.com/src/go-pkcs12"
)

var (
	errPassphrase = errors.New("the passphrase is wrong")
	errNoKey      = errors.New("there is no private key in PEM")
)

// readCertificate puts any fault in the terms of the flags.
func (c *Client) readCertificate() (tls.Certificate, error) {
	passphrase, err := c.passphrase()
	if err != nil {
		return tls.Certificate{}, fmt.Errorf("%s: %w", c.flag("passphrase-file"), err)
	}
	flags := c.flag("cert")
	if c.key != "" {
		flags += " and " + c.flag("key")
	}
	cert, err := load(c.cert, c.key, passphrase)
	switch {
	case err == nil:
		return cert, nil
	case errors.Is(err, errPassphrase) && passphrase == "":
		return cert, fmt.Errorf("%s: the key is encrypted; put its passphrase in $%s, or name a file with %s", flags, c.variable(), c.flag("passphrase-file"))
	case errors.Is(err, errNoKey) && c.key == "":
		return cert, fmt.Errorf("%s holds no private key, so %s and %s go together", c.cert, c.flag("cert"), c.flag("key"))
	}
	return cert, fmt.Errorf("%s: %w", flags, err)
}

// load reads a certificate chain and its key. Without a keyFile, both are in certFile.
func load(certFile, keyFile, passphrase string) (_ tls.Certificate, err error) {
	certs, err := os.ReadFile(certFile)
	key := certs
	if err == nil && keyFile != "" {
		key, err = os.ReadFile(keyFile)
	}
	if err != nil {
		return tls.Certificate{}, err
	}
	if keyFile == "" && !bytes.Contains(certs, []byte("-----BEGIN ")) {
		return fromPKCS12(certs, passphrase)
	}
	if key, err = decryptKey(key, passphrase); err != nil {
		return tls.Certificate{}, err
	}
	return tls.X509KeyPair(certs, key)
}

// decryptKey returns the first private key in a PEM file, as PEM without encryption.
func decryptKey(file []byte, passphrase string) (_ []byte, err error) {
	block, rest := pem.Decode(file)
	for block != nil && !strings.HasSuffix(block.Type, "PRIVATE KEY") {
		block, rest = pem.Decode(rest)
	}
	switch {
	case block == nil:
		return nil, errNoKey
	case block.Type == "ENCRYPTED PRIVATE KEY":
		block.Bytes, err = decryptPKCS8(block.Bytes, passphrase)
	case block.Headers["DEK-Info"] != "":
		block.Bytes, err = decryptDEK(block, passphrase)
	}
	return pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: block.Bytes}), err
}

func decryptDEK(block *pem.Block, passphrase string) ([]byte, error) {
	//lint:ignore SA1019 OpenSSL 1 wrote such keys. Their weakness needs an attacker who can submit files.
	der, err := x509.DecryptPEMBlock(block, []byte(passphrase))
	if err != nil && !errors.Is(err, x509.IncorrectPasswordError) {
		return nil, err
	}
	// One wrong passphrase in 256 passes the check of the padding. Every kind of key starts with its version.
	if _, err := asn1.Unmarshal(der, new(struct{ Version int })); err != nil {
		return nil, errPassphrase
	}
	return der, nil
}

func decryptPKCS8(der []byte, passphrase string) (_ []byte, err error) {
	if passphrase == "" {
		return nil, errPassphrase
	}
	// The library panics on a ciphertext or IV of the wrong length, which must not end a server that reloads.
	defer func() {
		if recover() != nil {
			err = errors.New("the encrypted key is damaged")
		}
	}()
	key, err := pkcs8.ParsePKCS8PrivateKey(der, []byte(passphrase))
	switch {
	case err == nil:
		return x509.MarshalPKCS8PrivateKey(key)
	case strings.Contains(err.Error(), "incorrect password"):
		return nil, errPassphrase
	}
	return nil, fmt.Errorf("%w; encrypt the key again with: openssl pkey -aes256 -in FILE -out NEW", err)
}

func fromPKCS12(file []byte, passphrase string) (cert tls.Certificate, _ error) {
	key, first, others, err := pkcs12.DecodeChain(file, passphrase)
	switch {
	case errors.Is(err, pkcs12.ErrIncorrectPassword):
		return cert, errPassphrase
	case err != nil && strings.Contains(err.Error(), "asn1:"): // whose details help nobody
		return cert, errors.New("the file is neither PEM nor PKCS#12 in DER")
	case err != nil:
		return cert, err
	}
	// Some tools store the authority first, and TLS wants the key's own certificate there.
	chain := append([]*x509.Certificate{first}, others...)
	own := slices.IndexFunc(chain, func(c *x509.Certificate) bool { return belongTogether(c, key) })
	if own < 0 {
		return cert, errors.New("no certificate in the file belongs to its key")
	}
	chain[0], chain[own] = chain[own], chain[0]
	for _, c := range chain {
		cert.Certificate = append(cert.Certificate, c.Raw)
	}
	cert.PrivateKey = key
	return cert, nil
}

func belongTogether(cert *x509.Certificate, key crypto.PrivateKey) bool {
	signer, canSign := key.(crypto.Signer)
	public, canCompare := cert.PublicKey.(interface{ Equal(crypto.PublicKey) bool })
	return canSign && canCompare && public.Equal(signer.Public())
}
