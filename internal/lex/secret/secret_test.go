package secret_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

func TestNames(t *testing.T) {
	const secrets = `pw domain:pw newPW allocationToken authInfo x:domain_password authorization_key authkey authCode otp
		token dkhm:orderconfirmationToken launch:code codeMark/code l:codeMark/l:code @password @x:api-key PASSWORD2
		userpassword old_pwd adminPass transferSecret x:pin PIN eppCode udai passwordHash token_value pwNew password_confirmation`
	const others = `secDNS:pubKey keyData keyTag key fury:key launch:claimKey authInfoExDate passwordExpiry bypass BYPASS
		passport secretary code result/@code codeMark/@code x:code @xmlns:allocationToken @xmlns:pin spin 2 #text pw:name
		value extValue ds:KeyValue renew hold threshold`
	for want, list := range map[bool]string{true: secrets, false: others} {
		for path := range strings.FieldsSeq(list) {
			parent, name, hasParent := strings.Cut(path, "/")
			if !hasParent {
				parent, name = "", path
			}
			if got := (secret.Names{"pin"}).Has([]byte(parent), []byte(name)); got != want {
				t.Errorf("%s: got %v", path, got)
			}
		}
	}
}

func TestEchoes(t *testing.T) {
	long := strings.Repeat("é", 40)
	var e secret.Echoes
	for _, text := range []string{"\n  hunter22 ", "hunter2", "4711", "abc", "true", long} {
		e.Add([]byte(text))
	}
	for text, want := range map[string]string{
		"Too weak: hunter22":      "Too weak: REDACTED",
		"xhunter2hunter22y":       "xREDACTEDREDACTEDy",
		"hunter":                  "hunter",
		"PIN 4711, not 47110":     "PIN REDACTED, not 47110",
		"abc is true":             "abc is true",
		long[:36] + "è...":        "REDACTEDè...",
		long[:30] + " is no echo": long[:30] + " is no echo",
	} {
		if got := e.Replace(text); got != want {
			t.Errorf("%q: got %q", text, got)
		}
	}
	if e.Reset(); e.Replace("hunter22") != "hunter22" {
		t.Error("a secret outlives Reset")
	}
}

func TestManyEchoes(t *testing.T) {
	const count = 20_000
	var e secret.Echoes
	var text strings.Builder
	for i := range count {
		e.Add(fmt.Appendf(nil, "s3cr3t-%d", i))
		fmt.Fprintf(&text, "s3cr3t-%d ", i)
	}
	if e.Replace(text.String()) != strings.Repeat("REDACTED ", count) {
		t.Error("an echo is left")
	}
}

func TestScannersFindSecrets(t *testing.T) {
	const text, want = "one&1 two-22 three3 four-4 public", "REDACTED REDACTED REDACTED REDACTED public"
	var fromXML, fromJSON secret.Echoes
	xmlscan.FindSecrets(&fromXML, []byte(`<a token="two-22"><authInfo r="public"><b>one&amp;1</b></authInfo>
		<codeMark><code>three3</code></codeMark><c>public</c><pin>four-4</pin><cut`), secret.Names{"pin"})
	jsonscan.FindSecrets(&fromJSON, []byte(`{"a":{"@token":"two-22","authInfo":{"@r":"public","b":["one\u00261"],"#order":["public"]},
		"codeMark":[{"code":"three3"}],"c":"public","pin":{"#text":"four-4"},"cut`), secret.Names{"pin"})
	if x, j := fromXML.Replace(text), fromJSON.Replace(text); x != want || j != want {
		t.Errorf("from XML %q, from JSON %q", x, j)
	}
}
