package ietf

// allocationToken declares the token that releases a reserved name.
func allocationToken(s *schema) {
	s.element("info", "#info")
	s.element("allocationToken", "allocationTokenType")

	s.empty("#info")

	s.simple("allocationTokenType", "xs:token", minLength(1))
}
