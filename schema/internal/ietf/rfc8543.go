package ietf

// org declares the mapping for organizations.
func org(s *schema) {
	s.element("create", "createType")
	s.element("delete", "sIDType")
	s.element("update", "updateType")
	s.element("check", "mIDType")
	s.element("info", "infoType")
	s.element("panData", "panDataType")
	s.element("chkData", "chkDataType")
	s.element("creData", "creDataType")
	s.element("infData", "infDataType")

	s.sequence("roleType",
		one("type", "xs:token"),
		one("status", "roleStatusType").times(0, 3),
		opt("roleID", "xs:token"),
	)
	s.sequence("postalInfoType", one("name", "postalLineType"), opt("addr", "addrType")).with(required("type", "postalInfoEnumType"))
	s.text("contactType", "eppcom:clIDType",
		required("type", "contactAttrType"),
		optional("typeName", "xs:token"),
	)
	s.text("e164Type", "e164StringType", optional("x", "xs:token"))
	s.sequence("addrType",
		one("street", "optPostalLineType").times(0, 3),
		one("city", "postalLineType"),
		opt("sp", "optPostalLineType"),
		opt("pc", "pcType"),
		one("cc", "ccType"),
	)
	s.sequence("sIDType", one("id", "eppcom:clIDType"))
	s.sequence("mIDType", some("id", "eppcom:clIDType"))
	s.sequence("panDataType",
		one("id", "paCLIDType"),
		one("paTRID", "epp:trIDType"),
		one("paDate", "xs:dateTime"),
	)
	s.text("paCLIDType", "eppcom:clIDType", required("paResult", "xs:boolean"))
	s.sequence("infoType", one("id", "eppcom:clIDType"))
	s.sequence("createType",
		one("id", "eppcom:clIDType"),
		some("role", "roleType"),
		one("status", "statusType").times(0, 4),
		opt("parentId", "eppcom:clIDType"),
		one("postalInfo", "postalInfoType").times(0, 2),
		opt("voice", "e164Type"),
		opt("fax", "e164Type"),
		opt("email", "eppcom:minTokenType"),
		opt("url", "xs:anyURI"),
		many("contact", "contactType"),
	)
	s.sequence("updateType",
		one("id", "eppcom:clIDType"),
		opt("add", "addRemType"),
		opt("rem", "addRemType"),
		opt("chg", "chgType"),
	)
	s.sequence("addRemType",
		many("contact", "contactType"),
		many("role", "roleType"),
		one("status", "statusType").times(0, 9),
	)
	s.sequence("chgType",
		opt("parentId", "eppcom:clIDType"),
		one("postalInfo", "chgPostalInfoType").times(0, 2),
		opt("voice", "e164Type"),
		opt("fax", "e164Type"),
		opt("email", "eppcom:minTokenType"),
		opt("url", "xs:anyURI"),
	)
	s.sequence("chgPostalInfoType", opt("name", "postalLineType"), opt("addr", "addrType")).with(required("type", "postalInfoEnumType"))
	s.sequence("chkDataType", some("cd", "checkType"))
	s.sequence("checkType", one("id", "checkIDType"), opt("reason", "eppcom:reasonType"))
	s.text("checkIDType", "eppcom:clIDType", required("avail", "xs:boolean"))
	s.sequence("infDataType",
		one("id", "eppcom:clIDType"),
		one("roid", "eppcom:roidType"),
		some("role", "roleType"),
		one("status", "statusType").times(1, 9),
		opt("parentId", "eppcom:clIDType"),
		one("postalInfo", "postalInfoType").times(0, 2),
		opt("voice", "e164Type"),
		opt("fax", "e164Type"),
		opt("email", "eppcom:minTokenType"),
		opt("url", "xs:anyURI"),
		many("contact", "contactType"),
		opt("clID", "eppcom:clIDType"),
		one("crID", "eppcom:clIDType"),
		one("crDate", "xs:dateTime"),
		opt("upID", "eppcom:clIDType"),
		opt("upDate", "xs:dateTime"),
	)
	s.sequence("creDataType", one("id", "eppcom:clIDType"), one("crDate", "xs:dateTime"))

	s.enum("statusType", "xs:token", `
		ok hold terminated clientDeleteProhibited clientUpdateProhibited clientLinkProhibited linked
		pendingCreate pendingUpdate pendingDelete serverDeleteProhibited serverUpdateProhibited
		serverLinkProhibited`)
	s.enum("roleStatusType", "xs:token", "ok clientLinkProhibited linked serverLinkProhibited")
	s.enum("contactAttrType", "xs:token", "admin billing tech abuse custom")
	s.simple("e164StringType", "xs:token", pattern(`(\+[0-9]{1,3}\.[0-9]{1,14})?`), maxLength(17))
	s.simple("postalLineType", "xs:normalizedString", minLength(1), maxLength(255))
	s.simple("optPostalLineType", "xs:normalizedString", maxLength(255))
	s.simple("pcType", "xs:token", maxLength(16))
	s.simple("ccType", "xs:token", length(2))
	s.enum("postalInfoEnumType", "xs:token", "loc int")
}
