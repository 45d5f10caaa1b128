package gotypes

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/schema"
)

func TestFieldsThatNeedAWord(t *testing.T) {
	set, err := schema.LoadFS(fstest.MapFS{"x.xsd": {Data: []byte(`
		<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:x="urn:x" targetNamespace="urn:x" elementFormDefault="qualified">
			<complexType name="shape" abstract="true"/>
			<element name="create"><complexType>
				<sequence><element name="shape" type="x:shape"/></sequence>
				<attribute name="renew" type="boolean" default="true"/>
			</complexType></element>
		</schema>`)}})
	if err != nil {
		t.Fatal(err)
	}
	packages, err := Generate([]*grammar.Namespace{(*grammar.Grammar)(set).Namespace([]byte("urn:x"))}, "")
	if err != nil {
		t.Fatal(err)
	}
	source := strings.Join(strings.Fields(string(packages[0].Source)), " ")
	for _, want := range []string{
		"Shape epp.Raw `epp:\"shape,required\"` // the whole element", // no struct could have its xsi:type
		"Renew bool `epp:\"@renew\" default:\"true\"` // false is written",
	} {
		if !strings.Contains(source, want) {
			t.Errorf("want %s in:\n%s", want, packages[0].Source)
		}
	}
}
