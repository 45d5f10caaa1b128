package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// mark declares trademarks and similar rights.
func mark(s *Schema) {
	s.Element("abstractMark", "abstractMarkType").Abstract()
	s.Element("mark", "markType").Substitutes("abstractMark")

	s.Empty("abstractMarkType")
	s.Sequence("markType",
		Many("trademark", "trademarkType"),
		Many("treatyOrStatute", "treatyOrStatuteType"),
		Many("court", "courtType"),
	).Extends("abstractMarkType")
	s.Sequence("holderType",
		Opt("name", "xs:token"),
		Opt("org", "xs:token"),
		One("addr", "addrType"),
		Opt("voice", "e164Type"),
		Opt("fax", "e164Type"),
		Opt("email", "minTokenType"),
	).With(Optional("entitlement", "entitlementType"))
	s.Sequence("contactType",
		One("name", "xs:token"),
		Opt("org", "xs:token"),
		One("addr", "addrType"),
		One("voice", "e164Type"),
		Opt("fax", "e164Type"),
		One("email", "minTokenType"),
	).With(Optional("type", "contactTypeType"))
	s.Sequence("trademarkType",
		One("id", "idType"),
		One("markName", "xs:token"),
		Some("holder", "holderType"),
		Many("contact", "contactType"),
		One("jurisdiction", "ccType"),
		Many("class", "xs:integer"),
		Many("label", "labelType"),
		One("goodsAndServices", "xs:token"),
		Opt("apId", "xs:token"),
		Opt("apDate", "xs:dateTime"),
		One("regNum", "xs:token"),
		One("regDate", "xs:dateTime"),
		Opt("exDate", "xs:dateTime"),
	)
	s.Sequence("treatyOrStatuteType",
		One("id", "idType"),
		One("markName", "xs:token"),
		Some("holder", "holderType"),
		Many("contact", "contactType"),
		Some("protection", "protectionType"),
		Many("label", "labelType"),
		One("goodsAndServices", "xs:token"),
		One("refNum", "xs:token"),
		One("proDate", "xs:dateTime"),
		One("title", "xs:token"),
		One("execDate", "xs:dateTime"),
	)
	s.Sequence("courtType",
		One("id", "idType"),
		One("markName", "xs:token"),
		Some("holder", "holderType"),
		Many("contact", "contactType"),
		Many("label", "labelType"),
		One("goodsAndServices", "xs:token"),
		One("refNum", "xs:token"),
		One("proDate", "xs:dateTime"),
		One("cc", "ccType"),
		Many("region", "xs:token"),
		One("courtName", "xs:token"),
	)
	s.Sequence("addrType",
		One("street", "xs:token").Times(1, 3),
		One("city", "xs:token"),
		Opt("sp", "xs:token"),
		Opt("pc", "pcType"),
		One("cc", "ccType"),
	)
	s.Sequence("protectionType",
		One("cc", "ccType"),
		Opt("region", "xs:token"),
		Many("ruling", "ccType"),
	)
	s.Text("e164Type", "e164StringType", Optional("x", "xs:token"))

	s.Simple("pcType", "xs:token", MaxLength(16))
	s.Simple("ccType", "xs:token", Length(2))
	s.Simple("e164StringType", "xs:token", Pattern(`(\+[0-9]{1,3}\.[0-9]{1,14})?`), MaxLength(17))
	s.Simple("idType", "xs:token", Pattern(`\d+-\d+`))
	s.Simple("labelType", "xs:token", MinLength(1), MaxLength(63), Pattern(`[a-zA-Z0-9]([a-zA-Z0-9\-]*[a-zA-Z0-9])?`))
	s.Simple("minTokenType", "xs:token", MinLength(1))
	s.Enum("entitlementType", "xs:token", "owner assignee licensee")
	s.Enum("contactTypeType", "xs:token", "owner agent thirdparty")
}

// signedMark declares marks that a validator has signed.
func signedMark(s *Schema) {
	s.Element("abstractSignedMark", "abstractSignedMarkType").Abstract()
	s.Element("signedMark", "signedMarkType").Substitutes("abstractSignedMark")
	s.Element("encodedSignedMark", "encodedSignedMarkType")

	s.Empty("abstractSignedMarkType")
	s.Sequence("signedMarkType",
		One("id", "mark:idType"),
		One("issuerInfo", "issuerInfoType"),
		One("notBefore", "xs:dateTime"),
		One("notAfter", "xs:dateTime"),
		Ref("mark:abstractMark"),
		Ref("ds:Signature"),
	).Extends("abstractSignedMarkType").With(Required("id", "xs:ID"))
	s.Sequence("issuerInfoType",
		One("org", "xs:token"),
		One("email", "mark:minTokenType"),
		Opt("url", "xs:token"),
		Opt("voice", "mark:e164Type"),
	).With(Required("issuerID", "xs:token"))
	s.Text("encodedSignedMarkType", "xs:token", Defaulted("encoding", "xs:token", "base64"))
}
