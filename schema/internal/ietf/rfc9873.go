package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// addlEmail declares a contact's additional email address.
func addlEmail(s *Schema) {
	s.Element("addlEmail", "addlEmailType")

	s.Sequence("addlEmailType", One("email", "emailType"))
	s.Text("emailType", "xs:token", Defaulted("primary", "xs:boolean", "false"))
}
