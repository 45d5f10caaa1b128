package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// host declares the mapping for name servers.
func host(s *Schema) {
	s.Element("check", "mNameType")
	s.Element("create", "createType")
	s.Element("delete", "sNameType")
	s.Element("info", "sNameType")
	s.Element("update", "updateType")
	s.Element("chkData", "chkDataType")
	s.Element("creData", "creDataType")
	s.Element("infData", "infDataType")
	s.Element("panData", "panDataType")

	s.Sequence("createType", One("name", "eppcom:labelType"), Many("addr", "addrType"))
	s.Text("addrType", "addrStringType", Defaulted("ip", "ipType", "v4"))
	s.Sequence("sNameType", One("name", "eppcom:labelType"))
	s.Sequence("mNameType", Some("name", "eppcom:labelType"))
	s.Sequence("updateType",
		One("name", "eppcom:labelType"),
		Opt("add", "addRemType"),
		Opt("rem", "addRemType"),
		Opt("chg", "chgType"),
	)
	s.Sequence("addRemType", Many("addr", "addrType"), One("status", "statusType").Times(0, 7))
	s.Sequence("chgType", One("name", "eppcom:labelType"))
	s.Sequence("chkDataType", Some("cd", "checkType"))
	s.Sequence("checkType", One("name", "checkNameType"), Opt("reason", "eppcom:reasonType"))
	s.Text("checkNameType", "eppcom:labelType", Required("avail", "xs:boolean"))
	s.Sequence("creDataType", One("name", "eppcom:labelType"), One("crDate", "xs:dateTime"))
	s.Sequence("infDataType",
		One("name", "eppcom:labelType"),
		One("roid", "eppcom:roidType"),
		One("status", "statusType").Times(1, 7),
		Many("addr", "addrType"),
		One("clID", "eppcom:clIDType"),
		One("crID", "eppcom:clIDType"),
		One("crDate", "xs:dateTime"),
		Opt("upID", "eppcom:clIDType"),
		Opt("upDate", "xs:dateTime"),
		Opt("trDate", "xs:dateTime"),
	)
	s.Text("statusType", "xs:normalizedString", Required("s", "statusValueType"), Lang())
	s.Sequence("panDataType",
		One("name", "paNameType"),
		One("paTRID", "epp:trIDType"),
		One("paDate", "xs:dateTime"),
	)
	s.Text("paNameType", "eppcom:labelType", Required("paResult", "xs:boolean"))

	s.Simple("addrStringType", "xs:token", MinLength(3), MaxLength(45))
	s.Enum("ipType", "xs:token", "v4 v6")
	s.Enum("statusValueType", "xs:token", `
		clientDeleteProhibited clientUpdateProhibited linked ok pendingCreate pendingDelete
		pendingTransfer pendingUpdate serverDeleteProhibited serverUpdateProhibited`)
}
