package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// fee declares fees and credits.
func fee(s *Schema) {
	s.Element("check", "checkType")
	s.Element("chkData", "chkDataType")
	s.Element("create", "transformCommandType")
	s.Element("creData", "transformResultType")
	s.Element("renew", "transformCommandType")
	s.Element("renData", "transformResultType")
	s.Element("transfer", "transformCommandType")
	s.Element("trnData", "transformResultType")
	s.Element("update", "transformCommandType")
	s.Element("updData", "transformResultType")
	s.Element("delData", "transformResultType")

	s.Sequence("checkType", Opt("currency", "currencyType"), Some("command", "commandType"))
	s.Text("objectIdentifierType", "eppcom:labelType", Defaulted("element", "xs:NMTOKEN", "name"))
	s.Sequence("chkDataType", One("currency", "currencyType"), Some("cd", "objectCDType"))
	s.Sequence("objectCDType",
		One("objID", "objectIdentifierType"),
		Opt("class", "xs:token"),
		Many("command", "commandDataType"),
		Opt("reason", "reasonType"),
	).With(Defaulted("avail", "xs:boolean", "1"))
	s.Sequence("transformCommandType",
		Opt("currency", "currencyType"),
		Some("fee", "feeType"),
		Many("credit", "creditType"),
	)
	s.Sequence("transformResultType",
		Opt("currency", "currencyType"),
		Opt("period", "domain:periodType"),
		Many("fee", "feeType"),
		Many("credit", "creditType"),
		Opt("balance", "balanceType"),
		Opt("creditLimit", "creditLimitType"),
	)
	s.Sequence("commandType", Opt("period", "domain:periodType")).With(
		Required("name", "commandEnum"),
		Optional("customName", "xs:token"),
		Optional("phase", "xs:token"),
		Optional("subphase", "xs:token"),
	)
	s.Sequence("commandDataType",
		Many("fee", "feeType"),
		Many("credit", "creditType"),
		Opt("reason", "reasonType"),
	).Extends("commandType").With(Defaulted("standard", "xs:boolean", "0"))
	s.Text("reasonType", "xs:token", Lang())
	s.Text("feeType", "nonNegativeDecimal",
		Optional("description", "xs:anySimpleType"),
		Lang(),
		Optional("refundable", "xs:boolean"),
		Optional("grace-period", "xs:duration"),
		Optional("applied", "#applied"),
	)
	s.Text("creditType", "negativeDecimal",
		Optional("description", "xs:anySimpleType"),
		Lang(),
	)

	s.Simple("currencyType", "xs:string", Pattern(`[A-Z]{3}`))
	s.Enum("commandEnum", "xs:token", "create delete renew update transfer restore custom")
	s.Simple("nonNegativeDecimal", "xs:decimal", AtLeast(0))
	s.Simple("negativeDecimal", "xs:decimal", AtMost(0))
	s.Enum("#applied", "xs:token", "immediate delayed")
	s.Simple("balanceType", "xs:decimal")
	s.Simple("creditLimitType", "xs:decimal")
}
