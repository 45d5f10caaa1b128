package packs

import . "github.com/epp2json/epp2json/schema/internal/notation"

// The drafts that led to RFC 8748. Many registries still speak one of them.

func fee05(s *Schema) {
	feeElements(s, "transformResultType", "deleteDataType")
	feeByDomain(s, Some("fee", "feeType"))
	s.Sequence("infoType", Opt("currency", "currencyType"), One("command", "commandType"), feePeriod())
	feeAmounts(s, Defaulted("refundable", "xs:boolean", "1"), Defaulted("grace-period", "xs:duration", "P0D"))
}

func fee06(s *Schema) {
	feeElements(s, "transferResultType", "deleteDataType")
	feeByDomain(s, Many("fee", "feeType"))
	s.Sequence("infoType", One("currency", "currencyType"), One("command", "commandType"), One("period", "domain:periodType"))
	feeResult(s, "transferResultType", One("currency", "currencyType"), feePeriod(), Some("fee", "feeType"))
	feeAmounts(s,
		Defaulted("refundable", "xs:boolean", "1"),
		Defaulted("grace-period", "xs:duration", "P0D"),
		Defaulted("applied", feeApplied(s), "immediate"),
	)
}

// feeByDomain declares what 0.5 and 0.6 share: there a check names each domain once more.
func feeByDomain(s *Schema, checkedFees Particle) {
	s.Element("info", "infoType")
	s.Element("infData", "infDataType")

	s.Sequence("checkType", Some("domain", "domainCheckType"))
	s.Sequence("domainCheckType",
		One("name", "eppcom:labelType"),
		Opt("currency", "currencyType"),
		One("command", "commandType"),
		feePeriod(),
	)
	s.Sequence("chkDataType", Some("cd", "domainCDType"))
	s.Sequence("domainCDType",
		One("name", "eppcom:labelType"),
		One("currency", "currencyType"),
		One("command", "commandType"),
		One("period", "domain:periodType"),
		checkedFees,
		Opt("class", "xs:token"),
	)
	s.Sequence("infDataType",
		One("currency", "currencyType"),
		One("command", "commandType"),
		One("period", "domain:periodType"),
		Some("fee", "feeType"),
		Opt("class", "xs:token"),
	)
	s.Sequence("transformCommandType", One("currency", "currencyType"), Some("fee", "feeType"))
	feeResult(s, "transformResultType", One("currency", "currencyType"), Some("fee", "feeType"))
	feeResult(s, "deleteDataType", One("currency", "currencyType"), Some("credit", "creditType"))
	feeCommandAsText(s)
}

func fee011(s *Schema) {
	feeElements(s, "transferResultType", "deleteDataType")
	feeByObject(s)
	s.Sequence("checkType", One("command", "commandType"), Opt("currency", "currencyType"), feePeriod(), Opt("class", "xs:token"))
	s.Sequence("chkDataType", Some("cd", "objectCDType"))
	s.Sequence("objectCDType",
		One("object", "#object"),
		One("command", "commandType"),
		One("currency", "currencyType"),
		feePeriod(),
		Many("fee", "feeType"),
		feeCredits(),
		Opt("class", "xs:token"),
		Opt("reason", "xs:token"),
	).With(Defaulted("avail", "xs:boolean", "1"))
	s.Sequence("transferResultType", One("currency", "currencyType"), feePeriod(), Some("fee", "feeType"), feeCredits())
	feeResult(s, "deleteDataType", One("currency", "currencyType"), feeCredits())
	feeCommandAsText(s)
}

func fee012(s *Schema) {
	feeElements(s, "transferResultType", "transformResultType")
	feeByObject(s)
	s.Sequence("checkType", Opt("currency", "currencyType"), Some("command", "commandCheckType"))
	s.Sequence("commandCheckType", feePeriod(), Opt("class", "xs:token"), Opt("date", "xs:dateTime")).
		With(feePhases(Optional("name", "commandTypeValue"))...)
	s.Sequence("chkDataType", Opt("currency", "currencyType"), Some("cd", "objectCDType"))
	s.Sequence("objectCDType", One("object", "#object"), Some("command", "commandCDType"))
	s.Sequence("commandCDType",
		feePeriod(),
		Many("fee", "feeType"),
		feeCredits(),
		Opt("class", "xs:token"),
		Opt("reason", "xs:token"),
		Opt("date", "xs:dateTime"),
		Opt("notAfter", "xs:dateTime"),
	).With(feePhases(Defaulted("avail", "xs:boolean", "1"), Optional("name", "commandTypeValue"))...)
	feeResult(s, "transferResultType", One("currency", "currencyType"), feePeriod(), Some("fee", "feeType"), feeCredits())
	feeCommandName(s)
}

// feeByObject declares what 0.11 and 0.12 share: there an answer quotes the object's own element.
func feeByObject(s *Schema) {
	s.Sequence("#object", Foreign(Lax))
	s.Sequence("transformCommandType", Opt("currency", "currencyType"), Some("fee", "feeType"), feeCredits())
	feeResult(s, "transformResultType", One("currency", "currencyType"), Many("fee", "feeType"), feeCredits())
	feeAmounts(s,
		Optional("refundable", "xs:boolean"),
		Optional("grace-period", "xs:duration"),
		Defaulted("applied", feeApplied(s), "immediate"),
	)
}

func fee023(s *Schema) {
	feeElements(s, "transformResultType", "transformResultType")
	s.Sequence("checkType", Opt("currency", "currencyType"), Some("command", "commandType"))
	s.Sequence("chkDataType", One("currency", "currencyType"), Some("cd", "objectCDType"))
	s.Sequence("objectCDType", One("objID", "objectIdentifierType"), Many("command", "commandType"), Opt("reason", "reasonType")).
		With(Defaulted("avail", "xs:boolean", "1"))
	s.Text("objectIdentifierType", "eppcom:labelType", Defaulted("element", "xs:NMTOKEN", "name"))
	s.Sequence("commandType", feePeriod(), Many("fee", "feeType"), feeCredits(), Opt("class", "xs:token"), Opt("reason", "reasonType")).
		With(feePhases(Optional("name", "commandEnum"), Optional("customName", "xs:token"))...)
	s.Enum("commandEnum", "xs:token", "create delete renew update transfer restore custom")
	s.Text("reasonType", "xs:token", Optional("lang", "xs:language"))
	s.Sequence("transformCommandType", Opt("currency", "currencyType"), Some("fee", "feeType"), feeCredits())
	feeResult(s, "transformResultType", Opt("currency", "currencyType"), feePeriod(), Many("fee", "feeType"), feeCredits())
	feeAmounts(s, Optional("refundable", "xs:boolean"), Optional("grace-period", "xs:duration"), Optional("applied", feeApplied(s)))
}

// feeElements declares the elements of every version, given the types of the two that vary.
func feeElements(s *Schema, trnData, delData string) {
	s.Element("check", "checkType")
	s.Element("chkData", "chkDataType")
	s.Element("create", "transformCommandType")
	s.Element("creData", "transformResultType")
	s.Element("renew", "transformCommandType")
	s.Element("renData", "transformResultType")
	s.Element("transfer", "transformCommandType")
	s.Element("trnData", trnData)
	s.Element("update", "transformCommandType")
	s.Element("updData", "transformResultType")
	s.Element("delData", delData)
}

// feeAmounts declares the types of money, given the attributes of a fee that vary.
func feeAmounts(s *Schema, terms ...Attribute) {
	s.Text("feeType", "nonNegativeDecimal", append([]Attribute{Optional("description", "xs:anySimpleType")}, terms...)...)
	s.Text("creditType", "negativeDecimal", Optional("description", "xs:anySimpleType"))
	s.Simple("currencyType", "xs:string", Pattern("[A-Z]{3}"))
	s.Simple("nonNegativeDecimal", "xs:decimal", AtLeast(0))
	s.Simple("negativeDecimal", "xs:decimal", AtMost(0))
	s.Simple("balanceType", "xs:decimal")
	s.Simple("creditLimitType", "xs:decimal")
}

// feeResult declares an answer that ends with the state of the account.
func feeResult(s *Schema, name string, items ...Particle) {
	s.Sequence(name, append(items, Opt("balance", "balanceType"), Opt("creditLimit", "creditLimitType"))...)
}

func feeCommandAsText(s *Schema) {
	s.Text("commandType", "commandTypeValue", feePhases()...)
	feeCommandName(s)
}

func feeCommandName(s *Schema) { s.Simple("commandTypeValue", "xs:token", MinLength(3), MaxLength(16)) }

// feeApplied declares the type that says when a fee is charged, and returns its name.
func feeApplied(s *Schema) string {
	s.Enum("#applied", "xs:token", "immediate delayed")
	return "#applied"
}

func feePhases(before ...Attribute) []Attribute {
	return append(before, Optional("phase", "xs:token"), Optional("subphase", "xs:token"))
}

func feePeriod() Particle  { return Opt("period", "domain:periodType") }
func feeCredits() Particle { return Many("credit", "creditType") }
