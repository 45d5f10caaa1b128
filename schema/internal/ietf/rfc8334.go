package ietf

// launch declares the launch phases of a registry.
func launch(s *schema) {
	s.element("check", "checkType")
	s.element("info", "infoType")
	s.element("create", "createType")
	s.element("update", "idContainerType")
	s.element("delete", "idContainerType")
	s.element("chkData", "chkDataType")
	s.element("creData", "idContainerType")
	s.element("infData", "infDataType")

	s.sequence("idContainerType",
		one("phase", "phaseType"),
		one("applicationID", "applicationIDType"),
	)
	s.text("phaseType", "phaseTypeValue", optional("name", "xs:token"))
	s.text("codeType", "codeValue", optional("validatorID", "validatorIDType"))
	s.text("noticeIDType", "noticeIDValue", optional("validatorID", "validatorIDType"))
	s.text("statusType", "xs:normalizedString",
		required("s", "statusValueType"),
		lang(),
		optional("name", "xs:token"),
	)
	s.sequence("codeMarkType", opt("code", "codeType"), ref("mark:abstractMark").times(0, 1))
	s.sequence("createType",
		one("phase", "phaseType"),
		choice(
			some("codeMark", "codeMarkType"),
			ref("smd:abstractSignedMark").times(1, unbounded),
			ref("smd:encodedSignedMark").times(1, unbounded),
		).times(0, 1),
		many("notice", "createNoticeType"),
	).with(optional("type", "objectType"))
	s.sequence("createNoticeType",
		one("noticeID", "noticeIDType"),
		one("notAfter", "xs:dateTime"),
		one("acceptedDate", "xs:dateTime"),
	)
	s.sequence("checkType", opt("phase", "phaseType")).with(defaulted("type", "checkFormType", "claims"))
	s.sequence("infoType", one("phase", "phaseType"), opt("applicationID", "applicationIDType")).with(defaulted("includeMark", "xs:boolean", "false"))
	s.sequence("chkDataType", opt("phase", "phaseType"), some("cd", "cdType"))
	s.sequence("cdType", one("name", "cdNameType"), many("claimKey", "claimKeyType"))
	s.text("cdNameType", "eppcom:labelType", required("exists", "xs:boolean"))
	s.text("claimKeyType", "xs:token", optional("validatorID", "validatorIDType"))
	s.sequence("infDataType",
		one("phase", "phaseType"),
		opt("applicationID", "applicationIDType"),
		opt("status", "statusType"),
		ref("mark:abstractMark").times(0, unbounded),
	)

	s.simple("applicationIDType", "xs:token")
	s.enum("phaseTypeValue", "xs:token", "sunrise landrush claims open custom")
	s.simple("codeValue", "xs:token", minLength(1))
	s.simple("noticeIDValue", "xs:token", minLength(1))
	s.simple("validatorIDType", "xs:token", minLength(1))
	s.enum("statusValueType", "xs:token", `
		pendingValidation validated invalid pendingAllocation allocated rejected custom`)
	s.enum("objectType", "xs:token", "application registration")
	s.enum("checkFormType", "xs:token", "claims avail trademark")
}
