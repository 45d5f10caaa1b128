package schema_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"unicode/utf16"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/schema"
)

const (
	eppStart = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0" xmlns:d="urn:ietf:params:xml:ns:domain-1.0">`

	domainName     = `<d:name>a.example</d:name>`
	domainPeriod   = `<d:period unit="y">2</d:period>`
	domainAuthInfo = `<d:authInfo><d:pw>k3y</d:pw></d:authInfo>`
)

func eppCommand(body string) string { return eppStart + "<command>" + body + "</command></epp>" }

func domainCreate(children ...string) string {
	return eppCommand("<create><d:create>" + strings.Join(children, "") + "</d:create></create>")
}

func faultsOf(t testing.TB, err error) schema.Errors {
	t.Helper()
	var faults schema.Errors
	if err != nil && (!errors.As(err, &faults) || len(faults) == 0) {
		t.Fatalf("got the error %#v, want schema.Errors", err)
	}
	return faults
}

func TestOwnMessagesAreValid(t *testing.T) {
	for _, m := range testenv.Testdata(t) {
		if err := schema.EPP().Validate(m.XML); err != nil {
			t.Errorf("%s: %v", m.Name, err)
		}
	}
	files, _ := filepath.Glob(filepath.Join(testenv.Root(), "testdata", "*.json"))
	if len(files) == 0 {
		t.Fatal("no JSON messages")
	}
	for _, file := range files {
		if err := schema.EPP().Validate(testenv.ReadFile(t, file)); err != nil {
			t.Errorf("%s: %v", file, err)
		}
	}
}

func TestFaults(t *testing.T) {
	const create = "$.epp.command.create['d:create']"
	ttl := func(records string) string {
		return `<create xmlns="urn:ietf:params:xml:ns:epp:ttl-1.0">` + records + `</create>`
	}
	tests := []struct {
		name, message string
		want          []string // code, path and a part of the text of each fault
	}{
		{"missing last", domainCreate(domainName), []string{"2003 " + create + " expected <d:authInfo>"}},
		{"missing first", domainCreate(domainPeriod, domainAuthInfo), []string{"2003 " + create + " before <d:period>; expected <d:name>"}},
		{"missing both", domainCreate(), []string{"2003 " + create + " <d:name>", "2003 " + create + " <d:authInfo>"}},
		{"missing choice", domainCreate(domainName, "<d:authInfo/>"), []string{"2003 " + create + "['d:authInfo'] expected <d:pw> or <d:ext>"}},
		{"missing object", eppCommand("<info/>"), []string{"2003 $.epp.command.info another namespace"}},
		{"missing attribute", eppCommand("<poll/>"), []string{"2003 $.epp.command.poll required attribute op"}},
		{"swapped", domainCreate(domainPeriod, domainName, domainAuthInfo), []string{"2001 " + create + "['d:period'] expected <d:name> before it"}},
		{"reversed", domainCreate(domainAuthInfo, domainPeriod, domainName), []string{"2001 " + create + "['d:period'] out of order"}},
		{"too late", domainCreate(domainName, domainAuthInfo, domainPeriod), []string{"2001 " + create + "['d:period'] expected the end of <d:create>"}},
		{"too often", domainCreate(domainName, domainName, domainName, domainAuthInfo), []string{"2001 " + create + "['d:name'][1] repeated too often"}},
		{"misspelt", domainCreate("<d:nmae>a</d:nmae>", domainAuthInfo), []string{"2001 " + create + "['d:nmae'] expected <d:name>"}},
		{"prefix left off", domainCreate("<name>a</name>", domainAuthInfo), []string{"2001 " + create + `.name not in namespace "urn:ietf:params:xml:ns:domain-1.0"`}},
		{"unknown attribute", eppCommand(`<poll op="req" id="1"/>`), []string{"2001 $.epp.command.poll['@id'] expected op or msgID"}},
		{"bad attribute", eppCommand(`<poll op="get"/>`), []string{"2005 $.epp.command.poll['@op'] ack"}},
		{"space in empty content", eppCommand(`<poll op="req"> </poll>`), []string{"2001 $.epp.command.poll empty"}},
		{"text among elements", eppCommand("a<logout/>b"), []string{"2001 $.epp.command only elements"}},
		{"elements in text", domainCreate("<d:name><b/><i/></d:name>", domainAuthInfo), []string{"2001 " + create + "['d:name'].b only text"}},
		{"several", domainCreate(`<d:name/><d:period unit="d">0</d:period><d:colour/><d:contact>x</d:contact>`), []string{
			"2003 " + create + " <d:authInfo>",
			"2005 " + create + "['d:name'] 1 to 255",
			"2004 " + create + "['d:period'] 1",
			"2005 " + create + "['d:period']['@unit'] y",
			"2001 " + create + "['d:colour'] not allowed",
			"2005 " + create + "['d:contact'] 3 to 16",
		}},
		{"a misplaced child is still checked", domainCreate(domainName, domainAuthInfo, `<d:period unit="y">two</d:period>`), []string{
			"2001 " + create + "['d:period'] out of order", "2005 " + create + "['d:period'] not valid",
		}},
		{"negative period", domainCreate(domainName, `<d:period unit="y">-1</d:period>`, domainAuthInfo), []string{"2004 " + create + "['d:period'] from 1 to 99"}},
		{"past the range of a union", ttl(`<ttl for="A">2147483648</ttl>`), []string{"2004 $.create.ttl 2147483647"}},
		{"unknown object", eppCommand(`<info><x:info xmlns:x="urn:x"/></info>`), []string{`2307 $.epp.command.info['x:info'] "urn:x"`}},
		{"unknown object in a response", eppStart + `<response><result code="1000"><msg>ok</msg></result><resData><a xmlns="urn:x"/></resData><trID><svTRID>abc</svTRID></trID></response></epp>`,
			[]string{"2307 $.epp.response.resData.a --xsd"}},
		{"unknown extension", eppCommand(`<logout/><extension><a xmlns="urn:x"><b/></a></extension>`), []string{"2103 $.epp.command.extension.a --lax"}},
		{"unknown command of a known object", eppCommand(`<info><d:inform/></info>`), []string{"2001 $.epp.command.info['d:inform'] <d:info>"}},
		{"root without namespace", `<epp><hello/></epp>`, []string{"2001 $.epp urn:ietf:params:xml:ns:epp-1.0"}},
		{"unique", ttl(`<ttl for="NS">1</ttl><ttl for="DS"/><ttl for=" NS "/>`), []string{"2001 $.create.ttl[2] @for"}},
		{"malformed", domainCreate("<d:colour>"), []string{"2001 " + create + "['d:colour'] does not match"}},

		{"undeclared prefix", eppCommand(`<info><h:info><h:name>a</h:name></h:info></info>`), []string{"2001 $.epp.command.info['h:info'] add xmlns:h"}},
		{"near prefix", `<domain:info xmlns:domain="urn:ietf:params:xml:ns:domain-1.0"><domian:name>a</domian:name></domain:info>`,
			[]string{"2001 $['domain:info']['domian:name'] write the declared prefix domain"}},
		{"extension of a pack", eppCommand(`<logout/><extension><check xmlns="urn:ietf:params:xml:ns:fee-0.6"/></extension>`), []string{"2103 $.epp.command.extension.check --with fee"}},
		{"root of a pack", `<deposit xmlns="urn:ietf:params:xml:ns:rde-1.0"/>`, []string{"2001 $.deposit --with escrow"}},
		{"undeclared prefix of an attribute", eppStart + `<hello a:b=""/></epp>`, []string{"2001 $.epp.hello['@a:b'] add xmlns:a"}},
		{"two colons", eppStart + `<hello><d:a:b/></hello></epp>`, []string{"2001 $.epp.hello['d:a:b'] qualified name"}},
		{"leading colon", eppStart + `<hello><:a/></hello></epp>`, []string{"2001 $.epp.hello[':a'] qualified name"}},
		{"digit after the colon", eppStart + `<hello><d:1/></hello></epp>`, []string{"2001 $.epp.hello['d:1'] qualified name"}},
		{"prefix unbound", eppStart + `<hello xmlns:a=""/></epp>`, []string{"2001 $.epp.hello['@xmlns:a'] empty"}},
		{"xml rebound", eppStart + `<hello xmlns:xml="urn:x"/></epp>`, []string{"2001 $.epp.hello['@xmlns:xml'] xml"}},
		{"one attribute under two prefixes", eppStart + `<hello xmlns:a="urn:x" xmlns:b="urn:x" a:n="" b:n=""/></epp>`, []string{"2001 $.epp.hello['@b:n'] twice"}},

		{"JSON", `{"epp": {"command": {"clTRID": "x", "create": {"domain:create": {"domain:contact": ["abc", {"@type": "boss", "#text": "abc"}], "domain:name": "a"}}}}}`, []string{
			"2005 $.epp.command.clTRID 3 to 64",
			`2003 $.epp.command.create['domain:create'] "domain:create" lacks a key; expected "domain:authInfo"`,
			"2005 $.epp.command.create['domain:create']['domain:contact'][1]['@type'] admin",
		}},
		{"required attribute without its @", `{"epp": {"command": {"poll": {"op": "req", "msgID": "1"}}}}`, []string{
			`2003 $.epp.command.poll.op write "@op"`, `2001 $.epp.command.poll.msgID write "@msgID"`,
		}},
		{"attribute beside children without its @", `{"epp": {"command": {"transfer": {"op": "query", "domain:transfer": {"domain:name": "a"}}}}}`,
			[]string{`2003 $.epp.command.transfer.op write "@op"`}},
		{"attribute beside text without its @", `{"host:create": {"host:name": "a", "host:addr": {"host:ip": "v4", "#text": "192.0.2.1"}}}`,
			[]string{`2001 $['host:create']['host:addr']['host:ip'] write "@ip"`}},
		{"child with an @", `{"domain:create": {"@name": "a", "domain:authInfo": {"domain:pw": "k3y"}}}`,
			[]string{`2001 $['domain:create']['@name'] write "domain:name"`}},
		{"child with an @, and another missing", `{"domain:create": {"@name": "a"}}`,
			[]string{`2003 $['domain:create'] "domain:authInfo"`, `2001 $['domain:create']['@name'] write "domain:name"`}},
		{"text under another key", `{"host:create": {"host:name": "a", "host:addr": {"value": "192.0.2.1"}}}`,
			[]string{`2001 $['host:create']['host:addr'].value expected "#text" and "@ip"`}},
		{"string for an object", `{"epp": {"command": {"poll": "req"}}}`,
			[]string{`2003 $.epp.command.poll attribute "@op"`, `2001 $.epp.command.poll expected only "@op" or "@msgID"`}},
		{"malformed JSON", `{"epp": {"hello": nul}}`, []string{"2001 $.epp.hello "}},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			faults := faultsOf(t, schema.EPP().Validate([]byte(tt.message)))
			if len(faults) != len(tt.want) {
				t.Fatalf("got %d faults, want %d:\n%v", len(faults), len(tt.want), faults)
			}
			for i, f := range faults {
				text, ok := strings.CutPrefix(tt.want[i], fmt.Sprintf("%d %s ", f.Code, f.Path))
				if !ok || !strings.Contains(f.Message, text) {
					t.Errorf("got  %d %s %s\nwant %s", f.Code, f.Path, f.Message, tt.want[i])
				}
			}
		})
	}
}

func TestZeroSetIsTheBuiltInOne(t *testing.T) {
	for _, set := range []*schema.Set{nil, {}} {
		expectVerdicts(t, set, map[string]bool{eppCommand("<logout/>"): true, "<a/>": false})
	}
}

func TestPositions(t *testing.T) {
	inUTF16 := func(s string) string {
		out := []byte{0xFF, 0xFE}
		for _, unit := range utf16.Encode([]rune(s)) {
			out = append(out, byte(unit), byte(unit>>8))
		}
		return string(out)
	}
	xml := eppStart + "\n<command>\n<!--é--><poll op='get'/></command></epp>"
	json := "{\"epp\": {\"command\":\n  {\"clTRID\": \"abc\",\n   \"poll\": {\"@op\": \"get\"}}}}"
	for message, want := range map[string]string{
		xml:           "3:15",
		inUTF16(xml):  "3:15",
		json:          "3:13",
		inUTF16(json): "3:13",
		`<?xml version="1.0" encoding="ISO-8859-1"?>` + strings.Replace(xml, "é", "\xe9", 1): "3:15",
	} {
		faults := faultsOf(t, schema.EPP().Validate([]byte(message)))
		if len(faults) != 1 || fmt.Sprintf("%d:%d", faults[0].Line, faults[0].Column) != want {
			t.Errorf("%q: got %v, want one fault at %s", message, faults, want)
		}
	}
}

func TestLax(t *testing.T) {
	const unknown = `<x:a xmlns:x="urn:x"><x:b c="d"/></x:a>`
	for message, valid := range map[string]bool{
		eppCommand("<logout/><extension>" + unknown + "</extension>"):                   true,
		eppCommand("<info>" + unknown + "</info>"):                                      true,
		eppCommand("<info>" + unknown + "</info><clTRID>x</clTRID>"):                    false,
		eppCommand("<logout/><extension>" + unknown + "<d:info/></extension>"):          false,
		eppCommand("<logout/><extension><d:inform/></extension>"):                       false,
		eppCommand(`<logout/><extension><x:a xmlns:x="urn:x"><y:b/></x:a></extension>`): false,
		domainCreate(domainName, unknown, domainAuthInfo):                               false,
		unknown: false,
	} {
		if err := schema.EPP().ValidateLax([]byte(message)); (err == nil) != valid {
			t.Errorf("%s: got %v, want valid = %v", message, err, valid)
		}
	}
}

func TestSecretsAreNotShown(t *testing.T) {
	for _, authInfo := range []string{
		`<d:pw roid="hunter2">x</d:pw>`,
		`<d:pw>a<hunter2/></d:pw>`,
		`<d:pw>a<hunter2:b/></d:pw>`,
		`<d:pw>a<b hunter2:c=""/></d:pw>`,
		`<d:pw>a<hunter2></d:pw>`,
		`hunter2`,
		`<hunter2/>`,
		`<d:ext><a xmlns="urn:hunter2"/></d:ext>`,
	} {
		faults := faultsOf(t, schema.EPP().Validate([]byte(domainCreate(domainName, "<d:authInfo>"+authInfo+"</d:authInfo>"))))
		if len(faults) == 0 {
			t.Errorf("%s is valid", authInfo)
		}
		for _, f := range faults {
			if strings.Contains(f.Message+f.Path, "hunter2") {
				t.Errorf("%s is shown: %s %s", authInfo, f.Path, f.Message)
			}
		}
	}
}

func TestFaultsAreCapped(t *testing.T) {
	for count, want := range map[int]int{99: 99, 100: 100, 101: 100, 50_000: 100} {
		message := eppCommand("<check><d:check>" + strings.Repeat("<d:name/>", count) + "</d:check></check>")
		if got := len(faultsOf(t, schema.EPP().Validate([]byte(message)))); got != want {
			t.Errorf("%d bad names gave %d faults, want %d", count, got, want)
		}
	}
}

// Quadratic work on any of these would take minutes.
func TestWideMessages(t *testing.T) {
	numbered := func(format string) string {
		var b strings.Builder
		for i := range 100_000 {
			fmt.Fprintf(&b, format, i)
		}
		return b.String()
	}
	for name, tt := range map[string]struct {
		message string
		faults  int
	}{
		"names":      {eppStart + "<hello>" + numbered("<a%d/>") + "</hello></epp>", 0},
		"attributes": {eppStart + "<hello" + numbered(` d:a%d=""`) + "/></epp>", 0},
		"prefixes":   {eppStart + "<hello" + numbered(` xmlns:p%[1]d="urn:%[1]d" p%[1]d:a=""`) + ">" + numbered("<p%d:a/>") + "</hello></epp>", 0},
		"IDs":        {eppStart + `<hello xmlns:s="http://www.w3.org/2000/09/xmldsig#">` + numbered(`<s:Object Id="i%d"/>`) + "</hello></epp>", 0},
		"disorder":   {domainCreate(domainName, domainAuthInfo, numbered("<d:contact>c-%03d</d:contact>")), 1},
		"unknown":    {eppCommand("<poll op='req'" + numbered(` a%d=""`) + "/>"), 100},
	} {
		if got := len(faultsOf(t, schema.EPP().Validate([]byte(tt.message)))); got != tt.faults {
			t.Errorf("%s: got %d faults, want %d", name, got, tt.faults)
		}
	}
}

func TestLongNamespaceIsNotCopiedForEachAttribute(t *testing.T) {
	uri := strings.Repeat("u", 1<<14)
	message := func(last string) []byte {
		return []byte(eppStart + `<hello xmlns:p="` + uri + `" xmlns:q="` + uri + `" xmlns:r="` + uri + `2">` +
			strings.Repeat(`<e p:a="" q:b="" r:a=""/>`, 1000) + last + "</hello></epp>")
	}
	valid := message("")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := schema.EPP().Validate(valid)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err != nil || used > 16<<20 {
		t.Errorf("%d bytes took %d of memory: %v", len(valid), used, err)
	}
	if err := schema.EPP().Validate(message(`<e p:a="" q:a=""/>`)); err == nil || !strings.Contains(err.Error(), "twice") {
		t.Errorf("one attribute under two prefixes: got %v", err)
	}
}

func TestConcurrentUse(t *testing.T) {
	fresh, err := schema.LoadFS(fstest.MapFS{"a.xsd": {Data: []byte(xsdOf(`<element name="a"/>`))}})
	if err != nil {
		t.Fatal(err)
	}
	messages := testenv.Testdata(t)
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			for _, m := range messages {
				if err := fresh.Validate(m.XML); err != nil {
					t.Errorf("%s: %v", m.Name, err)
				}
			}
		})
	}
	wg.Wait()
}

func BenchmarkValidate(b *testing.B) {
	messages := testenv.Testdata(b)
	if os.Getenv("EPP2JSON_SHARED") != "" {
		messages = testenv.Corpus(b)
	}
	var valid [][]byte
	size := 0
	for _, m := range messages {
		if schema.EPP().Validate(m.XML) == nil {
			valid, size = append(valid, m.XML), size+len(m.XML)
		}
	}
	b.SetBytes(int64(size))
	b.ReportAllocs()
	for b.Loop() {
		for _, message := range valid {
			if err := schema.EPP().Validate(message); err != nil {
				b.Fatal(err)
			}
		}
	}
}
