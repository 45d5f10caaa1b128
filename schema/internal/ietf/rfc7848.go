package ietf

// mark declares trademarks and similar rights.
func mark(s *schema) {
	s.element("abstractMark", "abstractMarkType").abstract()
	s.element("mark", "markType").substitutes("abstractMark")

	s.empty("abstractMarkType")
	s.sequence("markType",
		many("trademark", "trademarkType"),
		many("treatyOrStatute", "treatyOrStatuteType"),
		many("court", "courtType"),
	).extends("abstractMarkType")
	s.sequence("holderType",
		opt("name", "xs:token"),
		opt("org", "xs:token"),
		one("addr", "addrType"),
		opt("voice", "e164Type"),
		opt("fax", "e164Type"),
		opt("email", "minTokenType"),
	).with(optional("entitlement", "entitlementType"))
	s.sequence("contactType",
		one("name", "xs:token"),
		opt("org", "xs:token"),
		one("addr", "addrType"),
		one("voice", "e164Type"),
		opt("fax", "e164Type"),
		one("email", "minTokenType"),
	).with(optional("type", "contactTypeType"))
	s.sequence("trademarkType",
		one("id", "idType"),
		one("markName", "xs:token"),
		some("holder", "holderType"),
		many("contact", "contactType"),
		one("jurisdiction", "ccType"),
		many("class", "xs:integer"),
		many("label", "labelType"),
		one("goodsAndServices", "xs:token"),
		opt("apId", "xs:token"),
		opt("apDate", "xs:dateTime"),
		one("regNum", "xs:token"),
		one("regDate", "xs:dateTime"),
		opt("exDate", "xs:dateTime"),
	)
	s.sequence("treatyOrStatuteType",
		one("id", "idType"),
		one("markName", "xs:token"),
		some("holder", "holderType"),
		many("contact", "contactType"),
		some("protection", "protectionType"),
		many("label", "labelType"),
		one("goodsAndServices", "xs:token"),
		one("refNum", "xs:token"),
		one("proDate", "xs:dateTime"),
		one("title", "xs:token"),
		one("execDate", "xs:dateTime"),
	)
	s.sequence("courtType",
		one("id", "idType"),
		one("markName", "xs:token"),
		some("holder", "holderType"),
		many("contact", "contactType"),
		many("label", "labelType"),
		one("goodsAndServices", "xs:token"),
		one("refNum", "xs:token"),
		one("proDate", "xs:dateTime"),
		one("cc", "ccType"),
		many("region", "xs:token"),
		one("courtName", "xs:token"),
	)
	s.sequence("addrType",
		one("street", "xs:token").times(1, 3),
		one("city", "xs:token"),
		opt("sp", "xs:token"),
		opt("pc", "pcType"),
		one("cc", "ccType"),
	)
	s.sequence("protectionType",
		one("cc", "ccType"),
		opt("region", "xs:token"),
		many("ruling", "ccType"),
	)
	s.text("e164Type", "e164StringType", optional("x", "xs:token"))

	s.simple("pcType", "xs:token", maxLength(16))
	s.simple("ccType", "xs:token", length(2))
	s.simple("e164StringType", "xs:token", pattern(`(\+[0-9]{1,3}\.[0-9]{1,14})?`), maxLength(17))
	s.simple("idType", "xs:token", pattern(`\d+-\d+`))
	s.simple("labelType", "xs:token", minLength(1), maxLength(63), pattern(`[a-zA-Z0-9]([a-zA-Z0-9\-]*[a-zA-Z0-9])?`))
	s.simple("minTokenType", "xs:token", minLength(1))
	s.enum("entitlementType", "xs:token", "owner assignee licensee")
	s.enum("contactTypeType", "xs:token", "owner agent thirdparty")
}

// signedMark declares marks that a validator has signed.
func signedMark(s *schema) {
	s.element("abstractSignedMark", "abstractSignedMarkType").abstract()
	s.element("signedMark", "signedMarkType").substitutes("abstractSignedMark")
	s.element("encodedSignedMark", "encodedSignedMarkType")

	s.empty("abstractSignedMarkType")
	s.sequence("signedMarkType",
		one("id", "mark:idType"),
		one("issuerInfo", "issuerInfoType"),
		one("notBefore", "xs:dateTime"),
		one("notAfter", "xs:dateTime"),
		ref("mark:abstractMark"),
		ref("ds:Signature"),
	).extends("abstractSignedMarkType").with(required("id", "xs:ID"))
	s.sequence("issuerInfoType",
		one("org", "xs:token"),
		one("email", "mark:minTokenType"),
		opt("url", "xs:token"),
		opt("voice", "mark:e164Type"),
	).with(required("issuerID", "xs:token"))
	s.text("encodedSignedMarkType", "xs:token", defaulted("encoding", "xs:token", "base64"))
}
