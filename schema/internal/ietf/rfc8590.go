package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// changePoll declares poll messages about changes that the client did not make.
func changePoll(s *Schema) {
	s.Element("changeData", "changeDataType")

	s.Sequence("changeDataType",
		One("operation", "operationType"),
		One("date", "xs:dateTime"),
		One("svTRID", "epp:trIDStringType"),
		One("who", "whoType"),
		Opt("caseId", "caseIdType"),
		Opt("reason", "eppcom:reasonType"),
	).With(Defaulted("state", "stateType", "after"))
	s.Text("operationType", "operationEnum", Optional("op", "xs:token"))
	s.Text("caseIdType", "xs:token",
		Required("type", "caseTypeEnum"),
		Optional("name", "xs:token"),
	)

	s.Enum("operationEnum", "xs:token", `
		create delete renew transfer update restore autoRenew autoDelete autoPurge custom`)
	s.Enum("stateType", "xs:token", "before after")
	s.Enum("caseTypeEnum", "xs:token", "udrp urs custom")
	s.Simple("whoType", "xs:normalizedString", MinLength(1), MaxLength(255))
}
