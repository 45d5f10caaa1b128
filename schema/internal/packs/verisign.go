package packs

import . "github.com/epp2json/epp2json/schema/internal/notation"

// balance declares the state of a registrar's account.
func balance(s *Schema) {
	s.Element("info", Anything)
	s.Element("infData", "infDataType")
	s.Sequence("infDataType",
		One("creditLimit", "currencyValueType"),
		One("balance", "currencyValueType"),
		One("availableCredit", "currencyValueType"),
		One("creditThreshold", "thresholdType"),
	)
	s.Choice("thresholdType", One("fixed", "currencyValueType"), One("percent", "xs:integer"))
	s.Simple("currencyValueType", "xs:decimal", FractionDigits(2))
}

// coa declares the keys and values that a client attaches to an object.
func coa(s *Schema) {
	s.Element("create", "mapType")
	s.Element("update", "updateType")
	s.Element("infData", "mapType")
	s.Sequence("updateType", Opt("rem", "remType"), Opt("put", "mapType"))
	s.Sequence("mapType", Some("attr", "attrType"))
	s.Content("attrType", All(One("key", "keyType"), One("value", "valueType")))
	s.Sequence("remType", Some("key", "keyType"))
	s.Simple("keyType", "xs:token", MaxLength(50))
	s.Simple("valueType", "xs:token", MaxLength(1000))
}

// idnLang declares the language of an internationalized name.
func idnLang(s *Schema) { s.Element("tag", "xs:language") }

// lowBalancePoll declares the notice that credit is running out.
func lowBalancePoll(s *Schema) {
	s.Element("pollData", "pollDataType")
	s.Sequence("pollDataType",
		One("registrarName", "eppcom:labelType"),
		One("creditLimit", "xs:normalizedString"),
		One("creditThreshold", "thresholdType"),
		One("availableCredit", "xs:normalizedString"),
	)
	s.Text("thresholdType", "xs:normalizedString", Required("type", "thresholdValueType"))
	s.Enum("thresholdValueType", "xs:token", "FIXED PERCENT")
}

// namestore declares the choice among the registries behind one server.
func namestore(s *Schema) {
	s.Element("namestoreExt", "namestoreExtType")
	s.Element("nsExtErrData", "nsExtErrDataType")
	s.Sequence("namestoreExtType", One("subProduct", "subProductType"))
	s.Sequence("nsExtErrDataType", One("msg", "msgType"))
	s.Sequence("extAnyType", Foreign(Strict).Times(1, Unbounded))
	s.Text("msgType", "xs:normalizedString", Required("code", "prdErrCodeType"), Lang())
	s.Simple("subProductType", "xs:token", MinLength(1), MaxLength(64))
	s.Enum("prdErrCodeType", "xs:unsignedShort", "1")
}

// premiumDomain declares the prices of premium names.
func premiumDomain(s *Schema) {
	s.Element("check", "chkType")
	s.Element("chkData", "chkDataType")
	s.Element("reassign", "reassignType")
	s.Sequence("chkType", One("flag", "xs:boolean"))
	s.Sequence("chkDataType", Some("cd", "checkType"))
	s.Sequence("reassignType", One("shortName", "eppcom:labelType"))
	s.Sequence("checkType", One("name", "checkNameType"), Opt("price", "priceType"), Opt("renewalPrice", "priceType"))
	s.Text("checkNameType", "eppcom:labelType", Required("premium", "xs:boolean"))
	s.Text("priceType", "priceFormatType", Required("unit", "priceUnitType"))
	s.Simple("priceFormatType", "xs:decimal", FractionDigits(2), AtLeast(0))
	s.Enum("priceUnitType", "xs:token", "USD")
}

// relatedDomain declares commands on a family of names: variants, or one label in several TLDs.
func relatedDomain(s *Schema) {
	forEachDomain := func(element, typ string) {
		s.Element(element, "#"+element)
		s.Sequence("#"+element, Some("domain", typ))
	}
	name := func() Particle { return One("name", "eppcom:labelType") }

	s.Element("info", "infoType")
	s.Element("infData", "infDataType")
	forEachDomain("create", "createRequestType")
	forEachDomain("creData", "creDataType")
	s.Element("delete", "domainListType")
	forEachDomain("delData", "delDataType")
	s.Element("update", "domainListType")
	forEachDomain("renew", "renewType")
	forEachDomain("renData", "renDataType")
	forEachDomain("transfer", "transferType")
	forEachDomain("trnData", "trnDataType")

	s.Empty("infoType", Defaulted("type", "infoTypeType", "domain"))
	s.Sequence("infDataType", Some("group", "relatedDomainGroupType"))
	s.Sequence("relatedDomainGroupType",
		One("fields", "fieldsType"),
		Opt("registered", "domainListType"),
		Opt("available", "domainListType"),
	).With(Required("type", "groupType"))
	s.Sequence("fieldsType", Some("field", "fieldType")).With(Required("inSync", "xs:anySimpleType"))
	s.Empty("fieldType", Required("name", "fieldNameType"), Required("inSync", "xs:boolean"))
	s.Sequence("domainListType", Some("name", "eppcom:labelType"))
	s.Sequence("createRequestType", name(), One("authInfo", "authInfoType"), Opt("period", "periodType"), Opt("lang", "xs:language"))
	s.Sequence("creDataType", name(), One("crDate", "xs:dateTime"), Opt("exDate", "xs:dateTime"))
	s.Sequence("delDataType", name(), One("result", "deleteResultType"))
	s.Sequence("renewType", name(), One("curExpDate", "xs:date"), Opt("period", "periodType"))
	s.Sequence("renDataType", name(), One("exDate", "xs:dateTime"))
	s.Sequence("transferType", name(), Opt("authInfo", "authInfoType"), Opt("period", "periodType"))
	s.Sequence("trnDataType",
		name(),
		One("trStatus", "eppcom:trStatusType"),
		One("reID", "eppcom:clIDType"),
		One("reDate", "xs:dateTime"),
		One("acID", "eppcom:clIDType"),
		One("acDate", "xs:dateTime"),
		Opt("exDate", "xs:dateTime"),
	)
	s.Choice("authInfoType", One("pw", "eppcom:pwAuthInfoType"), One("ext", "eppcom:extAuthInfoType"))
	s.Text("periodType", "pLimitType", Required("unit", "pUnitType"))

	s.Simple("pLimitType", "xs:unsignedShort", AtLeast(1), AtMost(99))
	s.Simple("fieldNameType", "xs:normalizedString", MinLength(1), MaxLength(64))
	s.Enum("pUnitType", "xs:token", "y m")
	s.Enum("infoTypeType", "xs:string", "domain related")
	s.Enum("groupType", "xs:string", "tld variant")
	s.Enum("deleteResultType", "xs:string", "deleted pendingDelete")
}

// rgpPoll declares the notice that a restore report is due.
func rgpPoll(s *Schema) {
	s.Element("pollData", "pollDataType")
	s.Sequence("pollDataType",
		One("name", "eppcom:labelType"),
		One("rgpStatus", "rgp:statusType"),
		One("reqDate", "xs:dateTime"),
		One("reportDueDate", "xs:dateTime"),
	)
}

// consolidate declares the move of an expiry date to a chosen day of the year.
func consolidate(s *Schema) {
	s.Element("update", "updateType")
	s.Sequence("updateType", One("expMonthDay", "xs:gMonthDay"))
}

// whoisInfo declares the question for a domain's sponsor, and its answer.
func whoisInfo(s *Schema) {
	s.Element("whoisInf", "whoisInfType")
	s.Element("whoisInfData", "whoisInfDataType")
	s.Sequence("whoisInfType", One("flag", "xs:boolean"))
	s.Sequence("whoisInfDataType",
		One("registrar", "xs:string"),
		Opt("whoisServer", "eppcom:labelType"),
		Opt("url", "xs:token"),
		Opt("irisServer", "eppcom:labelType"),
	)
}
