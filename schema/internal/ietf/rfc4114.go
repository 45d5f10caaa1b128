package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// e164 declares NAPTR records for ENUM domains.
func e164(s *Schema) {
	s.Element("create", "createType")
	s.Element("update", "updateType")
	s.Element("naptr", "naptrType")
	s.Element("infData", "infDataType")

	s.Sequence("createType", Ref("naptr").Times(1, Unbounded))
	s.Sequence("naptrType",
		One("order", "xs:unsignedShort"),
		One("pref", "xs:unsignedShort"),
		Opt("flags", "flagsType"),
		One("svc", "svcType"),
		Opt("regex", "regexType"),
		Opt("repl", "replType"),
	)
	s.Sequence("updateType", Opt("add", "addRemType"), Opt("rem", "addRemType"))
	s.Sequence("addRemType", Ref("naptr").Times(1, Unbounded))
	s.Sequence("infDataType", Ref("naptr").Times(1, Unbounded))

	s.Simple("flagsType", "xs:token", Pattern(`[A-Z]|[a-z]|[0-9]`), Length(1))
	s.Simple("svcType", "xs:token", MinLength(1))
	s.Simple("regexType", "xs:token", MinLength(1))
	s.Simple("replType", "xs:token", MinLength(1), MaxLength(255))
}
