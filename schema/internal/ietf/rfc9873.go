package ietf

// addlEmail declares a contact's additional email address.
func addlEmail(s *schema) {
	s.element("addlEmail", "addlEmailType")

	s.sequence("addlEmailType", one("email", "emailType"))
	s.text("emailType", "xs:token", defaulted("primary", "xs:boolean", "false"))
}
