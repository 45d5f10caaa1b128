package epp_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/epp/contact"
	"github.com/epp2json/epp2json/epp/domain"
	"github.com/epp2json/epp2json/epp/fee"
	"github.com/epp2json/epp2json/epp/rgp"
	"github.com/epp2json/epp2json/epp/secdns"
	"github.com/epp2json/epp2json/schema"
)

// bare returns XML without its declarations and prefixes.
func bare(xml []byte) string {
	return regexp.MustCompile(`<\?.*?\?>| xmlns[:\w]*="[^"]*"|(</?)\w+:`).ReplaceAllString(string(xml), "$1")
}

func update(chg domain.Chg) *epp.Message {
	return epp.NewCommand(&domain.Update{Name: "a.test", Chg: chg})
}

func TestWrite(t *testing.T) {
	lateEvening := time.Date(2030, 4, 3, 23, 30, 0, 0, time.FixedZone("", -5*3600))
	for name, c := range map[string]struct {
		m    *epp.Message
		want string
	}{
		"unset is absent": {update(domain.Chg{}), "<name>a.test</name></update>"},
		"unset beside set": {update(domain.Chg{AuthInfo: domain.AuthInfoChg{Null: true}}),
			"<chg><authInfo><null/></authInfo></chg>"},
		"empty is asked for": {update(domain.Chg{EmptyRegistrant: true}), "<chg><registrant/></chg>"},
		"a value beats Empty": {update(domain.Chg{Registrant: "C-1", EmptyRegistrant: true}),
			"<chg><registrant>C-1</registrant></chg>"},
		"a list without items is unset": {
			epp.NewCommand(&domain.Update{Name: "a.test", Add: domain.AddRem{NS: domain.NS{HostObj: []string{}}}}),
			"<name>a.test</name></update>"},
		"text stays text": {update(domain.Chg{AuthInfo: domain.AuthInfoChg{PW: ` <a>&"\` + "\n"}}), `<pw> &lt;a&gt;&amp;"\&#10;</pw>`},
		"restore": {
			epp.NewCommand(domain.Update{Name: "a.test", EmptyChg: true}, rgp.Update{Restore: rgp.Restore{Op: rgp.RestoreRequest}}),
			`<chg/></update></update><extension><update><restore op="request"/>`},
		"a date is its own day": {epp.NewCommand(&domain.Renew{Name: "a.test", CurExpDate: lateEvening}),
			"<curExpDate>2030-04-03</curExpDate>"},
		"a time is in UTC": {epp.NewResponse(1000, &domain.RenData{Name: "a.test", ExDate: lateEvening}),
			"<exDate>2030-04-04T04:30:00Z</exDate>"},
		"false is written": {epp.NewResponse(1000, &domain.ChkData{CD: []domain.CD{{Name: "a.test"}}}), `<name avail="0">`},
		"false against a default": {epp.NewResponse(1000, nil, &fee.ChkData{Currency: "EUR", CD: []fee.CD{{ObjID: "a.test"}}}),
			`</result><extension><chkData><currency>EUR</currency><cd avail="0">`},
		"a decimal keeps its digits": {epp.NewResponse(1000, nil, &fee.CreData{Balance: "12345678901234567890.10"}),
			"<balance>12345678901234567890.10</balance>"},
		"nil extensions": {epp.NewCommand(&domain.Delete{Name: "a.test"}, nil, (*secdns.Create)(nil)), "</delete></command>"},
		"transfer":       {epp.NewTransfer(epp.TransferQuery, &contact.Transfer{ID: "C-1"}), `<transfer op="query"><transfer>`},
		"poll":           {epp.NewCommand(epp.Poll{Op: epp.PollAck, MsgID: "7"}), `<command><poll op="ack" msgID="7"/></command>`},
		"hello":          {epp.NewCommand(epp.Hello{}), "<epp><hello/></epp>"},
		"logout":         {&epp.Message{Verb: "logout", ClTRID: "T-1"}, "<command><logout/><clTRID>T-1</clTRID>"},
		"greeting": {&epp.Message{Greeting: &epp.Greeting{SvID: "Test", ObjURI: []string{"urn:x"}}},
			"<svcMenu><version>1.0</version><lang>en</lang><objURI>urn:x</objURI></svcMenu><dcp>"},
		"refusal": {(&epp.Error{Code: 2306, Reasons: []string{"a < b"}, SvTRID: "S-1"}).Response(),
			"<msg>Parameter value policy error</msg><extValue><value><undef/></value><reason>a &lt; b</reason></extValue></result><trID><svTRID>S-1<"},
		"extensions keep their order": {
			epp.NewCommand(&domain.Delete{Name: "a.test"},
				epp.Raw(`<x:b xmlns:x="x">1</x:b>`), epp.Raw(`<x:a xmlns:x="x"/>`), epp.Raw(`<x:b xmlns:x="y">2</x:b>`)),
			"<extension><b>1</b><a/><b>2</b></extension>"},
		"protocol extension": {epp.NewCommand(epp.Raw(`<x:command xmlns:x="x"/>`)), "<epp><extension><command/></extension></epp>"},
	} {
		t.Run(name, func(t *testing.T) {
			xml, err := c.m.XML()
			if err != nil || !strings.Contains(bare(xml), c.want) || strings.Contains(string(xml), "\n") {
				t.Errorf("got %s, %v\nwant one line with %s", bare(xml), err, c.want)
			}
		})
	}
}

func TestWithoutValidationUnsetIsStillAbsent(t *testing.T) {
	for want, m := range map[string]*epp.Message{
		"<create><name>a.test</name></create>": epp.NewCommand(&domain.Create{Name: "a.test"}),
		"<renew><name>a.test</name></renew>":   epp.NewCommand(&domain.Renew{Name: "a.test"}),
		`<postalInfo type="loc"><addr><cc>NL</cc></addr></postalInfo></create>`: epp.NewCommand(
			&contact.Create{PostalInfo: []contact.PostalInfo{{Type: contact.PostalInfoLoc, Addr: contact.Addr{CC: "NL"}}}}),
		"<keyTag>0</keyTag><alg>8</alg><digestType>0</digestType></dsData>": epp.NewCommand(
			&domain.Create{Name: "a.test"}, &secdns.Create{DSData: []secdns.DSData{{Alg: 8}}}),
	} {
		m.SkipValidation = true
		if xml, err := m.XML(); err != nil || !strings.Contains(bare(xml), want) {
			t.Errorf("got %s, %v\nwant %s", bare(xml), err, want)
		}
	}
}

type loop struct {
	Next *loop `epp:"next"`
}

func (loop) EPPName() epp.Name { return epp.Name{Space: "urn:x", Prefix: "x", Local: "create"} }

func TestWriteRefuses(t *testing.T) {
	const secret = "hunter2"
	endless := new(loop)
	endless.Next = endless
	hello, protocolExtension := epp.NewCommand(epp.Hello{}), epp.NewCommand(epp.Raw(`<x:command xmlns:x="x"/>`))
	hello.ClTRID, protocolExtension.ClTRID = "T-1", "T-1"
	withDS := func(ds secdns.DSData) *epp.Message {
		return epp.NewCommand(&domain.Delete{Name: "a.test"}, &secdns.Create{DSData: []secdns.DSData{ds}})
	}
	for want, m := range map[string]*epp.Message{
		"$.epp.command.create['domain:create']['domain:authInfo']": epp.NewCommand(&domain.Create{Name: "a.test"}),

		"domain:curExpDate":   epp.NewCommand(&domain.Renew{Name: "a.test"}),
		"secDNS:digest":       withDS(secdns.DSData{KeyTag: 1}),
		"secDNS:keyTag":       withDS(secdns.DSData{KeyTag: 70000, Digest: "00"}),
		"fee:balance":         epp.NewResponse(1000, nil, &fee.CreData{Balance: "1e3"}),
		"@code":               epp.NewResponse(1234, nil),
		"NewTransfer":         epp.NewCommand(&domain.Transfer{Name: "a.test"}),
		"no Verb":             epp.NewCommand(&domain.InfData{}),
		"no Verb, Results":    epp.NewCommand(nil),
		"hello can have":      hello,
		"has no clTRID":       protocolExtension,
		"Chg.Voice is not":    epp.NewCommand(&contact.Update{ID: "C-1", Chg: contact.Chg{VoiceX: "12"}}),
		"set EmptyRegistrant": update(domain.Chg{Registrant: " \n"}),
		"UTF-8":               update(domain.Chg{AuthInfo: domain.AuthInfoChg{PW: secret + "\xff"}}),
		"domain:pw":           update(domain.Chg{AuthInfo: domain.AuthInfoChg{PW: secret + "\x00"}}),
		"not well-formed":     update(domain.Chg{AuthInfo: domain.AuthInfoChg{Ext: "</raw><raw>"}}),
		"more than 256 deep":  epp.NewCommand(endless),
		"$.epp.command.login": epp.NewCommand(&epp.Login{ClID: "abc", PW: strings.Repeat(secret, 9)}),
	} {
		xml, err := m.XML()
		if err == nil || xml != nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), secret) {
			t.Errorf("got %s, %v\nwant an error with %s", xml, err, want)
		}
		if json, err := m.JSON(); err == nil {
			t.Errorf("got %s, want an error with %s", json, want)
		}
	}
	_, err := epp.NewCommand(&domain.Check{}).XML()
	if e, ok := errors.AsType[*schema.Error](err); !ok || e.Code != 2003 || e.Line != 0 {
		t.Errorf("got %#v, want a fault with the code 2003 and no position", e)
	}
}

// An own is an element of a namespace that has a set of schemas to itself.
type own struct {
	Value string `epp:"#text"`
	space string
}

func (o own) EPPName() epp.Name {
	return epp.Name{Space: o.space, Prefix: "o", Local: "n", Schema: func() (*schema.Set, error) {
		return schema.LoadFS(fstest.MapFS{"o.xsd": {Data: []byte(
			`<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="` + o.space + `"><element name="n" type="int"/></schema>`)}})
	}}
}

func TestEachElementIsValidatedByItsOwnSchemas(t *testing.T) {
	for values, valid := range map[[2]string]bool{{"1", "2"}: true, {"x", "2"}: false, {"1", "x"}: false} {
		xml, err := epp.NewCommand(&domain.Delete{Name: "a.test"}, own{values[0], "urn:a"}, own{values[1], "urn:b"}).XML()
		if (err == nil) != valid || valid && !strings.Contains(bare(xml), "<n>1</n><n>2</n>") {
			t.Errorf("%v: got %s, %v", values, xml, err)
		}
	}
}
