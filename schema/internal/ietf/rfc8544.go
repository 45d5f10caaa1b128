package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// orgext declares links from other objects to organizations.
func orgext(s *Schema) {
	s.Element("create", "createType")
	s.Element("update", "updateType")
	s.Element("infData", "infDataType")

	s.Text("orgIdType", "xs:token", Required("role", "xs:token"))
	s.Sequence("createType", Some("id", "orgIdType"))
	s.Sequence("updateType",
		Opt("add", "addRemChgType"),
		Opt("rem", "addRemChgType"),
		Opt("chg", "addRemChgType"),
	)
	s.Sequence("addRemChgType", Some("id", "orgIdType"))
	s.Sequence("infDataType", Many("id", "orgIdType"))
}
