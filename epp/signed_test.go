package epp_test

import (
	"strings"
	"testing"

	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/epp/domain"
	"github.com/epp2json/epp2json/epp/launch"
	"github.com/epp2json/epp2json/internal/testkit/xmllint"
)

// signedMark has what a signature covers and a careless copy loses: layout, padded text, and its own prefixes.
const signedMark = `<m:signedMark xmlns:m="urn:ietf:params:xml:ns:signedMark-1.0" id="mark1">
  <m:id> 1-2 </m:id>
	<m:issuerInfo issuerID="2"><m:org>A &amp; B&#13;</m:org> <m:email>a@example.test</m:email></m:issuerInfo>
  <m:notBefore>2030-01-01T00:00:00.000Z</m:notBefore><m:notAfter>2031-01-01T01:00:00+01:00</m:notAfter>
  <k:mark xmlns:k="urn:ietf:params:xml:ns:mark-1.0">
  </k:mark>
  <Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo>
    <CanonicalizationMethod Algorithm="urn:c"/><SignatureMethod Algorithm="urn:s"/>
    <Reference URI="#mark1"><DigestMethod Algorithm="urn:d"/><DigestValue>AAAA</DigestValue></Reference>
  </SignedInfo><SignatureValue>
AAAA
BBBB
</SignatureValue></Signature>
</m:signedMark>`

func TestSignedMarkPassesThrough(t *testing.T) {
	markOf := func(message []byte, err error) epp.Raw {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		create, err := epp.Get[launch.Create](parse(t, string(message)))
		if err != nil {
			t.Fatal(err)
		}
		return create.SignedMark[0]
	}
	read := markOf([]byte(`<epp xmlns="`+epp.Namespace+`"><command><extension><l:create xmlns:l="`+launch.Namespace+`">`+
		signedMark+`</l:create></extension></command></epp>`), nil)
	if read != signedMark {
		t.Errorf("reading changed it to %s", read)
	}

	cmd := epp.NewCommand(
		&domain.Create{Name: "a.test", AuthInfo: domain.AuthInfo{EmptyPW: true}},
		&launch.Create{Phase: launch.PhaseSunrise, SignedMark: []epp.Raw{"<?xml version='1.0'?>\n" + signedMark + "\n"}})
	for _, written := range []epp.Raw{markOf(cmd.XML()), markOf(cmd.JSON())} {
		// A line break in a message is a reference.
		if got := strings.ReplaceAll(string(written), "&#10;", "\n"); got != signedMark {
			t.Errorf("writing changed it to %s", got)
		}
		if got, want := xmllint.Canonical(t, []byte(written)), xmllint.Canonical(t, []byte(signedMark)); got != want {
			t.Errorf("what is signed became\n%s\nwant\n%s", got, want)
		}
	}
}
