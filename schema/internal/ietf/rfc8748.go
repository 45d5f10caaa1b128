package ietf

// fee declares fees and credits.
func fee(s *schema) {
	s.element("check", "checkType")
	s.element("chkData", "chkDataType")
	s.element("create", "transformCommandType")
	s.element("creData", "transformResultType")
	s.element("renew", "transformCommandType")
	s.element("renData", "transformResultType")
	s.element("transfer", "transformCommandType")
	s.element("trnData", "transformResultType")
	s.element("update", "transformCommandType")
	s.element("updData", "transformResultType")
	s.element("delData", "transformResultType")

	s.sequence("checkType", opt("currency", "currencyType"), some("command", "commandType"))
	s.text("objectIdentifierType", "eppcom:labelType", defaulted("element", "xs:NMTOKEN", "name"))
	s.sequence("chkDataType", one("currency", "currencyType"), some("cd", "objectCDType"))
	s.sequence("objectCDType",
		one("objID", "objectIdentifierType"),
		opt("class", "xs:token"),
		many("command", "commandDataType"),
		opt("reason", "reasonType"),
	).with(defaulted("avail", "xs:boolean", "1"))
	s.sequence("transformCommandType",
		opt("currency", "currencyType"),
		some("fee", "feeType"),
		many("credit", "creditType"),
	)
	s.sequence("transformResultType",
		opt("currency", "currencyType"),
		opt("period", "domain:periodType"),
		many("fee", "feeType"),
		many("credit", "creditType"),
		opt("balance", "balanceType"),
		opt("creditLimit", "creditLimitType"),
	)
	s.sequence("commandType", opt("period", "domain:periodType")).with(
		required("name", "commandEnum"),
		optional("customName", "xs:token"),
		optional("phase", "xs:token"),
		optional("subphase", "xs:token"),
	)
	s.sequence("commandDataType",
		many("fee", "feeType"),
		many("credit", "creditType"),
		opt("reason", "reasonType"),
	).extends("commandType").with(defaulted("standard", "xs:boolean", "0"))
	s.text("reasonType", "xs:token", lang())
	s.text("feeType", "nonNegativeDecimal",
		optional("description", "xs:anySimpleType"),
		lang(),
		optional("refundable", "xs:boolean"),
		optional("grace-period", "xs:duration"),
		optional("applied", "#applied"),
	)
	s.text("creditType", "negativeDecimal",
		optional("description", "xs:anySimpleType"),
		lang(),
	)

	s.simple("currencyType", "xs:string", pattern(`[A-Z]{3}`))
	s.enum("commandEnum", "xs:token", "create delete renew update transfer restore custom")
	s.simple("nonNegativeDecimal", "xs:decimal", atLeast(0))
	s.simple("negativeDecimal", "xs:decimal", atMost(0))
	s.enum("#applied", "xs:token", "immediate delayed")
	s.simple("balanceType", "xs:decimal")
	s.simple("creditLimitType", "xs:decimal")
}
