package ietf

// e164val declares validation records for ENUM domains.
func e164val(s *schema) {
	s.element("create", "insertType")
	s.element("update", "updateType")
	s.element("renew", "insertType")
	s.element("transfer", "insertType")
	s.element("infData", "infDataType")
	s.element("validationInfo", "ValidationInfoType")

	s.sequence("insertType", some("add", "addType"))
	s.sequence("updateType",
		many("add", "addType"),
		many("rem", "remType"),
		many("chg", "chgType"),
	)
	s.sequence("addType", ref("validationInfo")).with(required("id", "eppcom:minTokenType"))
	s.sequence("chgType", ref("validationInfo")).with(required("id", "eppcom:minTokenType"))
	s.empty("remType", required("id", "eppcom:minTokenType"))
	s.sequence("infDataType", many("inf", "infType"))
	s.sequence("infType", ref("validationInfo")).with(required("id", "eppcom:minTokenType"))
	s.sequence("ValidationInfoType", foreign(strict))
}

// e164valex declares the RFC's sample format for such a record.
func e164valex(s *schema) {
	s.element("simpleVal", "simpleValType")

	s.sequence("simpleValType",
		one("methodID", "methodIdType"),
		opt("validationEntityID", "eppcom:clIDType"),
		opt("registrarID", "eppcom:clIDType"),
		one("executionDate", "xs:date"),
		opt("expirationDate", "xs:date"),
	)

	s.simple("methodIdType", "xs:token", minLength(1), maxLength(63))
}
