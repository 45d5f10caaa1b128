package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// domain declares the mapping for domain names.
func domain(s *Schema) {
	s.Element("check", "mNameType")
	s.Element("create", "createType")
	s.Element("delete", "sNameType")
	s.Element("info", "infoType")
	s.Element("renew", "renewType")
	s.Element("transfer", "transferType")
	s.Element("update", "updateType")
	s.Element("chkData", "chkDataType")
	s.Element("creData", "creDataType")
	s.Element("infData", "infDataType")
	s.Element("panData", "panDataType")
	s.Element("renData", "renDataType")
	s.Element("trnData", "trnDataType")

	s.Sequence("createType",
		One("name", "eppcom:labelType"),
		Opt("period", "periodType"),
		Opt("ns", "nsType"),
		Opt("registrant", "eppcom:clIDType"),
		Many("contact", "contactType"),
		One("authInfo", "authInfoType"),
	)
	s.Text("periodType", "pLimitType", Required("unit", "pUnitType"))
	s.Choice("nsType", Some("hostObj", "eppcom:labelType"), Some("hostAttr", "hostAttrType"))
	s.Sequence("hostAttrType",
		One("hostName", "eppcom:labelType"),
		Many("hostAddr", "host:addrType"),
	)
	s.Text("contactType", "eppcom:clIDType", Optional("type", "contactAttrType"))
	s.Choice("authInfoType",
		One("pw", "eppcom:pwAuthInfoType"),
		One("ext", "eppcom:extAuthInfoType"),
	)
	s.Sequence("sNameType", One("name", "eppcom:labelType"))
	s.Sequence("mNameType", Some("name", "eppcom:labelType"))
	s.Sequence("infoType", One("name", "infoNameType"), Opt("authInfo", "authInfoType"))
	s.Text("infoNameType", "eppcom:labelType", Defaulted("hosts", "hostsType", "all"))
	s.Sequence("renewType",
		One("name", "eppcom:labelType"),
		One("curExpDate", "xs:date"),
		Opt("period", "periodType"),
	)
	s.Sequence("transferType",
		One("name", "eppcom:labelType"),
		Opt("period", "periodType"),
		Opt("authInfo", "authInfoType"),
	)
	s.Sequence("updateType",
		One("name", "eppcom:labelType"),
		Opt("add", "addRemType"),
		Opt("rem", "addRemType"),
		Opt("chg", "chgType"),
	)
	s.Sequence("addRemType",
		Opt("ns", "nsType"),
		Many("contact", "contactType"),
		One("status", "statusType").Times(0, 11),
	)
	s.Sequence("chgType", Opt("registrant", "clIDChgType"), Opt("authInfo", "authInfoChgType"))
	s.Choice("authInfoChgType",
		One("pw", "eppcom:pwAuthInfoType"),
		One("ext", "eppcom:extAuthInfoType"),
		One("null", Anything),
	)
	s.Sequence("chkDataType", Some("cd", "checkType"))
	s.Sequence("checkType", One("name", "checkNameType"), Opt("reason", "eppcom:reasonType"))
	s.Text("checkNameType", "eppcom:labelType", Required("avail", "xs:boolean"))
	s.Sequence("creDataType",
		One("name", "eppcom:labelType"),
		One("crDate", "xs:dateTime"),
		Opt("exDate", "xs:dateTime"),
	)
	s.Sequence("infDataType",
		One("name", "eppcom:labelType"),
		One("roid", "eppcom:roidType"),
		One("status", "statusType").Times(0, 11),
		Opt("registrant", "eppcom:clIDType"),
		Many("contact", "contactType"),
		Opt("ns", "nsType"),
		Many("host", "eppcom:labelType"),
		One("clID", "eppcom:clIDType"),
		Opt("crID", "eppcom:clIDType"),
		Opt("crDate", "xs:dateTime"),
		Opt("upID", "eppcom:clIDType"),
		Opt("upDate", "xs:dateTime"),
		Opt("exDate", "xs:dateTime"),
		Opt("trDate", "xs:dateTime"),
		Opt("authInfo", "authInfoType"),
	)
	s.Text("statusType", "xs:normalizedString", Required("s", "statusValueType"), Lang())
	s.Sequence("panDataType",
		One("name", "paNameType"),
		One("paTRID", "epp:trIDType"),
		One("paDate", "xs:dateTime"),
	)
	s.Text("paNameType", "eppcom:labelType", Required("paResult", "xs:boolean"))
	s.Sequence("renDataType", One("name", "eppcom:labelType"), Opt("exDate", "xs:dateTime"))
	s.Sequence("trnDataType",
		One("name", "eppcom:labelType"),
		One("trStatus", "eppcom:trStatusType"),
		One("reID", "eppcom:clIDType"),
		One("reDate", "xs:dateTime"),
		One("acID", "eppcom:clIDType"),
		One("acDate", "xs:dateTime"),
		Opt("exDate", "xs:dateTime"),
	)

	s.Simple("pLimitType", "xs:unsignedShort", AtLeast(1), AtMost(99))
	s.Enum("pUnitType", "xs:token", "y m")
	s.Enum("contactAttrType", "xs:token", "admin billing tech")
	s.Enum("hostsType", "xs:token", "all del none sub")
	s.Simple("clIDChgType", "xs:token", MinLength(0), MaxLength(16))
	s.Enum("statusValueType", "xs:token", `
		clientDeleteProhibited clientHold clientRenewProhibited clientTransferProhibited
		clientUpdateProhibited inactive ok pendingCreate pendingDelete pendingRenew pendingTransfer
		pendingUpdate serverDeleteProhibited serverHold serverRenewProhibited
		serverTransferProhibited serverUpdateProhibited`)
}
