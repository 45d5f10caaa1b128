package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// e164val declares validation records for ENUM domains.
func e164val(s *Schema) {
	s.Element("create", "insertType")
	s.Element("update", "updateType")
	s.Element("renew", "insertType")
	s.Element("transfer", "insertType")
	s.Element("infData", "infDataType")
	s.Element("validationInfo", "ValidationInfoType")

	s.Sequence("insertType", Some("add", "addType"))
	s.Sequence("updateType",
		Many("add", "addType"),
		Many("rem", "remType"),
		Many("chg", "chgType"),
	)
	s.Sequence("addType", Ref("validationInfo")).With(Required("id", "eppcom:minTokenType"))
	s.Sequence("chgType", Ref("validationInfo")).With(Required("id", "eppcom:minTokenType"))
	s.Empty("remType", Required("id", "eppcom:minTokenType"))
	s.Sequence("infDataType", Many("inf", "infType"))
	s.Sequence("infType", Ref("validationInfo")).With(Required("id", "eppcom:minTokenType"))
	s.Sequence("ValidationInfoType", Foreign(Strict))
}

// e164valex declares the RFC's sample format for such a record.
func e164valex(s *Schema) {
	s.Element("simpleVal", "simpleValType")

	s.Sequence("simpleValType",
		One("methodID", "methodIdType"),
		Opt("validationEntityID", "eppcom:clIDType"),
		Opt("registrarID", "eppcom:clIDType"),
		One("executionDate", "xs:date"),
		Opt("expirationDate", "xs:date"),
	)

	s.Simple("methodIdType", "xs:token", MinLength(1), MaxLength(63))
}
