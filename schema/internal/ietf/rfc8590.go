package ietf

// changePoll declares poll messages about changes that the client did not make.
func changePoll(s *schema) {
	s.element("changeData", "changeDataType")

	s.sequence("changeDataType",
		one("operation", "operationType"),
		one("date", "xs:dateTime"),
		one("svTRID", "epp:trIDStringType"),
		one("who", "whoType"),
		opt("caseId", "caseIdType"),
		opt("reason", "eppcom:reasonType"),
	).with(defaulted("state", "stateType", "after"))
	s.text("operationType", "operationEnum", optional("op", "xs:token"))
	s.text("caseIdType", "xs:token",
		required("type", "caseTypeEnum"),
		optional("name", "xs:token"),
	)

	s.enum("operationEnum", "xs:token", `
		create delete renew transfer update restore autoRenew autoDelete autoPurge custom`)
	s.enum("stateType", "xs:token", "before after")
	s.enum("caseTypeEnum", "xs:token", "udrp urs custom")
	s.simple("whoType", "xs:normalizedString", minLength(1), maxLength(255))
}
