package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// org declares the mapping for organizations.
func org(s *Schema) {
	s.Element("create", "createType")
	s.Element("delete", "sIDType")
	s.Element("update", "updateType")
	s.Element("check", "mIDType")
	s.Element("info", "infoType")
	s.Element("panData", "panDataType")
	s.Element("chkData", "chkDataType")
	s.Element("creData", "creDataType")
	s.Element("infData", "infDataType")

	s.Sequence("roleType",
		One("type", "xs:token"),
		One("status", "roleStatusType").Times(0, 3),
		Opt("roleID", "xs:token"),
	)
	s.Sequence("postalInfoType", One("name", "postalLineType"), Opt("addr", "addrType")).With(Required("type", "postalInfoEnumType"))
	s.Text("contactType", "eppcom:clIDType",
		Required("type", "contactAttrType"),
		Optional("typeName", "xs:token"),
	)
	s.Text("e164Type", "e164StringType", Optional("x", "xs:token"))
	s.Sequence("addrType",
		One("street", "optPostalLineType").Times(0, 3),
		One("city", "postalLineType"),
		Opt("sp", "optPostalLineType"),
		Opt("pc", "pcType"),
		One("cc", "ccType"),
	)
	s.Sequence("sIDType", One("id", "eppcom:clIDType"))
	s.Sequence("mIDType", Some("id", "eppcom:clIDType"))
	s.Sequence("panDataType",
		One("id", "paCLIDType"),
		One("paTRID", "epp:trIDType"),
		One("paDate", "xs:dateTime"),
	)
	s.Text("paCLIDType", "eppcom:clIDType", Required("paResult", "xs:boolean"))
	s.Sequence("infoType", One("id", "eppcom:clIDType"))
	s.Sequence("createType",
		One("id", "eppcom:clIDType"),
		Some("role", "roleType"),
		One("status", "statusType").Times(0, 4),
		Opt("parentId", "eppcom:clIDType"),
		One("postalInfo", "postalInfoType").Times(0, 2),
		Opt("voice", "e164Type"),
		Opt("fax", "e164Type"),
		Opt("email", "eppcom:minTokenType"),
		Opt("url", "xs:anyURI"),
		Many("contact", "contactType"),
	)
	s.Sequence("updateType",
		One("id", "eppcom:clIDType"),
		Opt("add", "addRemType"),
		Opt("rem", "addRemType"),
		Opt("chg", "chgType"),
	)
	s.Sequence("addRemType",
		Many("contact", "contactType"),
		Many("role", "roleType"),
		One("status", "statusType").Times(0, 9),
	)
	s.Sequence("chgType",
		Opt("parentId", "eppcom:clIDType"),
		One("postalInfo", "chgPostalInfoType").Times(0, 2),
		Opt("voice", "e164Type"),
		Opt("fax", "e164Type"),
		Opt("email", "eppcom:minTokenType"),
		Opt("url", "xs:anyURI"),
	)
	s.Sequence("chgPostalInfoType", Opt("name", "postalLineType"), Opt("addr", "addrType")).With(Required("type", "postalInfoEnumType"))
	s.Sequence("chkDataType", Some("cd", "checkType"))
	s.Sequence("checkType", One("id", "checkIDType"), Opt("reason", "eppcom:reasonType"))
	s.Text("checkIDType", "eppcom:clIDType", Required("avail", "xs:boolean"))
	s.Sequence("infDataType",
		One("id", "eppcom:clIDType"),
		One("roid", "eppcom:roidType"),
		Some("role", "roleType"),
		One("status", "statusType").Times(1, 9),
		Opt("parentId", "eppcom:clIDType"),
		One("postalInfo", "postalInfoType").Times(0, 2),
		Opt("voice", "e164Type"),
		Opt("fax", "e164Type"),
		Opt("email", "eppcom:minTokenType"),
		Opt("url", "xs:anyURI"),
		Many("contact", "contactType"),
		Opt("clID", "eppcom:clIDType"),
		One("crID", "eppcom:clIDType"),
		One("crDate", "xs:dateTime"),
		Opt("upID", "eppcom:clIDType"),
		Opt("upDate", "xs:dateTime"),
	)
	s.Sequence("creDataType", One("id", "eppcom:clIDType"), One("crDate", "xs:dateTime"))

	s.Enum("statusType", "xs:token", `
		ok hold terminated clientDeleteProhibited clientUpdateProhibited clientLinkProhibited linked
		pendingCreate pendingUpdate pendingDelete serverDeleteProhibited serverUpdateProhibited
		serverLinkProhibited`)
	s.Enum("roleStatusType", "xs:token", "ok clientLinkProhibited linked serverLinkProhibited")
	s.Enum("contactAttrType", "xs:token", "admin billing tech abuse custom")
	s.Simple("e164StringType", "xs:token", Pattern(`(\+[0-9]{1,3}\.[0-9]{1,14})?`), MaxLength(17))
	s.Simple("postalLineType", "xs:normalizedString", MinLength(1), MaxLength(255))
	s.Simple("optPostalLineType", "xs:normalizedString", MaxLength(255))
	s.Simple("pcType", "xs:token", MaxLength(16))
	s.Simple("ccType", "xs:token", Length(2))
	s.Enum("postalInfoEnumType", "xs:token", "loc int")
}
