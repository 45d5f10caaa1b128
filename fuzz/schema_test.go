package fuzz

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf8"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/validate"
	"github.com/epp2json/epp2json/schema"
)

const everyConstruct = `<!DOCTYPE schema [<!ENTITY i "int">]>
<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="t" targetNamespace="t" elementFormDefault="qualified">
<element name="r" type="t:b"><key name="k"><selector xpath=".//t:a"/><field xpath="."/></key>
<keyref name="f" refer="t:k"><selector xpath="t:*"/><field xpath="@n"/></keyref></element>
<element name="h" abstract="true"/><element name="m" substitutionGroup="t:h" nillable="true" type="t:s"/>
<complexType name="b"><sequence maxOccurs="3"><element name="a" type="&i;" default="1" maxOccurs="9"/><group ref="t:g" minOccurs="0"/></sequence></complexType>
<complexType name="d"><complexContent><extension base="t:b"><choice><any namespace="##other" processContents="lax"/>
<element name="e"><complexType mixed="true"><all><element name="x" fixed="1"/><element name="y" type="IDREF"/></all></complexType></element></choice>
<attributeGroup ref="t:p"/></extension></complexContent></complexType>
<complexType name="s"><simpleContent><extension base="t:u"><attribute name="n" type="byte"/></extension></simpleContent></complexType>
<simpleType name="u"><union memberTypes="date"><simpleType><list><simpleType><restriction base="token"><pattern value="\w+"/></restriction></simpleType></list></simpleType></union></simpleType>
<group name="g"><choice><element ref="t:h"/></choice></group>
<attributeGroup name="p"><attribute name="i" type="ID" use="required"/><anyAttribute/></attributeGroup></schema>`

// FuzzValidate checks that neither the loader nor the validator panics, that
// the validator's fast path agrees with its twin, and that a message has one
// verdict as XML and as JSON.
func FuzzValidate(f *testing.F) {
	for _, m := range testenv.Testdata(f) {
		f.Add("", m.XML)
	}
	const root = `<r xmlns="t" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"`
	f.Add(everyConstruct, []byte(root+` i:type="d" i="z"><a/><m n="1">b c</m><a>2</a><e><y>z</y>.<x/></e></r>`))
	f.Add(everyConstruct, []byte(root+`><a>1</a><m i:nil="true"/></r>`))
	f.Add(everyConstruct, []byte(`{"r": {"@xmlns": "t", "m": "2024-02-29", "a": [1, 2]}}`))
	f.Add("", []byte(`{"epp": {"command": {"clTRID": "abc", "info": {"host:info": {"host:name": "a"}}}}}`))

	f.Fuzz(func(t *testing.T, xsd string, message []byte) {
		set := schema.EPP()
		if xsd != "" {
			var err error
			if set, err = schema.LoadFS(fstest.MapFS{"a.xsd": {Data: []byte(xsd)}}); err != nil {
				return
			}
		}
		g := (*grammar.Grammar)(set)
		quick, plain := validate.XML(message, validate.Options{Grammar: g}), validate.XML(message, validate.Options{Grammar: g, NoQuickPath: true})
		if !slices.Equal(quick, plain) {
			t.Fatalf("the fast path finds %v, its twin %v", quick, plain)
		}

		verdict := set.Validate(message)
		var faults schema.Errors
		if verdict != nil && (!errors.As(verdict, &faults) || len(faults) == 0 || len(faults) > validate.MaxFaults) {
			t.Fatalf("the error is no list of faults: %#v", verdict)
		}
		for _, fault := range faults {
			if fault.Line < 1 || fault.Column < 1 || !strings.HasPrefix(fault.Path, "$") || fault.Code < 2001 || !utf8.ValidString(fault.Message) {
				t.Fatalf("not a located, printable fault: %#v", fault)
			}
		}
		if err := set.ValidateLax(message); verdict == nil && err != nil {
			t.Fatalf("valid, but not laxly: %v", err)
		}
		checkOneVerdict(t, set, message, verdict)
		checkOnePass(t, set, message)
	})
}

func checkOneVerdict(t *testing.T, set *schema.Set, message []byte, verdict error) {
	c, err := convert.New(convert.Options{Lossless: true, Schema: set})
	if err != nil {
		t.Fatal(err)
	}
	if xml, err := c.AppendXML(nil, message); err == nil {
		if other := set.Validate(xml); (other == nil) != (verdict == nil) {
			t.Fatalf("as JSON: %v\nas XML: %v\n%s", verdict, other, xml)
		}
	}
	// Only this way round: JSON mends the order and the declarations of invalid XML.
	if json, err := c.AppendJSON(nil, message); err == nil && verdict == nil {
		if err := set.Validate(json); err != nil {
			t.Fatalf("valid as XML, but as JSON: %v\n%s", err, json)
		}
	}
}

// checkOnePass compares the verdict that a conversion reaches on its way with the plain validator's.
func checkOnePass(t *testing.T, set *schema.Set, message []byte) {
	for _, o := range []convert.Options{{Schema: set}, {Schema: set, Lax: true, Stable: true}} {
		unchecked := converter(t, o)
		o.Validate = true
		checked := converter(t, o)
		xml, err := unchecked.AppendXML(nil, message)
		_, verdict := checked.AppendXML(nil, message)
		if err != nil {
			xml, _ = charset.XML(message, nil, new([]byte))
			_, err = unchecked.AppendJSON(nil, message)
			_, verdict = checked.AppendJSON(nil, message)
		}
		faults := validate.XML(xml, validate.Options{Grammar: (*grammar.Grammar)(set), Lax: o.Lax, NoQuickPath: true})
		if err == nil && (verdict == nil) != (faults == nil) {
			t.Fatalf("converting finds %v, the validator %v", verdict, faults)
		}
	}
}
