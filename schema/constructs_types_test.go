package schema_test

func typeConstructs() []construct {
	const hierarchy = `
		<complexType name="base"><sequence><element name="a" minOccurs="0" maxOccurs="2"/></sequence>
			<attribute name="x"/><attribute name="y" type="int"/></complexType>
		<complexType name="more"><complexContent><extension base="t:base">
			<choice><element name="b"/><element name="c" type="t:more"/></choice><attribute name="z" use="required"/></extension></complexContent></complexType>
		<complexType name="less"><complexContent><restriction base="t:base">
			<sequence><element name="a"/></sequence><attribute name="x" use="prohibited"/></restriction></complexContent></complexType>`
	return []construct{
		{name: "extension", xsd: hierarchy + `<element name="r" type="t:more"/>`, documents: `
			ok   <r x="" z=""><a/><c z=""><b/></c></r>
			2003 <r z=""><a/></r>
			2001 <r z=""><b/><a/></r>
			2003 <r><b/></r>`},
		{name: "restriction", xsd: hierarchy + `<element name="r" type="t:less"/>`, documents: `
			ok   <r y="1"><a/></r>
			2005 <r y="x"><a/></r>
			2001 <r x=""><a/></r>
			2001 <r><a/><a/></r>`},
		{name: "a base that holds its extension", xsd: `<element name="r" type="t:base"/>
			<complexType name="base"><sequence><element name="a" type="t:more" minOccurs="0"/></sequence></complexType>
			<complexType name="more"><complexContent><extension base="t:base"><sequence><element name="b"/></sequence></extension></complexContent></complexType>`, documents: `
			ok   <r><a><a><b/></a><b/></a></r>
			2003 <r><a><a/><b/></a></r>`},
		{name: "inherited wildcards and mixed content", xsd: `<element name="r" type="t:more"/><element name="s" type="t:less"/>
			<complexType name="base" mixed="true"><sequence><element name="a" minOccurs="0"/></sequence><anyAttribute namespace="urn:o" processContents="skip"/></complexType>
			<complexType name="more"><complexContent mixed="true"><extension base="t:base"><anyAttribute namespace="##local" processContents="skip"/></extension></complexContent></complexType>
			<complexType name="less"><complexContent><restriction base="t:base"/></complexContent></complexType>`, documents: `
			ok   <r a="" o:a="">x<a/></r>
			2001 <r t:a=""/>
			2001 <s o:a=""/>
			2001 <s>x</s>`},
		{name: "simple content", xsd: `<element name="r" type="t:less"/><element name="s" type="t:more"/>
			<complexType name="base"><simpleContent><extension base="int"><attribute name="x"/></extension></simpleContent></complexType>
			<complexType name="more"><simpleContent><extension base="t:base"><attribute name="y"/></extension></simpleContent></complexType>
			<complexType name="less"><simpleContent><restriction base="t:more"><simpleType><restriction base="byte"/></simpleType>
				<minInclusive value="0"/><attribute name="x" type="int" use="required"/></restriction></simpleContent></complexType>`, documents: `
			ok   <s x="a" y="b">-1<!-- -->000</s>
			2001 <s>1<s/></s>
			ok   <r x="1" y="">0</r>
			2004 <r x="1">-1</r>
			2004 <r x="1">128</r>
			2005 <r x="a">0</r>
			2003 <r>0</r>`},
		{name: "xsi:type", xsd: hierarchy + `<element name="r" type="t:base"/><element name="closed" type="t:base" block="extension"/>
			<element name="n" type="decimal"/><complexType name="apart"/>
			<complexType name="amount"><simpleContent><extension base="int"><attribute name="unit"/></extension></simpleContent></complexType>`, documents: `
			ok   <r xsi:type="more" z=""><b/></r>
			ok   <r xsi:type="t:base"/>
			2003 <r xsi:type="t:less"/>
			2005 <r xsi:type="t:apart"/>
			2005 <r xsi:type="t:nothing"/>
			2005 <r xsi:type="u:more"/>
			2005 <r xsi:type=""/>
			2005 <closed xsi:type="t:more" z=""><b/></closed>
			ok   <closed xsi:type="t:less"><a/></closed>
			ok   <n xsi:type="xs:byte">1</n>
			2005 <n xsi:type="xs:byte">1.5</n>
			2005 <n xsi:type="xs:string">1</n>
			ok   <n xsi:type="t:amount" unit="m">1</n>`},
		{name: "abstract type and blockDefault", xsd: `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t" blockDefault="restriction">
			<element name="r" type="t:base"/><complexType name="base" abstract="true"/>
			<complexType name="more"><complexContent><extension base="t:base"/></complexContent></complexType>
			<complexType name="less"><complexContent><restriction base="t:base"/></complexContent></complexType></schema>`, documents: `
			ok   <r xsi:type="t:more"/>
			2003 <r/>
			2005 <r xsi:type="t:base"/>
			2005 <r xsi:type="t:less"/>`},
		{name: "list and union", xsd: `<element name="r"><simpleType><restriction><simpleType><list itemType="t:size"/></simpleType><maxLength value="2"/></restriction></simpleType></element>
			<element name="s" type="t:size"/>
			<simpleType name="size"><union memberTypes="byte date"><simpleType><restriction base="token"><enumeration value="big"/></restriction></simpleType></union></simpleType>`, documents: `
			ok   <r> 1  big </r>
			ok   <r/>
			2005 <r>1 2 3</r>
			2005 <r>small</r>
			ok   <s xsi:type="xs:date">2024-02-29</s>
			2005 <s xsi:type="xs:int">1</s>`},
		{name: "facets", xsd: `<element name="d"><simpleType><restriction base="decimal"><totalDigits value="3"/><fractionDigits value="1" fixed="true"/>
			<minExclusive value="0"/><maxExclusive value="500"/></restriction></simpleType></element>
			<element name="s"><simpleType><restriction base="string"><whiteSpace value="collapse"/><length value="3"/>
			<pattern value="[a-z-[aeiou]]+"/><pattern value="\d \p{Lu}"/></restriction></simpleType></element>`, documents: `
			ok   <d>12.5</d>
			2004 <d>0</d>
			2004 <d>500</d>
			2005 <d>1.25</d>
			2005 <d>123.5</d>
			ok   <s> xyz </s>
			ok   <s>1   É</s>
			2005 <s>abc</s>
			2005 <s>xy</s>`},
		{name: "slips that libxml2 lets pass", xsd: `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:t" lang="en">
			<element name="s"><simpleType><restriction base="token"><whiteSpace value="preserve"/><length value="1" note="x"/></restriction></simpleType></element>
			<element name="n"><simpleType><restriction base="integer"><fractionDigits value="2"/></restriction></simpleType></element></schema>`, documents: `
			ok   <s> a </s>
			2005 <s>ab</s>
			ok   <n>1</n>
			2005 <n>1.5</n>`},
		{name: "QName", xsd: `<element name="r" type="QName"/>`, documents: `
			ok   <r>o:a</r>
			ok   <r xmlns:p="urn:p">p:a</r>
			2005 <r>p:a</r>`},
	}
}

func identityConstructs() []construct {
	const items = `<complexType name="items"><choice minOccurs="0" maxOccurs="unbounded">
		<element name="i" type="t:item"/><element name="use" type="t:item"/><element ref="t:r"/></choice></complexType>
		<complexType name="item"><sequence><element name="v" type="decimal" minOccurs="0" maxOccurs="2"/></sequence>
		<attribute name="k" type="int"/><attribute name="kind" type="token" default="a"/></complexType>`
	constrained := func(constraints string) string {
		return items + `<element name="r" type="t:items">` + constraints + `</element>`
	}
	return []construct{
		{name: "unique QNames", xsd: `<element name="r"><complexType><choice maxOccurs="unbounded">
			<element name="q" type="QName"/><element name="l"><simpleType><list itemType="QName"/></simpleType></element>
			</choice></complexType><unique name="u"><selector xpath="*"/><field xpath="."/></unique></element>`, documents: `
			ok   <r><q>t:a</q><q>o:a</q></r>
			2001 <r><q>t:a</q><q>a</q></r>
			2001 <r><q>o:a</q><q xmlns:p="urn:o">p:a</q></r>
			ok   <r><q>o:a</q><q xmlns:o="urn:p">o:a</q></r>
			2001 <r><l>t:a o:b</l><l>a o:b</l></r>`},
		{name: "unique", xsd: constrained(`<unique name="u"><selector xpath="t:i"/><field xpath="@k"/><field xpath="attribute::kind"/></unique>`), documents: `
			ok   <r><i k="1"/><i k="2"/><i k="1" kind="b"/><i/><i/><use k="1"/></r>
			2001 <r><i k="1"/><i k="+01"/></r>
			2001 <r><i k="1"/><i k="1" kind="a"/></r>
			ok   <r><i k="1"/><r><i k="1"/></r><r><i k="1"/></r></r>
			2001 <r><r><i k="1"/><i k="1"/></r></r>
			2005 2005 <r><i k="x"/><i k="x"/></r>`},
		{name: "unique text at any depth", xsd: constrained(`<unique name="u"><selector xpath=".//t:i/t:v | ./child::t:use/*"/><field xpath="."/></unique>`), documents: `
			ok   <r><i><v>1</v><v>2</v></i></r>
			2001 <r><i><v>1</v></i><r><i><v>1.0</v></i></r></r>
			2001 <r><i><v>1</v></i><use><v>1</v></use></r>
			ok   <r><i><v>1</v></i><r><use><v>1</v></use></r></r>`},
		{name: "key and keyref", xsd: constrained(`<keyref name="f" refer="t:k"><selector xpath="t:use"/><field xpath="@k"/></keyref>
			<key name="k"><selector xpath="t:i"/><field xpath="t:v"/></key>`), documents: `
			ok   <r><use k="2"/><i><v>1</v></i><i><v>2</v></i><use/></r>
			2001 <r><i><v>1</v></i><use k="2"/></r>
			2003 <r><i/></r>
			2001 <r><i><v>1</v><v>2</v></i></r>
			ok   <r><r><i><v>1</v></i></r><use k="1"/></r>
			2001 <r><i><v>1</v></i><r><use k="1"/></r></r>`},
		{name: "ID and IDREF", xsd: `<element name="r"><complexType><sequence><element ref="t:r" minOccurs="0"/></sequence>
			<attribute name="id" type="ID"/><attribute name="to" type="IDREFS"/></complexType></element>`, documents: `
			ok    <r id="a" to="b  a"><r id="b"/></r>
			2001  <r id="a"><r id="a"/></r>
			~2001 <r id="a" to="a b"/>`},
	}
}
