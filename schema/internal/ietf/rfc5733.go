package ietf

// contact declares the mapping for contacts.
func contact(s *schema) {
	s.element("check", "mIDType")
	s.element("create", "createType")
	s.element("delete", "sIDType")
	s.element("info", "authIDType")
	s.element("transfer", "authIDType")
	s.element("update", "updateType")
	s.element("chkData", "chkDataType")
	s.element("creData", "creDataType")
	s.element("infData", "infDataType")
	s.element("panData", "panDataType")
	s.element("trnData", "trnDataType")

	s.text("e164Type", "e164StringType", optional("x", "xs:token"))
	s.sequence("createType",
		one("id", "eppcom:clIDType"),
		one("postalInfo", "postalInfoType").times(1, 2),
		opt("voice", "e164Type"),
		opt("fax", "e164Type"),
		one("email", "eppcom:minTokenType"),
		one("authInfo", "authInfoType"),
		opt("disclose", "discloseType"),
	)
	s.sequence("postalInfoType",
		one("name", "postalLineType"),
		opt("org", "optPostalLineType"),
		one("addr", "addrType"),
	).with(required("type", "postalInfoEnumType"))
	s.sequence("addrType",
		one("street", "optPostalLineType").times(0, 3),
		one("city", "postalLineType"),
		opt("sp", "optPostalLineType"),
		opt("pc", "pcType"),
		one("cc", "ccType"),
	)
	s.choice("authInfoType",
		one("pw", "eppcom:pwAuthInfoType"),
		one("ext", "eppcom:extAuthInfoType"),
	)
	s.sequence("discloseType",
		one("name", "intLocType").times(0, 2),
		one("org", "intLocType").times(0, 2),
		one("addr", "intLocType").times(0, 2),
		opt("voice", anything),
		opt("fax", anything),
		opt("email", anything),
	).with(required("flag", "xs:boolean"))
	s.empty("intLocType", required("type", "postalInfoEnumType"))
	s.sequence("sIDType", one("id", "eppcom:clIDType"))
	s.sequence("mIDType", some("id", "eppcom:clIDType"))
	s.sequence("authIDType", one("id", "eppcom:clIDType"), opt("authInfo", "authInfoType"))
	s.sequence("updateType",
		one("id", "eppcom:clIDType"),
		opt("add", "addRemType"),
		opt("rem", "addRemType"),
		opt("chg", "chgType"),
	)
	s.sequence("addRemType", one("status", "statusType").times(1, 7))
	s.sequence("chgType",
		one("postalInfo", "chgPostalInfoType").times(0, 2),
		opt("voice", "e164Type"),
		opt("fax", "e164Type"),
		opt("email", "eppcom:minTokenType"),
		opt("authInfo", "authInfoType"),
		opt("disclose", "discloseType"),
	)
	s.sequence("chgPostalInfoType",
		opt("name", "postalLineType"),
		opt("org", "optPostalLineType"),
		opt("addr", "addrType"),
	).with(required("type", "postalInfoEnumType"))
	s.sequence("chkDataType", some("cd", "checkType"))
	s.sequence("checkType", one("id", "checkIDType"), opt("reason", "eppcom:reasonType"))
	s.text("checkIDType", "eppcom:clIDType", required("avail", "xs:boolean"))
	s.sequence("creDataType", one("id", "eppcom:clIDType"), one("crDate", "xs:dateTime"))
	s.sequence("infDataType",
		one("id", "eppcom:clIDType"),
		one("roid", "eppcom:roidType"),
		one("status", "statusType").times(1, 7),
		one("postalInfo", "postalInfoType").times(1, 2),
		opt("voice", "e164Type"),
		opt("fax", "e164Type"),
		one("email", "eppcom:minTokenType"),
		one("clID", "eppcom:clIDType"),
		one("crID", "eppcom:clIDType"),
		one("crDate", "xs:dateTime"),
		opt("upID", "eppcom:clIDType"),
		opt("upDate", "xs:dateTime"),
		opt("trDate", "xs:dateTime"),
		opt("authInfo", "authInfoType"),
		opt("disclose", "discloseType"),
	)
	s.text("statusType", "xs:normalizedString", required("s", "statusValueType"), lang())
	s.sequence("panDataType",
		one("id", "paCLIDType"),
		one("paTRID", "epp:trIDType"),
		one("paDate", "xs:dateTime"),
	)
	s.text("paCLIDType", "eppcom:clIDType", required("paResult", "xs:boolean"))
	s.sequence("trnDataType",
		one("id", "eppcom:clIDType"),
		one("trStatus", "eppcom:trStatusType"),
		one("reID", "eppcom:clIDType"),
		one("reDate", "xs:dateTime"),
		one("acID", "eppcom:clIDType"),
		one("acDate", "xs:dateTime"),
	)

	s.simple("ccType", "xs:token", length(2))
	s.simple("e164StringType", "xs:token", pattern(`(\+[0-9]{1,3}\.[0-9]{1,14})?`), maxLength(17))
	s.simple("pcType", "xs:token", maxLength(16))
	s.simple("postalLineType", "xs:normalizedString", minLength(1), maxLength(255))
	s.simple("optPostalLineType", "xs:normalizedString", maxLength(255))
	s.enum("postalInfoEnumType", "xs:token", "loc int")
	s.enum("statusValueType", "xs:token", `
		clientDeleteProhibited clientTransferProhibited clientUpdateProhibited linked ok
		pendingCreate pendingDelete pendingTransfer pendingUpdate serverDeleteProhibited
		serverTransferProhibited serverUpdateProhibited`)
}
