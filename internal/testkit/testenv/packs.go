package testenv

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const commonURI = "urn:ietf:params:xml:ns:rdeDnrdCommon-1.0"

// escrowCorrections turn the shared escrow XSDs, which follow earlier drafts, into what RFCs 8909 and 9022 say.
var escrowCorrections = []struct{ files, pattern, replacement string }{
	{"rde", `name="contents"`, `$0 minOccurs="0"`},
	{"rde", `<sequence maxOccurs="unbounded"`, `$0 minOccurs="0"`},
	{"rde", `(?s)<complexType name="rrType">.*?</complexType>`, ``},
	{"rde-domain rde-host rde-contact", `"rde:rrType"`, `"common:rrType" xmlns:common="` + commonURI + `"`},
	{"rde-domain rde-host rde-contact", `<annotation>`, `<import namespace="` + commonURI + `"/>$0`},
	{"rde-domain rde-host rde-contact", `name="crRr"`, `$0 minOccurs="0"`},
	{"rde-host rde-contact rde-nndn", `name="crDate"`, `$0 minOccurs="0"`},
	{"rde-registrar", `name="(status|postalInfo|email|crDate)"`, `$0 minOccurs="0"`},
	{"rde-header", `<element name="tld"[^>]*>`, `<choice>$0<element name="registrar" type="positiveInteger"/>
		<element name="ppsp" type="token"/><element name="reseller" type="token"/></choice>`},
	{"rde-header", `</sequence>`, `<element name="contentTag" type="token" minOccurs="0"/>$0`},
	{"rde-header", `<attribute name="uri"[^>]*>`, `<attribute name="uri" type="anyURI" use="required"/>
		<attribute name="rcdn" type="eppcom:labelType"/><attribute name="registrarId" type="positiveInteger"/>`},
	{"../all", `<import namespace="urn:ietf:params:xml:ns:rde-1.0"`, `<import namespace="` + commonURI + `" schemaLocation="escrow/common.xsd"/>$0`},
}

const commonXSD = `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:e="urn:ietf:params:xml:ns:eppcom-1.0"
	xmlns:rdeDnrdCommon="` + commonURI + `" targetNamespace="` + commonURI + `"><import namespace="urn:ietf:params:xml:ns:eppcom-1.0"/>
	<complexType name="rrType"><simpleContent><extension base="e:clIDType"><attribute name="client" type="e:clIDType"/></extension></simpleContent></complexType>
</schema>`

// Packs returns a folder with the XSDs of the packs and of the IETF. Its packs/all.xsd imports them all.
func Packs(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	must(os.CopyFS(filepath.Join(dir, "packs"), os.DirFS(Shared(t, "packs"))))
	must(os.CopyFS(filepath.Join(dir, "xsd", "ietf"), os.DirFS(Shared(t, "xsd", "ietf"))))
	escrow := filepath.Join(dir, "packs", "escrow")
	must(os.WriteFile(filepath.Join(escrow, "common.xsd"), []byte(commonXSD), 0o600))
	for _, c := range escrowCorrections {
		for name := range strings.FieldsSeq(c.files) {
			path, pattern := filepath.Join(escrow, name+".xsd"), regexp.MustCompile(c.pattern)
			xsd := ReadFile(t, path)
			if !pattern.Match(xsd) {
				t.Fatalf("%s has no %s", path, pattern)
			}
			must(os.WriteFile(path, pattern.ReplaceAll(xsd, []byte(c.replacement)), 0o600))
		}
	}
	return dir
}
