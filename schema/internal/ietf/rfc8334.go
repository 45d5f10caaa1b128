package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// launch declares the launch phases of a registry.
func launch(s *Schema) {
	s.Element("check", "checkType")
	s.Element("info", "infoType")
	s.Element("create", "createType")
	s.Element("update", "idContainerType")
	s.Element("delete", "idContainerType")
	s.Element("chkData", "chkDataType")
	s.Element("creData", "idContainerType")
	s.Element("infData", "infDataType")

	s.Sequence("idContainerType",
		One("phase", "phaseType"),
		One("applicationID", "applicationIDType"),
	)
	s.Text("phaseType", "phaseTypeValue", Optional("name", "xs:token"))
	s.Text("codeType", "codeValue", Optional("validatorID", "validatorIDType"))
	s.Text("noticeIDType", "noticeIDValue", Optional("validatorID", "validatorIDType"))
	s.Text("statusType", "xs:normalizedString",
		Required("s", "statusValueType"),
		Lang(),
		Optional("name", "xs:token"),
	)
	s.Sequence("codeMarkType", Opt("code", "codeType"), Ref("mark:abstractMark").Times(0, 1))
	s.Sequence("createType",
		One("phase", "phaseType"),
		Choice(
			Some("codeMark", "codeMarkType"),
			Ref("smd:abstractSignedMark").Times(1, Unbounded),
			Ref("smd:encodedSignedMark").Times(1, Unbounded),
		).Times(0, 1),
		Many("notice", "createNoticeType"),
	).With(Optional("type", "objectType"))
	s.Sequence("createNoticeType",
		One("noticeID", "noticeIDType"),
		One("notAfter", "xs:dateTime"),
		One("acceptedDate", "xs:dateTime"),
	)
	s.Sequence("checkType", Opt("phase", "phaseType")).With(Defaulted("type", "checkFormType", "claims"))
	s.Sequence("infoType", One("phase", "phaseType"), Opt("applicationID", "applicationIDType")).With(Defaulted("includeMark", "xs:boolean", "false"))
	s.Sequence("chkDataType", Opt("phase", "phaseType"), Some("cd", "cdType"))
	s.Sequence("cdType", One("name", "cdNameType"), Many("claimKey", "claimKeyType"))
	s.Text("cdNameType", "eppcom:labelType", Required("exists", "xs:boolean"))
	s.Text("claimKeyType", "xs:token", Optional("validatorID", "validatorIDType"))
	s.Sequence("infDataType",
		One("phase", "phaseType"),
		Opt("applicationID", "applicationIDType"),
		Opt("status", "statusType"),
		Ref("mark:abstractMark").Times(0, Unbounded),
	)

	s.Simple("applicationIDType", "xs:token")
	s.Enum("phaseTypeValue", "xs:token", "sunrise landrush claims open custom")
	s.Simple("codeValue", "xs:token", MinLength(1))
	s.Simple("noticeIDValue", "xs:token", MinLength(1))
	s.Simple("validatorIDType", "xs:token", MinLength(1))
	s.Enum("statusValueType", "xs:token", `
		pendingValidation validated invalid pendingAllocation allocated rejected custom`)
	s.Enum("objectType", "xs:token", "application registration")
	s.Enum("checkFormType", "xs:token", "claims avail trademark")
}
