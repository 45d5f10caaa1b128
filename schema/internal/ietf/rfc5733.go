package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// contact declares the mapping for contacts.
func contact(s *Schema) {
	s.Element("check", "mIDType")
	s.Element("create", "createType")
	s.Element("delete", "sIDType")
	s.Element("info", "authIDType")
	s.Element("transfer", "authIDType")
	s.Element("update", "updateType")
	s.Element("chkData", "chkDataType")
	s.Element("creData", "creDataType")
	s.Element("infData", "infDataType")
	s.Element("panData", "panDataType")
	s.Element("trnData", "trnDataType")

	s.Text("e164Type", "e164StringType", Optional("x", "xs:token"))
	s.Sequence("createType",
		One("id", "eppcom:clIDType"),
		One("postalInfo", "postalInfoType").Times(1, 2),
		Opt("voice", "e164Type"),
		Opt("fax", "e164Type"),
		One("email", "eppcom:minTokenType"),
		One("authInfo", "authInfoType"),
		Opt("disclose", "discloseType"),
	)
	s.Sequence("postalInfoType",
		One("name", "postalLineType"),
		Opt("org", "optPostalLineType"),
		One("addr", "addrType"),
	).With(Required("type", "postalInfoEnumType"))
	s.Sequence("addrType",
		One("street", "optPostalLineType").Times(0, 3),
		One("city", "postalLineType"),
		Opt("sp", "optPostalLineType"),
		Opt("pc", "pcType"),
		One("cc", "ccType"),
	)
	s.Choice("authInfoType",
		One("pw", "eppcom:pwAuthInfoType"),
		One("ext", "eppcom:extAuthInfoType"),
	)
	s.Sequence("discloseType",
		One("name", "intLocType").Times(0, 2),
		One("org", "intLocType").Times(0, 2),
		One("addr", "intLocType").Times(0, 2),
		Opt("voice", Anything),
		Opt("fax", Anything),
		Opt("email", Anything),
	).With(Required("flag", "xs:boolean"))
	s.Empty("intLocType", Required("type", "postalInfoEnumType"))
	s.Sequence("sIDType", One("id", "eppcom:clIDType"))
	s.Sequence("mIDType", Some("id", "eppcom:clIDType"))
	s.Sequence("authIDType", One("id", "eppcom:clIDType"), Opt("authInfo", "authInfoType"))
	s.Sequence("updateType",
		One("id", "eppcom:clIDType"),
		Opt("add", "addRemType"),
		Opt("rem", "addRemType"),
		Opt("chg", "chgType"),
	)
	s.Sequence("addRemType", One("status", "statusType").Times(1, 7))
	s.Sequence("chgType",
		One("postalInfo", "chgPostalInfoType").Times(0, 2),
		Opt("voice", "e164Type"),
		Opt("fax", "e164Type"),
		Opt("email", "eppcom:minTokenType"),
		Opt("authInfo", "authInfoType"),
		Opt("disclose", "discloseType"),
	)
	s.Sequence("chgPostalInfoType",
		Opt("name", "postalLineType"),
		Opt("org", "optPostalLineType"),
		Opt("addr", "addrType"),
	).With(Required("type", "postalInfoEnumType"))
	s.Sequence("chkDataType", Some("cd", "checkType"))
	s.Sequence("checkType", One("id", "checkIDType"), Opt("reason", "eppcom:reasonType"))
	s.Text("checkIDType", "eppcom:clIDType", Required("avail", "xs:boolean"))
	s.Sequence("creDataType", One("id", "eppcom:clIDType"), One("crDate", "xs:dateTime"))
	s.Sequence("infDataType",
		One("id", "eppcom:clIDType"),
		One("roid", "eppcom:roidType"),
		One("status", "statusType").Times(1, 7),
		One("postalInfo", "postalInfoType").Times(1, 2),
		Opt("voice", "e164Type"),
		Opt("fax", "e164Type"),
		One("email", "eppcom:minTokenType"),
		One("clID", "eppcom:clIDType"),
		One("crID", "eppcom:clIDType"),
		One("crDate", "xs:dateTime"),
		Opt("upID", "eppcom:clIDType"),
		Opt("upDate", "xs:dateTime"),
		Opt("trDate", "xs:dateTime"),
		Opt("authInfo", "authInfoType"),
		Opt("disclose", "discloseType"),
	)
	s.Text("statusType", "xs:normalizedString", Required("s", "statusValueType"), Lang())
	s.Sequence("panDataType",
		One("id", "paCLIDType"),
		One("paTRID", "epp:trIDType"),
		One("paDate", "xs:dateTime"),
	)
	s.Text("paCLIDType", "eppcom:clIDType", Required("paResult", "xs:boolean"))
	s.Sequence("trnDataType",
		One("id", "eppcom:clIDType"),
		One("trStatus", "eppcom:trStatusType"),
		One("reID", "eppcom:clIDType"),
		One("reDate", "xs:dateTime"),
		One("acID", "eppcom:clIDType"),
		One("acDate", "xs:dateTime"),
	)

	s.Simple("ccType", "xs:token", Length(2))
	s.Simple("e164StringType", "xs:token", Pattern(`(\+[0-9]{1,3}\.[0-9]{1,14})?`), MaxLength(17))
	s.Simple("pcType", "xs:token", MaxLength(16))
	s.Simple("postalLineType", "xs:normalizedString", MinLength(1), MaxLength(255))
	s.Simple("optPostalLineType", "xs:normalizedString", MaxLength(255))
	s.Enum("postalInfoEnumType", "xs:token", "loc int")
	s.Enum("statusValueType", "xs:token", `
		clientDeleteProhibited clientTransferProhibited clientUpdateProhibited linked ok
		pendingCreate pendingDelete pendingTransfer pendingUpdate serverDeleteProhibited
		serverTransferProhibited serverUpdateProhibited`)
}
