package ietf

// e164 declares NAPTR records for ENUM domains.
func e164(s *schema) {
	s.element("create", "createType")
	s.element("update", "updateType")
	s.element("naptr", "naptrType")
	s.element("infData", "infDataType")

	s.sequence("createType", ref("naptr").times(1, unbounded))
	s.sequence("naptrType",
		one("order", "xs:unsignedShort"),
		one("pref", "xs:unsignedShort"),
		opt("flags", "flagsType"),
		one("svc", "svcType"),
		opt("regex", "regexType"),
		opt("repl", "replType"),
	)
	s.sequence("updateType", opt("add", "addRemType"), opt("rem", "addRemType"))
	s.sequence("addRemType", ref("naptr").times(1, unbounded))
	s.sequence("infDataType", ref("naptr").times(1, unbounded))

	s.simple("flagsType", "xs:token", pattern(`[A-Z]|[a-z]|[0-9]`), length(1))
	s.simple("svcType", "xs:token", minLength(1))
	s.simple("regexType", "xs:token", minLength(1))
	s.simple("replType", "xs:token", minLength(1), maxLength(255))
}
