package follow_test

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/epp2json/epp2json/schema"
)

// constructs uses what XSD has and EPP does not.
const constructs = `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t" elementFormDefault="qualified">
<simpleType name="pair"><restriction base="string"><length value="2"/></restriction></simpleType>
<complexType name="base"><sequence><element name="n" type="int" minOccurs="0"/></sequence></complexType>
<complexType name="more"><complexContent><extension base="t:base"><sequence><element name="s" type="t:pair"/></sequence></extension></complexContent></complexType>
<complexType name="vague" abstract="true"/>
<element name="n" type="int"/><element name="s" type="t:pair"/><attribute name="g" type="int"/>
<element name="head" type="decimal" abstract="true"/><element name="member" type="int" substitutionGroup="t:head"/>
<element name="r"><complexType><choice maxOccurs="3">
	<element name="typed" type="t:base" nillable="true"/><element name="vague" type="t:vague"/><element name="anything"/>
	<element name="fixed" type="int" fixed="1"/><element name="default" type="int" default="1"/>
	<element name="id" type="ID"/><element name="ref" type="IDREF"/><element name="qname" type="QName"/>
	<element name="qnames"><simpleType><list itemType="QName"/></simpleType></element>
	<element ref="t:head"/><element ref="t:s"/>
	<element name="attrs"><complexType>
		<attribute name="id" type="ID"/><attribute name="ref" type="IDREFS"/><attribute name="qname" type="QName"/>
		<attribute name="fixed" type="int" fixed="1"/><attribute name="s" type="t:pair" default="ab"/>
	</complexType></element>
	<element name="needs"><complexType><attribute ref="t:g" use="required"/><attribute name="s" type="t:pair" use="required"/></complexType></element>
	<element name="open"><complexType><anyAttribute/></complexType></element>
	<element name="unique"><complexType><sequence><element ref="t:n" maxOccurs="9"/></sequence></complexType>
		<unique name="u"><selector xpath="t:n"/><field xpath="."/></unique></element>
	<element name="all"><complexType><all><element ref="t:n"/><element ref="t:s" minOccurs="0"/></all></complexType></element>
	<element name="counted"><complexType><sequence><element ref="t:n" minOccurs="2" maxOccurs="3"/><element ref="t:s" minOccurs="0"/></sequence></complexType></element>
	<element name="rounds"><complexType><sequence maxOccurs="2"><element ref="t:n"/><element ref="t:s" minOccurs="0"/></sequence></complexType></element>
	<element name="mixed"><complexType mixed="true"><sequence><element ref="t:n" minOccurs="0"/></sequence></complexType></element>
	<element name="local"><complexType><sequence><element name="n" form="unqualified" type="t:pair" maxOccurs="2"/></sequence></complexType></element>
	<element name="strict"><complexType><sequence><any maxOccurs="2"/></sequence></complexType></element>
	<element name="lax"><complexType><sequence><any processContents="lax" maxOccurs="2"/></sequence></complexType></element>
	<element name="skip"><complexType><sequence><any processContents="skip" namespace="##other" maxOccurs="2"/></sequence></complexType></element>
	<element name="two"><complexType><sequence><any processContents="skip"/><any minOccurs="0"/></sequence></complexType></element>
	<element name="three"><complexType><sequence><element name="n" type="t:pair"/><any processContents="skip"/><any namespace="##targetNamespace ##local" minOccurs="0"/></sequence></complexType></element>
</choice></complexType></element></schema>`

// randomDocument is well-formed, and now and then valid for constructs.
func randomDocument(r *rand.Rand, choices []string) string {
	one := func(from ...string) string { return from[r.IntN(len(from))] }
	value := func() string {
		return one("1", "1", "2", "01", "ab", "ab", "", " ", " 1 ", "\n 1\n", "\n ab\n", "a\t", "&#9;a", "a&amp;", "&#32;", "t:n", "q:n", "t:n q:n", "éé", "a\r\n")
	}
	var element func(name string, depth int) string
	element = func(name string, depth int) string {
		name = one("", "", "", "", "", "", "", "", "t:", "t:", "o:") + name
		tag, content := name, ""
		switch r.IntN(10) {
		case 0, 1:
			tag += " " + one("id", "id", "ref", "qname", "fixed", "s", "t:g", "o:g", "xml:lang", `t:g="1" s`) + `="` + value() + `"`
		case 2:
			tag += " " + one(`xmlns=""`, `xmlns="urn:o"`, `xmlns:t="urn:o"`, `xmlns:o="urn:t"`, `xmlns:q="urn:t"`, `xmlns="urn:&#116;"`, `i:nil="true"`,
				`i:type="t:more"`, `i:type="t:pair"`, `i:schemaLocation="a b"`, `xmlns:i="urn:o" i:schemaLocation="a b"`)
		}
		if depth == 0 && r.IntN(3) > 0 || r.IntN(12) == 0 {
			for range 1 + r.IntN(3) {
				content += element(one("n", "n", "n", "n", "s", "s", "member", "head", "x"), depth+1) + one("", "", "", "", "", "", "", "\n", "\n", "x")
			}
		} else {
			content = one(value(), value(), value(), "", "<![CDATA["+value()+"]]>", value()+"<!---->"+value())
		}
		return "<" + tag + ">" + content + "</" + name + ">"
	}
	name := one(choices...)
	children := element(name, 0)
	for r.IntN(5) == 0 {
		children += element(one(name, name, "attrs", "id"), 0)
	}
	return `<r xmlns="urn:t" xmlns:t="urn:t" xmlns:o="urn:o" xmlns:i="http://www.w3.org/2001/XMLSchema-instance">` + children + "</r>"
}

func TestEveryConstruct(t *testing.T) {
	set, err := schema.LoadFS(fstest.MapFS{"a.xsd": {Data: []byte(constructs)}})
	if err != nil {
		t.Fatal(err)
	}
	choices := []string{"member", "head"}
	for _, m := range regexp.MustCompile(`<element name="(\w\w+)"`).FindAllStringSubmatch(constructs[strings.Index(constructs, "<choice"):], -1) {
		choices = append(choices, m[1])
	}
	r, n := rand.New(rand.NewPCG(7, 8)), tally{set: set}
	for range 10000 {
		n.judge(t, []byte(randomDocument(r, choices)), r.IntN(2) == 0)
	}
	if n.vouched < 1000 || n.valid-n.vouched < 500 || n.all-n.valid < 1000 {
		t.Errorf("the verdicts are too one-sided to prove much: %+v", n)
	}
}
