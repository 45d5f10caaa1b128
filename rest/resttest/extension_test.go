package resttest_test

import (
	"testing"

	"github.com/epp2json/epp2json/rest/resttest"
)

const (
	secDNSURI = "urn:ietf:params:xml:ns:secDNS-1.1"
	feeURI    = "urn:ietf:params:xml:ns:epp:fee-1.0"
)

func extension(uri, name, content string) string {
	return `<extension><` + name + ` xmlns="` + uri + `">` + content + `</` + name + `></extension>`
}

func TestDNSSEC(t *testing.T) {
	s := newSandbox(t, resttest.Options{Extensions: []string{secDNSURI}})
	ds := func(tag, digest string) string {
		return "<dsData><keyTag>" + tag + "</keyTag><alg>13</alg><digestType>2</digestType><digest>" + digest + "</digest></dsData>"
	}
	const key = "<keyData><flags>257</flags><protocol>3</protocol><alg>13</alg><pubKey>AQID</pubKey></keyData>"
	create := func(content string) string {
		return domain("create", "a.example", pw("secret")) + extension(secDNSURI, "create", content)
	}
	update := func(more, content string) string {
		return domain("update", "a.example", more) + extension(secDNSURI, "update", content)
	}
	info := domain("info", "a.example", "")

	s.want(2306, "a", create(ds("1", "ab")+ds("1", "AB")))
	s.want(1000, "a", create("<maxSigLife>600</maxSigLife>"+ds("1", "ab")+ds("2", "cd")))
	s.want(1000, "b", info, "maxSigLife>600<", "digest>ab<", "digest>cd<")

	s.want(2201, "b", update("", "<rem><all>true</all></rem>"))
	s.want(2306, "a", update("", "<add>"+key+"</add>"), "both")
	s.want(2306, "a", update(status("add", "clientHold"), "<rem>"+ds("2", "cd")+ds("1", "ff")+"</rem>"))
	s.want(1000, "a", update("", "<rem><all>false</all></rem>"))
	s.want(1000, "a", info, "digest>ab<", "digest>cd<", "!clientHold")

	s.want(1000, "a", update("", "<rem>"+ds("01", "AB")+"</rem><add>"+ds("3", "ef")+"</add><chg><maxSigLife>60</maxSigLife></chg>"))
	s.want(1000, "a", info, "maxSigLife>60<", "!digest>ab<", "digest>cd<", "digest>ef<")
	s.want(1000, "a", update("", "<rem><all>1</all></rem><add>"+key+"</add>"))
	s.want(1000, "a", info, "pubKey>AQID<", "!dsData")
	s.want(1000, "a", update("", "<rem>"+key+"</rem>"))
	s.want(1000, "a", info, "!<extension>")
}

func TestFees(t *testing.T) {
	s := newSandbox(t, resttest.Options{Extensions: []string{feeURI}})
	check := func(name, content string) string {
		return domain("check", name, "") + extension(feeURI, "check", content)
	}
	s.want(1000, "a", domain("check", "a.example", ""), "!<extension>")
	s.want(1000, "a", check("a.example", `<command name="create"/><command name="renew"><period unit="m">18</period></command>`),
		"currency>USD<", "objID>a.example<", `unit="y">1<`, "fee>12.00<", "fee>18.00<")
	s.want(1000, "a", check("a.example", `<currency>USD</currency><command name="restore"/>`), "fee>40.00<", "!period")
	s.want(1000, "a", check("a.example", `<command name="delete"/>`), `<fee:cd avail="1"`, "!<fee:fee")
	s.want(1000, "a", check("-a.example", `<command name="create"/>`), `<fee:cd avail="0"`)
	s.want(1000, "a", check("a.example", `<command name="create"><period unit="y">11</period></command>`), `<fee:cd avail="0"`)
	s.want(2004, "a", check("a.example", `<currency>EUR</currency><command name="create"/>`))
}
