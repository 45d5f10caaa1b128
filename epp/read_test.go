package epp_test

import (
	"errors"
	"math/big"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/epp/domain"
	"github.com/epp2json/epp2json/epp/fee"
	"github.com/epp2json/epp2json/epp/secdns"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/schema"
)

func parse(t testing.TB, xml string) *epp.Message {
	t.Helper()
	m, err := epp.Parse([]byte(xml))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func reply(content string) string {
	return `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0" xmlns:d="` + domain.Namespace + `" xmlns:s="` + secdns.Namespace + `" xmlns:f="` +
		fee.Namespace + `"><response><result code="1000"><msg>ok</msg></result>` + content + `<trID><svTRID>S-1</svTRID></trID></response></epp>`
}

func info(content string) string {
	return reply("<resData><d:infData>" + content + "</d:infData></resData>")
}

// expect wants a value, and an error that holds the fault, or none if that is empty.
func expect[T epp.Element](t *testing.T, xml string, want T, fault string) {
	t.Helper()
	got, err := epp.Get[T](parse(t, xml))
	if diff := cmp.Diff(&want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", xml, diff)
	}
	if m := parse(t, xml); fault == "" && m.Verb == "" {
		alone, _ := epp.Get[T](&epp.Message{Objects: m.Objects, Extensions: m.Extensions})
		if diff := cmp.Diff(&want, alone); diff != "" {
			t.Errorf("%s, cut out of its message (-want +got):\n%s", xml, diff)
		}
	}
	if _, isFault := errors.AsType[schema.Errors](err); fault == "" && err != nil || fault != "" && !(isFault && strings.Contains(err.Error(), fault)) {
		t.Errorf("%s: got the error %v, want %q", xml, err, fault)
	}
}

func TestXMLAndJSONGiveTheSameValue(t *testing.T) {
	xml := testenv.ReadFile(t, "../testdata/domain-info-response.xml")
	json, err := convert.ToJSON(xml)
	if err != nil {
		t.Fatal(err)
	}
	for _, message := range [][]byte{xml, json} {
		expect(t, string(message), domain.InfData{
			Name: "bakery.example", ROID: "D5510-EXAMPLE", Registrant: "C-00120",
			Status: []domain.Status{
				{S: domain.StatusClientHold, Text: "Unpaid invoice", Lang: "en"}, {S: domain.StatusClientTransferProhibited}},
			Contact: []domain.Contact{{ID: "C-00120", Type: domain.ContactAdmin}, {ID: "C-00345", Type: domain.ContactTech}},
			NS:      domain.NS{HostObj: []string{"ns1.bakery.example", "ns2.hosting.example"}}, Host: []string{"ns1.bakery.example"},
			ClID: "registrar-a", CrID: "registrar-a", UpID: "registrar-a", AuthInfo: domain.AuthInfo{PW: "dummy&auth-7"},
			CrDate: time.Date(2026, 3, 9, 8, 15, 0, 0, time.UTC),
			UpDate: time.Date(2026, 5, 21, 13, 2, 47, 0, time.UTC),
			ExDate: time.Date(2028, 3, 9, 8, 15, 0, 0, time.UTC),
		}, "")
	}
}

func TestReadingIsTolerant(t *testing.T) {
	for content, want := range map[string]domain.InfData{
		"<d:clID>r</d:clID><d:odd>1</d:odd><d:name> a\n</d:name>":    {Name: "a", ClID: "r"},
		"<name>a</name><domain:clID>r</domain:clID>":                 {Name: "a", ClID: "r"},
		"<f:name>other</f:name><d:name>a</d:name><d:name>a</d:name>": {Name: "a"},
		`<d:status s="frozen"/><d:exDate/>`:                          {Status: []domain.Status{{S: "frozen"}}},
		"<d:authInfo><d:pw> a  b </d:pw></d:authInfo>":               {AuthInfo: domain.AuthInfo{PW: " a  b "}},
		"<d:authInfo><d:pw/></d:authInfo>":                           {AuthInfo: domain.AuthInfo{EmptyPW: true}},
		"<d:status>\n  wrapped\n</d:status>":                         {Status: []domain.Status{{Text: "wrapped"}}},
		"<d:ns><d:hostAttr><d:hostAddr>1</d:hostAddr></d:hostAttr></d:ns>": {
			NS: domain.NS{HostAttr: []domain.HostAttr{{HostAddr: []domain.HostAddr{{Value: "1", IP: domain.IPv4}}}}}},
	} {
		expect(t, info(content), want, "")
	}
	expect(t, reply("<resData><domain:renData><domain:name>a</domain:name></domain:renData></resData>"), domain.RenData{Name: "a"}, "")
	expect(t, reply("<extension><f:chkData><f:cd/></f:chkData></extension>"), fee.ChkData{CD: []fee.CD{{Avail: true}}}, "")
	expect(t, `<epp xmlns="urn:own"><command><poll op="ack" msgID="1"/></command></epp>`, epp.Poll{Op: epp.PollAck, MsgID: "1"}, "")

	for text, want := range map[string]string{
		"2030-04-03T22:00:00": "2030-04-03T22:00:00Z", "2030-04-03 22:00:00.5": "2030-04-03T22:00:00.5Z",
		"2030-04-03T22:00:00+0130": "2030-04-03T20:30:00Z", "2030-04-03T22:00:00-01": "2030-04-03T23:00:00Z",
		"2030-04-03": "2030-04-03T00:00:00Z", "2030-04-03T24:00:00Z": "2030-04-04T00:00:00Z",
		"2030-04-03T22:00+02:00": "2030-04-03T20:00:00Z", "2030-04-03 22:00:00 GMT": "2030-04-03T22:00:00Z",
	} {
		instant, _ := time.Parse(time.RFC3339, want)
		expect(t, info("<d:exDate>"+text+"</d:exDate>"), domain.InfData{ExDate: instant}, "")
	}
}

func TestReadingIsNeverSilentlyWrong(t *testing.T) {
	for _, text := range []string{"03/04/2030", "2030-02-30T00:00:00Z", "2030-04-03T22:00:00 CET", "2030-04-03T24:00:00.5Z"} {
		expect(t, info("<d:name>a</d:name>\n<d:exDate>"+text+"</d:exDate>"), domain.InfData{Name: "a"},
			"2:1: $.epp.response.resData['d:infData']['d:exDate']: expected a date")
	}
	expect(t, info("<d:name>a</d:name><d:name>b</d:name>"), domain.InfData{Name: "a"}, "only one name")
	expect(t, info("<d:name>a<b/>c</d:name>"), domain.InfData{}, "expected text")
	for _, content := range []string{"<d:authInfo>secret</d:authInfo>", "<d:ns>ns1.example</d:ns>"} {
		expect(t, info("<d:name>a</d:name>"+content), domain.InfData{Name: "a"}, "and no text")
	}
	expect(t, info(`<d:ns xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="d:more"><d:hostObj>a</d:hostObj><d:ttl>5</d:ttl></d:ns>`),
		domain.InfData{NS: domain.NS{HostObj: []string{"a"}}}, "no field for ttl")
	expect(t, reply("<resData><d:chkData><d:cd/></d:chkData></resData>"), domain.ChkData{CD: []domain.CD{{}}}, "name is missing")
	for attribute, fault := range map[string]string{"": "avail is missing", `avail="yes"`: "expected true"} {
		expect(t, reply("<resData><d:chkData><d:cd><d:name "+attribute+">a</d:name></d:cd></d:chkData></resData>"),
			domain.ChkData{CD: []domain.CD{{Name: "a"}}}, fault)
	}
	for keyTag, fault := range map[string]string{
		"": "keyTag is missing", "<s:keyTag/>": "whole number", "<s:keyTag>99999999999999999999</s:keyTag>": "whole number",
	} {
		expect(t, reply("<extension><s:infData><s:dsData>"+keyTag+"<s:alg>8</s:alg><s:digestType>0</s:digestType></s:dsData></s:infData></extension>"),
			secdns.InfData{DSData: []secdns.DSData{{Alg: 8}}}, fault)
	}
	for _, amount := range []string{"1,50", "1e3", "1.2.3", "-", "1-2"} {
		expect(t, reply("<extension><f:creData><f:balance>"+amount+"</f:balance></f:creData></extension>"), fee.CreData{}, "decimal")
	}
	expect(t, `{"epp":{"response":{"result":{"@code":1000},"extension":{"fee:creData":{"fee:balance":"x"}}}}}`, fee.CreData{},
		"epp: $.epp.response.extension['fee:creData']['fee:balance']: expected a decimal")
}

func TestParse(t *testing.T) {
	for _, input := range []string{"", "<epp>", `{"epp":`, "<html/>", "<epp/>", "<!DOCTYPE epp><epp><hello/></epp>"} {
		if m, err := epp.Parse([]byte(input)); m != nil || !errors.As(err, new(*schema.Error)) {
			t.Errorf("%q: got %v, %v", input, m, err)
		}
	}
	for _, input := range []string{
		"<epp><response/></epp>", `<epp><response><result code="1"/></response></epp>`, reply(`<msgQ count="many" id="1"/>`),
	} {
		if m, err := epp.Parse([]byte(input)); m == nil || err == nil {
			t.Errorf("%q: got %v, %v; want both", input, m, err)
		}
	}

	data := []byte(reply(`<msgQ count="2" id="007"><msg>Low: <f:balance>5</f:balance> left</msg></msgQ><resData><d:renData><d:name>a</d:name><d:odd/></d:renData></resData>`))
	m, _ := epp.Parse(data)
	clear(data)
	want := &epp.MsgQ{Count: 2, ID: "007", Msg: "Low: ", MsgXML: `<f:balance xmlns:f="` + fee.Namespace + `">5</f:balance> left`}
	if diff := cmp.Diff(want, m.MsgQ); diff != "" {
		t.Error(diff)
	}
	if want := epp.Raw(`<d:renData xmlns:d="` + domain.Namespace + `"><d:name>a</d:name><d:odd/></d:renData>`); m.Objects[0] != want {
		t.Errorf("got %s, want %s", m.Objects[0], want)
	}
	if got, err := epp.Get[domain.RenData](m); err != nil || got.Name != "a" {
		t.Errorf("after the input was cleared: %v, %v", got, err)
	}
}

func TestALongNamespaceIsNotRepeatedWithoutEnd(t *testing.T) {
	for length, fits := range map[int]bool{100: true, 10_000: false} {
		m, err := epp.Parse([]byte(`<epp xmlns="` + strings.Repeat("x", length) + `"><extension>` + strings.Repeat("<a/>", 5000) + "</extension></epp>"))
		if (m != nil) != fits || (err == nil) != fits {
			t.Errorf("%d bytes: %v", length, err)
		}
	}
}

func TestMessagesDoNotShareTheirTrees(t *testing.T) {
	names := []string{"a", "bb", "ccc", "dddd"}
	var messages []*epp.Message
	for i, name := range names {
		messages = append(messages, parse(t, "\uFEFF"+strings.Repeat("<!---->", i)+info("<d:name>"+name+"</d:name>")))
	}
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			for i := range 200 {
				if got, err := epp.Get[domain.InfData](messages[i%4]); err != nil || got.Name != names[i%4] {
					t.Errorf("got %v, %v; want %s", got, err, names[i%4])
				}
				epp.Parse([]byte("<epp><malformed></epp>"))
			}
		})
	}
	readers.Wait()
}

func TestGet(t *testing.T) {
	check := &domain.Check{Name: []string{"a"}}
	if got, err := epp.Get[domain.Check](epp.NewCommand(check)); got != check || err != nil {
		t.Errorf("got %v, %v; want the value that was given", got, err)
	}
	if _, err := epp.Get[*domain.Check](epp.NewCommand(check)); err == nil {
		t.Error("a pointer type was taken")
	}
	other := parse(t, reply(`<resData><domain:infData xmlns:domain="urn:own"/></resData>`))
	if got, err := epp.Get[domain.InfData](other); got != nil || !errors.Is(err, epp.ErrAbsent) || !strings.Contains(err.Error(), "urn:own") {
		t.Errorf("got %v, %v", got, err)
	}
	if err := other.Objects[0].(epp.Raw).Decode(new(domain.InfData)); !errors.Is(err, epp.ErrAbsent) {
		t.Errorf("Decode gave %v", err)
	}
}

func TestErr(t *testing.T) {
	if err := parse(t, reply("")).Err(); err != nil {
		t.Errorf("a success gave %v", err)
	}
	m := parse(t, `<epp><response><result code="1000"/><result code="2000"><msg>First</msg><extValue><value><pw>secret</pw></value>
		<reason>Why</reason></extValue><extValue><reason/></extValue></result><result code="2004"/>
		<result code="2005"><msg>Second</msg></result><trID><svTRID>S-1</svTRID></trID></response></epp>`)
	if got, want := m.Err().Error(), "epp: 2000 First: Why; Second (svTRID S-1)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDecimalIsExact(t *testing.T) {
	if sum := new(big.Rat).Add(epp.Decimal("0.1").Rat(), epp.Decimal("+.20").Rat()); sum.Cmp(big.NewRat(3, 10)) != 0 {
		t.Errorf("got %v", sum)
	}
	if got := epp.Decimal("010.").Rat(); got.Cmp(big.NewRat(10, 1)) != 0 {
		t.Errorf("got %v", got)
	}
	for _, d := range []epp.Decimal{"", "1/3", "1e3", "0x10"} {
		if got := d.Rat(); got != nil {
			t.Errorf("%q gave %v", d, got)
		}
	}
}
