package bearer

import (
	"net/url"
	"testing"
)

func TestKeysTravelOverTLSOrLoopback(t *testing.T) {
	for address, want := range map[string]bool{
		"https://issuer.example/keys":   true,
		"http://127.0.0.1:9000/keys":    true,
		"http://[::1]/keys":             true,
		"http://localhost/keys":         true,
		"http://issuer.example/keys":    false,
		"http://localhost.example/keys": false,
		"ftp://127.0.0.1/keys":          false,
	} {
		u, _ := url.Parse(address)
		if err := checkTransport(u); (err == nil) != want {
			t.Errorf("%s: %v", address, err)
		}
	}
}
