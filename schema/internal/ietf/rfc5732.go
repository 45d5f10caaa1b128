package ietf

// host declares the mapping for name servers.
func host(s *schema) {
	s.element("check", "mNameType")
	s.element("create", "createType")
	s.element("delete", "sNameType")
	s.element("info", "sNameType")
	s.element("update", "updateType")
	s.element("chkData", "chkDataType")
	s.element("creData", "creDataType")
	s.element("infData", "infDataType")
	s.element("panData", "panDataType")

	s.sequence("createType", one("name", "eppcom:labelType"), many("addr", "addrType"))
	s.text("addrType", "addrStringType", defaulted("ip", "ipType", "v4"))
	s.sequence("sNameType", one("name", "eppcom:labelType"))
	s.sequence("mNameType", some("name", "eppcom:labelType"))
	s.sequence("updateType",
		one("name", "eppcom:labelType"),
		opt("add", "addRemType"),
		opt("rem", "addRemType"),
		opt("chg", "chgType"),
	)
	s.sequence("addRemType", many("addr", "addrType"), one("status", "statusType").times(0, 7))
	s.sequence("chgType", one("name", "eppcom:labelType"))
	s.sequence("chkDataType", some("cd", "checkType"))
	s.sequence("checkType", one("name", "checkNameType"), opt("reason", "eppcom:reasonType"))
	s.text("checkNameType", "eppcom:labelType", required("avail", "xs:boolean"))
	s.sequence("creDataType", one("name", "eppcom:labelType"), one("crDate", "xs:dateTime"))
	s.sequence("infDataType",
		one("name", "eppcom:labelType"),
		one("roid", "eppcom:roidType"),
		one("status", "statusType").times(1, 7),
		many("addr", "addrType"),
		one("clID", "eppcom:clIDType"),
		one("crID", "eppcom:clIDType"),
		one("crDate", "xs:dateTime"),
		opt("upID", "eppcom:clIDType"),
		opt("upDate", "xs:dateTime"),
		opt("trDate", "xs:dateTime"),
	)
	s.text("statusType", "xs:normalizedString", required("s", "statusValueType"), lang())
	s.sequence("panDataType",
		one("name", "paNameType"),
		one("paTRID", "epp:trIDType"),
		one("paDate", "xs:dateTime"),
	)
	s.text("paNameType", "eppcom:labelType", required("paResult", "xs:boolean"))

	s.simple("addrStringType", "xs:token", minLength(3), maxLength(45))
	s.enum("ipType", "xs:token", "v4 v6")
	s.enum("statusValueType", "xs:token", `
		clientDeleteProhibited clientUpdateProhibited linked ok pendingCreate pendingDelete
		pendingTransfer pendingUpdate serverDeleteProhibited serverUpdateProhibited`)
}
