package schema_test

const otherXSD = `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:o">
	<element name="n" type="int"/><attribute name="n" type="int"/></schema>`

const importOther = `<import namespace="urn:o" schemaLocation="other.xsd"/>`

func contentConstructs() []construct {
	withOther := map[string]string{"other.xsd": otherXSD}
	return []construct{
		{name: "sequence and counts", xsd: rootOf(`<sequence>
			<element name="a" minOccurs="2" maxOccurs="3"/><element name="b" minOccurs="0" maxOccurs="99999"/>
			<element name="c" minOccurs="0" maxOccurs="unbounded"/></sequence>`), documents: `
			ok   <r><a/><a/></r>
			ok   <r> <a/> <!-- --> <a/><a/><b/><b/><c/><c/></r>
			2003 <r><a/></r>
			2003 <r><a/><b/></r>
			2001 <r><a/><a/><a/><a/></r>
			2001 <r><a/><a/><c/><b/></r>
			2001 <r><a/>x<a/></r>
			~ok  <r><a/><![CDATA[ ]]><a/></r>`},
		{name: "a count of zero", xsd: rootOf(`<sequence><element name="a"/><element name="b" minOccurs="0" maxOccurs="0"/></sequence>`), documents: `
			ok    <r><a/></r>
			~2001 <r><a/><b/></r>`},
		{name: "nested groups", xsd: rootOf(`<choice maxOccurs="2">
			<sequence><element name="a"/><element name="b" minOccurs="0"/></sequence><element name="c"/></choice>`), documents: `
			ok   <r><a/><b/><c/></r>
			ok   <r><a/><a/><b/></r>
			2003 <r/>
			2003 <r><c/><b/></r>
			2001 <r><c/><c/><c/></r>`},
		{name: "empty branch", xsd: rootOf(`<choice><element name="a"/><sequence/></choice>`), documents: `
			ok   <r/>
			ok   <r><a/></r>
			2001 <r><a/><a/></r>`},
		{name: "all", xsd: rootOf(`<all><element name="a"/><element name="b" minOccurs="0"/><element ref="t:c"/></all>`) + `<element name="c"/>`, documents: `
			ok        <r><c/><b/><a/></r>
			ok        <r><a/><c/></r>
			2003      <r><c/></r>
			2003 2003 <r/>
			2001      <r><a/><c/><a/></r>`},
		{name: "optional all", xsd: rootOf(`<all minOccurs="0"><element name="a"/><element name="b"/></all>`), documents: `
			ok   <r/>
			2003 <r><b/></r>`},
		{name: "groups", xsd: rootOf(`<sequence><group ref="t:g" minOccurs="0" maxOccurs="2"/><element name="c"/><group ref="t:g"/></sequence>`) +
			`<group name="g"><sequence><element name="a"/><element name="b" minOccurs="0"><complexType><group ref="t:g" minOccurs="0"/></complexType></element></sequence></group>`, documents: `
			ok   <r><c/><a/></r>
			ok   <r><a/><a/><b><a/><b/></b><c/><a/></r>
			2003 <r><a/><c/></r>
			2003 <r><c/><a/><b><b/></b></r>`},
		{name: "empty content", xsd: rootOf(`<sequence/>`), documents: `
			ok   <r><!-- --></r>
			2001 <r> </r>
			2001 <r><r/></r>`},
		{name: "no child left", xsd: `<element name="r" type="t:none"/>
			<complexType name="none"><sequence><element name="a" minOccurs="0" maxOccurs="0"/></sequence></complexType>
			<element name="s"><complexType><complexContent><extension base="t:none"/></complexContent></complexType></element>`, documents: `
			ok   <r> </r>
			ok   <s> </s>
			2001 <r>x</r>
			2001 <r><r/></r>`},
		{name: "mixed", xsd: `<element name="r"><complexType mixed="true"><sequence><element name="a" type="t:text"/></sequence></complexType></element>
			<complexType name="text" mixed="1"/>`, documents: `
			ok   <r>x<a>y</a>z</r>
			2003 <r>x</r>
			2001 <r><a><a/></a></r>`},
		{name: "anyType", xsd: `<element name="r"/><element name="n" type="int"/>`, documents: `
			ok   <r a="b" o:c="d">x<y><o:z/></y></r>
			2005 <r><y><n>x</n></y></r>
			2005 <r><y xsi:type="xs:int">x</y></r>
			2001 <unknown/>
			2001 <unknown xsi:type="xs:int">1</unknown>`},
		{name: "strict wildcard", files: withOther, xsd: importOther + rootOf(`<sequence><any namespace="##other"/></sequence>`), documents: `
			ok   <r><o:n>1</o:n></r>
			2005 <r><o:n>x</o:n></r>
			2001 <r><o:m/></r>
			2103 <r><n xmlns="urn:unknown"/></r>
			2001 <r><r/></r>
			2001 <r><n xmlns=""/></r>
			2103 <r><n xmlns="urn:unknown" xsi:type="n"/></r>
			~ok  <r><o:m xsi:type="xs:int">1</o:m></r>`},
		{name: "lax and skip wildcards", files: withOther, xsd: importOther + rootOf(`<sequence><any processContents="lax"/><any processContents="skip"/></sequence>`), documents: `
			ok   <r><o:m/><o:n a="b">x<r/></o:n></r>
			2005 <r><o:n>x</o:n><a/></r>
			2005 <r><a><o:n>x</o:n></a><a/></r>
			ok   <r><a/><a xsi:type="nothing"/></r>`},
		{name: "wildcard list", xsd: rootOf(`<sequence><any namespace="##local urn:o" processContents="skip" minOccurs="0"/>
			<any namespace="##targetNamespace" processContents="skip" minOccurs="0"/></sequence>`), documents: `
			ok   <r><o:a/><a/></r>
			ok   <r><a xmlns=""/></r>
			2001 <r><a/><o:a/></r>
			2001 <r><a xmlns="urn:unknown"/></r>`},
		{name: "substitution groups", xsd: rootOf(`<sequence><element ref="t:head" maxOccurs="2"/></sequence>`) + `
			<element name="head" type="decimal" abstract="true"/>
			<element name="same" substitutionGroup="t:head"/>
			<element name="whole" type="int" substitutionGroup="t:same"/>`, documents: `
			ok   <r><whole>1</whole><same>1.5</same></r>
			2005 <r><same>x</same></r>
			2005 <r><whole>1.5</whole></r>
			2001 <r><head>1</head></r>
			2001 <head>1</head>`},
		{name: "blocked substitution", xsd: rootOf(`<choice><element ref="t:a"/><element ref="t:b"/></choice>`) + `
			<element name="a" type="decimal" block="substitution"/><element name="a1" substitutionGroup="t:a"/>
			<element name="b" type="t:base" block="extension"/><element name="b1" substitutionGroup="t:b"/>
			<element name="b2" type="t:more" substitutionGroup="t:b"/>
			<complexType name="base"/><complexType name="more"><complexContent><extension base="t:base"/></complexContent></complexType>`, documents: `
			ok    <r><a>1</a></r>
			2001  <r><a1>1</a1></r>
			ok    <r><b1/></r>
			2001  <r><b2/></r>`},
		{name: "nillable", xsd: rootOf(`<choice><element name="a" type="int" nillable="true"/><element name="b" type="string"/>
			<element name="c" nillable="true"><complexType><sequence><element name="d"/></sequence><attribute name="n" use="required"/></complexType></element>
			<element name="f" type="int" nillable="true" fixed="1"/></choice>`), documents: `
			ok   <r><a xsi:nil="true"/></r>
			ok   <r><a xsi:nil="0">1</a></r>
			2005 <r><a xsi:nil="false"/></r>
			2001 <r><a xsi:nil="1">1</a></r>
			2001 <r><a xsi:nil="1"> </a></r>
			2005 <r><a xsi:nil="yes">1</a></r>
			2001 <r><b xsi:nil="false"/></r>
			ok   <r><c xsi:nil="true" n=""/></r>
			2003 <r><c xsi:nil="true"/></r>
			2001 <r><c xsi:nil="true" n=""><d/></c></r>
			2001 <r><f xsi:nil="true"/></r>`},
		{name: "default and fixed", xsd: rootOf(`<choice minOccurs="0"><element name="d" type="int" default="1"/><element name="f" type="decimal" fixed="1.0"/>
			<element name="m" fixed="text"/></choice><attribute name="a" type="int" fixed="7"/>`), documents: `
			ok   <r><d/></r>
			2005 <r><d> </d></r>
			ok   <r><f/></r>
			ok   <r a="+07"><f>1.0</f></r>
			~ok  <r><f>1</f></r>
			2005 <r><f>2</f></r>
			2005 <r a="8"/>
			ok   <r><m>text</m></r>
			2005 <r><m>other</m></r>
			2001 <r><m><d/></m></r>`},
		{name: "attributes", files: withOther, xsd: importOther + rootOf(`<attribute name="a" type="int" use="required"/><attribute name="q" form="qualified"/>
			<attribute ref="o:n" xmlns:o="urn:o"/><attributeGroup ref="t:outer"/>`) + `
			<attributeGroup name="outer"><attributeGroup ref="t:inner"/></attributeGroup>
			<attributeGroup name="inner"><attribute name="g"><simpleType><restriction base="int"><maxInclusive value="5"/></restriction></simpleType></attribute></attributeGroup>`, documents: `
			ok        <r a="1" t:q="" o:n="1" g="5" xsi:schemaLocation="urn:t nowhere.xsd"/>
			2003      <r/>
			2003 2001 <r t:a="1"/>
			2001      <r a="1" q=""/>
			2005      <r a="1" o:n="x"/>
			2004      <r a="1" g="6"/>
			2001      <r a="1" xsi:other=""/>
			2001      <r a="1" xml:lang="en"/>`},
		{name: "anyAttribute", files: withOther, xsd: importOther + rootOf(`<choice>
			<element name="strict"><complexType><anyAttribute namespace="##other"/></complexType></element>
			<element name="lax"><complexType><anyAttribute processContents="lax"/></complexType></element>
			<element name="skip"><complexType><anyAttribute processContents="skip"/></complexType></element>
			<element name="both"><complexType><attributeGroup ref="t:g"/><anyAttribute namespace="##other" processContents="skip"/></complexType></element>
			</choice>`) + `<attributeGroup name="g"><anyAttribute namespace="##local urn:o" processContents="skip"/></attributeGroup>`, documents: `
			ok   <r><strict o:n="1"/></r>
			2005 <r><strict o:n="x"/></r>
			2001 <r><strict o:m="1"/></r>
			2103 <r><strict xmlns:u="urn:unknown" u:m="1"/></r>
			2001 <r><strict m="1"/></r>
			ok   <r><lax o:m="x" m="x"/></r>
			2005 <r><lax o:n="x"/></r>
			ok   <r><skip o:n="x"/></r>
			ok   <r><both o:n="x"/></r>
			2001 <r><both m="x"/></r>
			2001 <r><both xs:m="x"/></r>`},
		{name: "form defaults", xsd: `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:t" attributeFormDefault="qualified">
			<xs:element name="r"><xs:complexType><xs:sequence><xs:element name="a"/><xs:element name="b" form="qualified" minOccurs="0"/></xs:sequence>
			<xs:attribute name="c"/></xs:complexType></xs:element></xs:schema>`, documents: `
			ok   <r t:c=""><a xmlns=""/><b/></r>
			2001 <r><a/></r>
			2001 <r c=""><a xmlns=""/></r>`},
		{name: "include and chameleon include", xsd: `<include schemaLocation="parts/a.xsd"/><element name="r" type="t:a"/>`, files: map[string]string{
			"parts/a.xsd": xsdOf(`<include schemaLocation="../main.xsd"/><include schemaLocation="b.xsd"/><complexType name="a"><group ref="t:b"/></complexType>`),
			"parts/b.xsd": `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" elementFormDefault="qualified"><xs:include schemaLocation="c.xsd"/>
				<xs:group name="b"><xs:sequence><xs:element name="b" type="small"/></xs:sequence></xs:group></xs:schema>`,
			"parts/c.xsd": `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="c" type="a"/>
				<xs:simpleType name="small"><xs:restriction base="xs:byte"/></xs:simpleType></xs:schema>`,
		}, documents: `
			ok   <r><b>1</b></r>
			ok   <c><b>1</b></c>
			2004 <r><b>128</b></r>`},
	}
}
