package schema_test

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/schema"
)

type files map[string]string

func (f files) load(paths ...string) (*schema.Set, error) {
	return schema.LoadFS(f.fs(), paths...)
}

func (f files) mustLoad(t *testing.T, paths ...string) *schema.Set {
	t.Helper()
	set, err := f.load(paths...)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func xsdFor(uri, body string) string { return strings.Replace(xsdOf(body), "urn:t", uri, 2) }

func expectVerdicts(t *testing.T, set *schema.Set, verdicts map[string]bool) {
	t.Helper()
	for message, valid := range verdicts {
		if err := set.Validate([]byte(message)); (err == nil) != valid {
			t.Errorf("%s: got %v, want valid = %v", message, err, valid)
		}
	}
}

func TestLoadErrors(t *testing.T) {
	repeated := func(n int, format string) (text string) {
		for i := range n {
			text += fmt.Sprintf(format, i, i+1)
		}
		return text
	}
	derived := func(content, method, base, body string) string {
		return fmt.Sprintf(`<complexType name="d"><%s><%s base="%s">%s</%[2]s></%[1]s></complexType>`, content, method, base, body)
	}
	const one = `<sequence><element name="a"/></sequence>`
	for _, tt := range []struct{ body, want string }{
		{`<redefine schemaLocation="b.xsd"/>`, "<redefine> is not supported"},
		{`<notation name="n" public="p"/>`, "<notation> is not supported"},
		{rootOf(`<assert test="@a"/>`), "<assert> is not supported"},
		{`<element name="a"><alternative type="int"/></element>`, "<alternative> is not supported"},
		{`<simpleType name="s"><restriction base="date"><explicitTimezone value="required"/></restriction></simpleType>`, "<explicitTimezone> is not supported"},
		{rootOf(`<sequence><any notNamespace="urn:o"/></sequence>`), "notNamespace is not supported"},
		{`<t:element name="a"/>`, "<{urn:t}element> is not supported"},
		{`<element name="a" minOccurs="0"/>`, "minOccurs is not supported"},
		{`<element name="a"><unique name="u"><selector xpath="a[1]"/><field xpath="."/></unique></element>`, `"a[1]" is not supported`},
		{`<simpleType name="s"><restriction base="QName"><enumeration value="t:a"/></restriction></simpleType>`, "QName is not supported"},
		{rootOf(`<all>` + repeated(65, `<element name="a%d-%d"/>`) + `</all>`), "more than 64 elements"},
		{rootOf(`<group ref="t:g0"/>`) + repeated(40, `<group name="g%d"><choice><group ref="t:g%[2]d"/><group ref="t:g%[2]d"/></choice></group>`) + `<group name="g40">` + one + `</group>`, "so many particles"},

		{`<element name="a">`, "does not match"},
		{`<element/>`, "needs a name"},
		{`<element name="a"/><element name="a"/>`, "element a is declared twice"},
		{`<element name="a" type="t:b"/>`, "type {urn:t}b is not declared"},
		{`<element name="a" type="integr"/>`, "type integr is not declared"},
		{`<element name="a" type="u:b"/>`, "prefix of u:b"},
		{`<import namespace="urn:o" schemaLocation="https://example.net/o.xsd"/><element name="a" xmlns:o="urn:o" type="o:b"/>`, `no schema for its namespace "urn:o"`},
		{`<include schemaLocation="gone.xsd"/>`, `"gone.xsd" is not there`},
		{`<element name="a" type="int"><complexType/></element>`, "both type and"},
		{`<element name="a" type="int" default="x"/>`, `"x" of a is not valid`},
		{`<element name="a" nillable="yes"/>`, "nillable"},
		{`<element name="a" substitutionGroup="t:b"/><element name="b" substitutionGroup="t:a"/>`, "its own substitution group"},
		{`<element name="a" type="int"/><element name="b" type="date" substitutionGroup="t:a"/>`, "does not derive"},
		{`<element name="a" type="int" final="#all"/><element name="b" type="byte" substitutionGroup="t:a"/>`, "is final"},
		{`<element name="a"><keyref name="f" refer="t:k"><selector xpath="."/><field xpath="."/></keyref></element>`, "no key"},
		{rootOf(`<sequence minOccurs="2"/>`), "greater than maxOccurs"},
		{rootOf(`<sequence maxOccurs="many"/>`), "not a count"},
		{rootOf(`<sequence/><choice/>`), "<choice> cannot follow <sequence>"},
		{rootOf(`<sequence><element ref="t:b"/></sequence>`), "element {urn:t}b is not declared"},
		{rootOf(`<sequence><all/></sequence>`), "<all> is not supported in this <sequence>"},
		{rootOf(`<attribute name="a"/><attribute name="a"/>`), "attribute a is declared twice"},
		{rootOf(`<attribute name="a" type="anyType"/>`), "a simple type is needed"},
		{`<group name="g"><sequence><group ref="t:g"/></sequence></group>`, "contains itself"},
		{`<attributeGroup name="g"><attributeGroup ref="t:g"/></attributeGroup>`, "contains itself"},
		{`<simpleType name="s"><restriction base="t:s"/></simpleType>`, "derives from itself"},
		{`<simpleType name="s"><restriction base="string"><pattern value="("/></restriction></simpleType>`, "pattern"},
		{`<complexType name="b" final="extension"/>` + derived("complexContent", "extension", "t:b", ""), "is final"},
		{derived("complexContent", "extension", "int", one), "the simple type int"},
		{`<complexType name="b">` + one + `</complexType>` + derived("simpleContent", "extension", "t:b", ""), "not simple"},
		{`<complexType name="b"><all><element name="b"/></all></complexType>` + derived("complexContent", "extension", "t:b", one), "all group"},
	} {
		_, err := files{"a.xsd": xsdOf(tt.body)}.load()
		if err == nil || !strings.Contains(err.Error(), tt.want) || !strings.HasPrefix(err.Error(), "a.xsd:2: ") && tt.want != "does not match" {
			t.Errorf("%.200s\ngot  %v\nwant a.xsd:2: and %q", tt.body, err, tt.want)
		}
	}

	if _, err := (files{"a.xsd": "<epp/>"}).load(); err == nil || !strings.Contains(err.Error(), "a.xsd:1: this is no XSD") {
		t.Errorf("a message as a schema: got %v", err)
	}
	withDefaults := strings.Replace(xsdOf(`<element name="a"/>`), " ", ` defaultAttributes="t:g" `, 1)
	if _, err := (files{"a.xsd": withDefaults}).load(); err == nil || !strings.Contains(err.Error(), "defaultAttributes is not supported") {
		t.Errorf("an attribute of XSD 1.1 on the root: got %v", err)
	}
	if _, err := (files{"a.xsd": xsdOf("<!-- \xa9 -->")}).load(); err == nil || !strings.HasSuffix(err.Error(), "a.xsd:2: the input is not valid UTF-8; save the file as UTF-8, or declare its encoding") {
		t.Errorf("an undeclared legacy charset: got %v", err)
	}
	if _, err := (files{"dir/a.txt": ""}).load("dir"); err == nil || !strings.Contains(err.Error(), "no .xsd file") {
		t.Errorf("a folder without schemas: got %v", err)
	}
	if _, err := schema.Load(filepath.Join(t.TempDir(), "gone.xsd")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file: got %v", err)
	}
}

func TestImportsFallBackOnBuiltIns(t *testing.T) {
	set := files{"a.xsd": xsdOf(`
		<import namespace="urn:ietf:params:xml:ns:eppcom-1.0" schemaLocation="eppcom-1.0.xsd"/>
		<import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>
		<import namespace="urn:unused"/>
		<element name="a" xmlns:c="urn:ietf:params:xml:ns:eppcom-1.0"><complexType><simpleContent>
			<extension base="c:clIDType"><attribute ref="xml:lang"/></extension></simpleContent></complexType></element>
		<element name="mark" xmlns:m="urn:ietf:params:xml:ns:mark-1.0" substitutionGroup="m:abstractMark"/>`),
	}.mustLoad(t)
	extension := func(body string) string { return eppCommand("<logout/><extension>" + body + "</extension>") }
	const ownMark = `<infData xmlns="urn:ietf:params:xml:ns:launch-1.0"><phase>open</phase><mark xmlns="urn:t"/></infData>`
	expectVerdicts(t, set, map[string]bool{
		extension(`<a xmlns="urn:t" xml:lang="nl">abc</a>`):  true,
		extension(`<a xmlns="urn:t" xml:lang="">abc</a>`):    true,
		extension(`<a xmlns="urn:t" xml:lang="n l">abc</a>`): false,
		extension(`<a xmlns="urn:t">ab</a>`):                 false,
		ownMark:                                              true,
	})
	expectVerdicts(t, schema.EPP(), map[string]bool{ownMark: false})
}

func TestLoadedReplacesBuiltIn(t *testing.T) {
	// This copy lacks most of what the built-in namespaces take from it.
	set := files{"eppcom.xsd": xsdFor("urn:ietf:params:xml:ns:eppcom-1.0",
		`<simpleType name="labelType"><restriction base="token"><pattern value=".+\.test"/></restriction></simpleType>`),
		"host.xsd": xsdFor("urn:ietf:params:xml:ns:host-1.0", `<element name="ping"/>`),
		"all.xsd":  xsdFor("urn:ietf:params:xml:ns:epp-1.0", `<import namespace="urn:ietf:params:xml:ns:host-1.0"/>`),
	}.mustLoad(t)
	const hostCheck = `<check xmlns="urn:ietf:params:xml:ns:host-1.0"><name>a.test</name></check>`
	expectVerdicts(t, set, map[string]bool{
		domainCreate("<d:name>a.test</d:name>", domainAuthInfo): true,
		domainCreate(domainName, domainAuthInfo):                false,
		`<ping xmlns="urn:ietf:params:xml:ns:host-1.0"/>`:       true,
		hostCheck: false,
	})
	expectVerdicts(t, schema.EPP(), map[string]bool{domainCreate(domainName, domainAuthInfo): true, hostCheck: true})
}

func TestTwoFilesForOneNamespace(t *testing.T) {
	fixed := func(name string) string { return `<element name="v" type="token" fixed="` + name + `"/>` }
	version := func(name string) string { return xsdOf(fixed(name)) }
	including := func(location, body string) string {
		return xsdOf(`<include schemaLocation="` + location + `"/>` + body)
	}
	part := xsdOf(`<element name="part"/>`)
	importing := func(location, body string) string {
		return xsdFor("urn:w", `<import namespace="urn:t" schemaLocation="`+location+`"/>`+body)
	}
	for _, tt := range []struct {
		name  string
		files files
		paths []string
	}{
		{"the later path", files{"a.xsd": version("won"), "b.xsd": version("lost")}, []string{"b.xsd", "a.xsd"}},
		{"a file after its folder", files{"a.xsd": version("won"), "b.xsd": version("lost")}, []string{".", "a.xsd"}},
		{"the imported one", files{"a.xsd": version("won"), "b.xsd": version("lost"), "all.xsd": importing("a.xsd", "")}, nil},
		{"the shallower one", files{"a.xsd": version("won"), "old/b.xsd": version("lost")}, nil},
		{"the higher version", files{"t-1.10.xsd": version("won"), "t-1.9.xsd": version("lost")}, nil},
		{"the edited copy", files{"t-1.0-ours.xsd": version("won"), "t-1.0.xsd": version("lost")}, nil},
		{"not a hidden one", files{"x/a.xsd": version("won"), ".b.xsd": "junk", ".git/c.xsd": "junk", "README": "junk"}, nil},
		{"a named file over a hint", files{"a.xsd": version("won"), "b.xsd": "junk", "w.xsd": importing("b.xsd", `<element name="w"/>`)}, []string{"a.xsd", "w.xsd"}},
		{"a later wrapper's", files{"a/a.xsd": version("lost"), "b.xsd": version("won"), "w/all.xsd": importing("../b.xsd", "")}, []string{"a", "w/all.xsd"}},
		{"the copy of a URL", files{"a.xsd": version("won"), "w.xsd": importing("https://example.net/xsd/a.xsd", `<element name="w"/>`)}, []string{"w.xsd"}},
		{"not an unused version of a part", files{"a.xsd": including("p-1.xsd", fixed("won")), "p-1.xsd": part, "p-2.xsd": part}, nil},
		{"the included one", files{"a.xsd": including("p-1.xsd", `<include schemaLocation="b.xsd"/>`), "b.xsd": part, "p-1.xsd": version("won"), "p-2.xsd": version("lost")}, nil},
		{"a newer one without parts", files{"a-1.xsd": including("p.xsd", fixed("lost")), "p.xsd": part, "a-2.xsd": version("won")}, nil},
		{"a newer one with the same part", files{"a-1.xsd": including("p.xsd", fixed("lost")), "p.xsd": part, "a-2.xsd": including("p.xsd", fixed("won"))}, nil},
		{"both if they share no name", files{"a.xsd": version("won"), "b.xsd": xsdOf(`<element name="b" substitutionGroup="t:v"/>`)}, nil},
	} {
		t.Run(tt.name, func(t *testing.T) {
			expectVerdicts(t, tt.files.mustLoad(t, tt.paths...), map[string]bool{`<v xmlns="urn:t">won</v>`: true, `<v xmlns="urn:t">lost</v>`: false})
		})
	}
}

func TestDoctype(t *testing.T) {
	const doctype = `<?xml version="1.0"?><!-- <!DOCTYPE -->
		<!DOCTYPE schema PUBLIC "-//EXAMPLE//DTD" "gone.dtd" [
			<!-- it's > here --> <!ENTITY % p ''> <!ENTITY type 'int'> <!ENTITY outside SYSTEM "b.txt">
			<!ATTLIST schema note CDATA "a > b">
		]>`
	set := files{"a.xsd": doctype + xsdOf(`<element name="a" type="&type;"/>`)}.mustLoad(t)
	expectVerdicts(t, set, map[string]bool{`<a xmlns="urn:t">1</a>`: true, `<a xmlns="urn:t">x</a>`: false})

	_, err := files{"a.xsd": doctype + xsdOf(`&outside;`), "b.txt": `<element name="a"/>`}.load()
	if err == nil || !strings.HasPrefix(err.Error(), "a.xsd:6: unknown entity &outside;") {
		t.Errorf("an external entity: got %v", err)
	}
}

func TestEncodings(t *testing.T) {
	text := xsdOf(`<element name="a" type="token" fixed="é"/>`)
	utf16 := "\xff\xfe"
	for _, r := range text {
		utf16 += string([]byte{byte(r), 0})
	}
	for _, xsd := range []string{"\ufeff" + text, utf16, `<?xml version="1.0" encoding="ISO-8859-1"?>` + strings.Replace(text, "é", "\xe9", 1)} {
		expectVerdicts(t, files{"a.xsd": xsd}.mustLoad(t), map[string]bool{`<a xmlns="urn:t">é</a>`: true, `<a xmlns="urn:t">e</a>`: false})
	}
}

func TestUsualPrefixes(t *testing.T) {
	bound := func(prefix, uri string) string {
		return strings.Replace(xsdFor(uri, `<element name="a"/>`), "xmlns:t=", "xmlns:"+prefix+"=", 1)
	}
	g := (*grammar.Grammar)(files{
		"1.xsd": bound("fee", "urn:x:fee-0.11"),
		"2.xsd": bound("fee", "urn:x:fee-0.5"),
		"3.xsd": bound("h", "urn:ietf:params:xml:ns:host-1.0"),
		"4.xsd": bound("tns", "urn:x:quota-1.0"),
	}.mustLoad(t))
	for prefix, uri := range map[string]string{
		"fee":    "urn:x:fee-0.11",
		"host":   "urn:ietf:params:xml:ns:host-1.0",
		"quota":  "urn:x:quota-1.0",
		"secDNS": "urn:ietf:params:xml:ns:secDNS-1.1",
	} {
		if ns := g.Prefixed([]byte(prefix)); ns == nil || ns.URI != uri || ns.Prefix != prefix {
			t.Errorf("%s does not stand for %s", prefix, uri)
		}
	}
}

func TestRegistriesLoadAsFolderAndAsWrapper(t *testing.T) {
	corpus := testenv.Corpus(t)
	for _, registry := range []string{"sidn-nl", "eis-ee", "dkhm-dk"} {
		dir := testenv.Shared(t, "xsd", "registry", registry)
		folder, err := schema.Load(dir)
		if err != nil {
			t.Fatal(err)
		}
		wrapper, err := schema.Load(filepath.Join(dir, "all.xsd"))
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range corpus {
			if a, b := fmt.Sprint(folder.Validate(m.XML)), fmt.Sprint(wrapper.Validate(m.XML)); a != b {
				t.Errorf("%s, %s: the folder gives %s, the wrapper %s", registry, m.Name, a, b)
			}
		}
	}
	if _, err := schema.Load(testenv.Shared(t, "xsd")); err != nil {
		t.Errorf("all sets at once: %v", err)
	}
}
