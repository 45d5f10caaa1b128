package packs

import . "github.com/epp2json/epp2json/schema/internal/notation"

// rde declares the envelope of an escrow deposit (RFC 8909). The other namespaces are its objects (RFC 9022).
func rde(s *Schema) {
	s.Element("deposit", "escrowDepositType")
	s.Element("delete", "deleteType").Abstract()
	s.Element("content", "contentType").Abstract()

	s.Sequence("escrowDepositType",
		One("watermark", "xs:dateTime"),
		One("rdeMenu", "rdeMenuType"),
		Opt("deletes", "deletesType"),
		Opt("contents", "contentsType"),
	).With(
		Required("type", "depositTypeType"),
		Required("id", "depositIdType"),
		Optional("prevId", "depositIdType"),
		Defaulted("resend", "xs:unsignedShort", "0"),
	)
	s.Sequence("rdeMenuType", One("version", "versionType"), Some("objURI", "xs:anyURI"))
	s.Content("deletesType", Sequence(Ref("delete")).Times(0, Unbounded))
	s.Content("contentsType", Sequence(Ref("content")).Times(0, Unbounded))
	s.Empty("deleteType")
	s.Empty("contentType")

	s.Enum("depositTypeType", "xs:token", "FULL INCR DIFF")
	s.Simple("depositIdType", "xs:token", Pattern(`\w{1,13}`))
	s.Enum("versionType", "xs:token", "1.0", Pattern(`[1-9]+\.[0-9]+`))
}

// rdeCommon declares the type that names a registrar, and the client that acted for it.
func rdeCommon(s *Schema) { s.Text("rrType", "eppcom:clIDType", Optional("client", "eppcom:clIDType")) }

// rdeObject declares an object of a deposit, behind an abstract element that a registry's own may stand for.
func rdeObject(s *Schema, name, abstract string, children ...Particle) {
	s.Element(abstract, "abstractContentType").Substitutes("rde:content").Abstract()
	s.Element(name, "abstractContentType").Substitutes(abstract)
	s.Sequence("abstractContentType", children...).Extends("rde:contentType")
}

// rdeDelete declares how a deposit names the objects that are gone.
func rdeDelete(s *Schema, keys Particle) {
	s.Element("delete", "deleteType").Substitutes("rde:delete")
	s.Content("deleteType", keys).Extends("rde:deleteType")
}

func rdeTransfer(s *Schema, more ...Particle) {
	s.Sequence("transferDataType", append([]Particle{
		One("trStatus", "eppcom:trStatusType"),
		One("reRr", "rdeDnrdCommon:rrType"),
		One("reDate", "xs:dateTime"),
		One("acRr", "rdeDnrdCommon:rrType"),
		One("acDate", "xs:dateTime"),
	}, more...)...)
}

func rdeDomain(s *Schema) {
	rdeObject(s, "domain", "abstractDomain",
		One("name", "eppcom:labelType"),
		One("roid", "eppcom:roidType"),
		Opt("uName", "eppcom:labelType"),
		Opt("idnTableId", "rdeIDN:idType"),
		Opt("originalName", "eppcom:labelType"),
		One("status", "domain:statusType").Times(1, 11),
		Many("rgpStatus", "rgp:statusType"),
		Opt("registrant", "eppcom:clIDType"),
		Many("contact", "domain:contactType"),
		Opt("ns", "domain:nsType"),
		One("clID", "eppcom:clIDType"),
		Opt("crRr", "rdeDnrdCommon:rrType"),
		Opt("crDate", "xs:dateTime"),
		Opt("exDate", "xs:dateTime"),
		Opt("upRr", "rdeDnrdCommon:rrType"),
		Opt("upDate", "xs:dateTime"),
		Opt("secDNS", "secDNS:dsOrKeyType"),
		Opt("trDate", "xs:dateTime"),
		Opt("trnData", "transferDataType"),
	)
	rdeTransfer(s, Opt("exDate", "xs:dateTime"))
	rdeDelete(s, Sequence(Many("name", "eppcom:labelType")))
}

func rdeHost(s *Schema) {
	rdeObject(s, "host", "abstractHost",
		One("name", "eppcom:labelType"),
		One("roid", "eppcom:roidType"),
		One("status", "host:statusType").Times(1, 7),
		Many("addr", "host:addrType"),
		One("clID", "eppcom:clIDType"),
		Opt("crRr", "rdeDnrdCommon:rrType"),
		Opt("crDate", "xs:dateTime"),
		Opt("upRr", "rdeDnrdCommon:rrType"),
		Opt("upDate", "xs:dateTime"),
		Opt("trDate", "xs:dateTime"),
	)
	rdeDelete(s, Choice(One("name", "eppcom:labelType"), One("roid", "eppcom:roidType")).Times(0, Unbounded))
}

func rdeContact(s *Schema) {
	rdeObject(s, "contact", "abstractContact",
		One("id", "eppcom:clIDType"),
		One("roid", "eppcom:roidType"),
		One("status", "contact:statusType").Times(1, 7),
		One("postalInfo", "contact:postalInfoType").Times(1, 2),
		Opt("voice", "contact:e164Type"),
		Opt("fax", "contact:e164Type"),
		One("email", "eppcom:minTokenType"),
		One("clID", "eppcom:clIDType"),
		Opt("crRr", "rdeDnrdCommon:rrType"),
		Opt("crDate", "xs:dateTime"),
		Opt("upRr", "rdeDnrdCommon:rrType"),
		Opt("upDate", "xs:dateTime"),
		Opt("trDate", "xs:dateTime"),
		Opt("trnData", "transferDataType"),
		Opt("disclose", "contact:discloseType"),
	)
	rdeTransfer(s)
	rdeDelete(s, Sequence(Many("id", "eppcom:clIDType")))
}

func rdeRegistrar(s *Schema) {
	rdeObject(s, "registrar", "abstractRegistrar",
		One("id", "eppcom:clIDType"),
		One("name", "nameType"),
		Opt("gurid", "xs:positiveInteger"),
		Opt("status", "statusType"),
		One("postalInfo", "postalInfoType").Times(0, 2),
		Opt("voice", "contact:e164Type"),
		Opt("fax", "contact:e164Type"),
		Opt("email", "eppcom:minTokenType"),
		Opt("url", "xs:anyURI"),
		Opt("whoisInfo", "whoisInfoType"),
		Opt("crDate", "xs:dateTime"),
		Opt("upDate", "xs:dateTime"),
	)
	rdeDelete(s, Sequence(Many("id", "eppcom:clIDType")))

	s.Sequence("postalInfoType", One("addr", "addrType")).With(Required("type", "postalInfoEnumType"))
	s.Sequence("addrType",
		One("street", "optPostalLineType").Times(0, 3),
		One("city", "postalLineType"),
		Opt("sp", "optPostalLineType"),
		Opt("pc", "pcType"),
		One("cc", "ccType"),
	)
	s.Sequence("whoisInfoType", Opt("name", "eppcom:labelType"), Opt("url", "xs:anyURI"))

	s.Simple("nameType", "xs:normalizedString", MinLength(1), MaxLength(255))
	s.Simple("postalLineType", "xs:normalizedString", MinLength(1), MaxLength(255))
	s.Simple("optPostalLineType", "xs:normalizedString", MaxLength(255))
	s.Simple("pcType", "xs:token", MaxLength(16))
	s.Simple("ccType", "xs:token", Length(2))
	s.Enum("statusType", "xs:token", "ok readonly terminated")
	s.Enum("postalInfoEnumType", "xs:token", "loc int")
}

// rdeNNDN declares the names that are withheld, blocked or mirrored, and so are no domains.
func rdeNNDN(s *Schema) {
	rdeObject(s, "NNDN", "abstractNNDN",
		One("aName", "eppcom:labelType"),
		Opt("uName", "eppcom:labelType"),
		Opt("idnTableId", "rdeIDN:idType"),
		Opt("originalName", "eppcom:labelType"),
		One("nameState", "nameState"),
		Opt("crDate", "xs:dateTime"),
	)
	rdeDelete(s, Sequence(Many("aName", "eppcom:labelType")))
	s.Text("nameState", "nameStateValue", Defaulted("mirroringNS", "xs:boolean", "true"))
	s.Enum("nameStateValue", "xs:token", "withheld blocked mirrored")
}

// rdeEppParams declares what the registry's greeting says.
func rdeEppParams(s *Schema) {
	rdeObject(s, "eppParams", "abstractEppParams",
		Some("version", "epp:versionType"),
		Some("lang", "xs:language"),
		Some("objURI", "xs:anyURI"),
		Opt("svcExtension", "epp:extURIType"),
		One("dcp", "epp:dcpType"),
	)
}

func rdeIDN(s *Schema) {
	s.Element("idnTableRef", "contentType").Substitutes("rde:content")
	s.Sequence("contentType", One("url", "xs:anyURI"), One("urlPolicy", "xs:anyURI")).
		Extends("rde:contentType").With(Required("id", "idType"))
	rdeDelete(s, Sequence(One("id", "idType")))
	s.Simple("idType", "xs:token", MinLength(1), MaxLength(64))
}

// rdeHeader declares the counts of a registry's objects.
func rdeHeader(s *Schema) {
	s.Element("header", "contentType").Substitutes("rde:content")
	s.Sequence("contentType",
		Choice(One("tld", "eppcom:labelType"), One("registrar", "xs:positiveInteger"), One("ppsp", "xs:token"), One("reseller", "xs:token")),
		Some("count", "countType"),
		Opt("contentTag", "xs:token"),
	).Extends("rde:contentType")
	s.Text("countType", "xs:long",
		Required("uri", "xs:anyURI"),
		Optional("rcdn", "eppcom:labelType"),
		Optional("registrarId", "xs:positiveInteger"),
	)
}

// rdePolicy declares that a registry requires an element which its schema leaves optional.
func rdePolicy(s *Schema) {
	s.Element("policy", "policyType").Substitutes("rde:content")
	s.Content("policyType", Particle{}).Extends("rde:contentType").With(Required("scope", "xs:token"), Required("element", "xs:anyURI"))
}
