package ietf

// domain declares the mapping for domain names.
func domain(s *schema) {
	s.element("check", "mNameType")
	s.element("create", "createType")
	s.element("delete", "sNameType")
	s.element("info", "infoType")
	s.element("renew", "renewType")
	s.element("transfer", "transferType")
	s.element("update", "updateType")
	s.element("chkData", "chkDataType")
	s.element("creData", "creDataType")
	s.element("infData", "infDataType")
	s.element("panData", "panDataType")
	s.element("renData", "renDataType")
	s.element("trnData", "trnDataType")

	s.sequence("createType",
		one("name", "eppcom:labelType"),
		opt("period", "periodType"),
		opt("ns", "nsType"),
		opt("registrant", "eppcom:clIDType"),
		many("contact", "contactType"),
		one("authInfo", "authInfoType"),
	)
	s.text("periodType", "pLimitType", required("unit", "pUnitType"))
	s.choice("nsType", some("hostObj", "eppcom:labelType"), some("hostAttr", "hostAttrType"))
	s.sequence("hostAttrType",
		one("hostName", "eppcom:labelType"),
		many("hostAddr", "host:addrType"),
	)
	s.text("contactType", "eppcom:clIDType", optional("type", "contactAttrType"))
	s.choice("authInfoType",
		one("pw", "eppcom:pwAuthInfoType"),
		one("ext", "eppcom:extAuthInfoType"),
	)
	s.sequence("sNameType", one("name", "eppcom:labelType"))
	s.sequence("mNameType", some("name", "eppcom:labelType"))
	s.sequence("infoType", one("name", "infoNameType"), opt("authInfo", "authInfoType"))
	s.text("infoNameType", "eppcom:labelType", defaulted("hosts", "hostsType", "all"))
	s.sequence("renewType",
		one("name", "eppcom:labelType"),
		one("curExpDate", "xs:date"),
		opt("period", "periodType"),
	)
	s.sequence("transferType",
		one("name", "eppcom:labelType"),
		opt("period", "periodType"),
		opt("authInfo", "authInfoType"),
	)
	s.sequence("updateType",
		one("name", "eppcom:labelType"),
		opt("add", "addRemType"),
		opt("rem", "addRemType"),
		opt("chg", "chgType"),
	)
	s.sequence("addRemType",
		opt("ns", "nsType"),
		many("contact", "contactType"),
		one("status", "statusType").times(0, 11),
	)
	s.sequence("chgType", opt("registrant", "clIDChgType"), opt("authInfo", "authInfoChgType"))
	s.choice("authInfoChgType",
		one("pw", "eppcom:pwAuthInfoType"),
		one("ext", "eppcom:extAuthInfoType"),
		one("null", anything),
	)
	s.sequence("chkDataType", some("cd", "checkType"))
	s.sequence("checkType", one("name", "checkNameType"), opt("reason", "eppcom:reasonType"))
	s.text("checkNameType", "eppcom:labelType", required("avail", "xs:boolean"))
	s.sequence("creDataType",
		one("name", "eppcom:labelType"),
		one("crDate", "xs:dateTime"),
		opt("exDate", "xs:dateTime"),
	)
	s.sequence("infDataType",
		one("name", "eppcom:labelType"),
		one("roid", "eppcom:roidType"),
		one("status", "statusType").times(0, 11),
		opt("registrant", "eppcom:clIDType"),
		many("contact", "contactType"),
		opt("ns", "nsType"),
		many("host", "eppcom:labelType"),
		one("clID", "eppcom:clIDType"),
		opt("crID", "eppcom:clIDType"),
		opt("crDate", "xs:dateTime"),
		opt("upID", "eppcom:clIDType"),
		opt("upDate", "xs:dateTime"),
		opt("exDate", "xs:dateTime"),
		opt("trDate", "xs:dateTime"),
		opt("authInfo", "authInfoType"),
	)
	s.text("statusType", "xs:normalizedString", required("s", "statusValueType"), lang())
	s.sequence("panDataType",
		one("name", "paNameType"),
		one("paTRID", "epp:trIDType"),
		one("paDate", "xs:dateTime"),
	)
	s.text("paNameType", "eppcom:labelType", required("paResult", "xs:boolean"))
	s.sequence("renDataType", one("name", "eppcom:labelType"), opt("exDate", "xs:dateTime"))
	s.sequence("trnDataType",
		one("name", "eppcom:labelType"),
		one("trStatus", "eppcom:trStatusType"),
		one("reID", "eppcom:clIDType"),
		one("reDate", "xs:dateTime"),
		one("acID", "eppcom:clIDType"),
		one("acDate", "xs:dateTime"),
		opt("exDate", "xs:dateTime"),
	)

	s.simple("pLimitType", "xs:unsignedShort", atLeast(1), atMost(99))
	s.enum("pUnitType", "xs:token", "y m")
	s.enum("contactAttrType", "xs:token", "admin billing tech")
	s.enum("hostsType", "xs:token", "all del none sub")
	s.simple("clIDChgType", "xs:token", minLength(0), maxLength(16))
	s.enum("statusValueType", "xs:token", `
		clientDeleteProhibited clientHold clientRenewProhibited clientTransferProhibited
		clientUpdateProhibited inactive ok pendingCreate pendingDelete pendingRenew pendingTransfer
		pendingUpdate serverDeleteProhibited serverHold serverRenewProhibited
		serverTransferProhibited serverUpdateProhibited`)
}
