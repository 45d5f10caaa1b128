package ietf

// ttl declares the time to live of DNS records.
func ttl(s *schema) {
	s.element("info", "#info")
	s.element("create", "commandContainer").unique("uniqueRRTypeForCreate", "ttl", "for")
	s.element("update", "commandContainer").unique("uniqueRRTypeForUpdate", "ttl", "for")
	s.element("infData", "responseContainer").unique("uniqueRRTypeForInfo", "ttl", "for")

	s.empty("#info", defaulted("policy", "xs:boolean", "false"))
	s.sequence("commandContainer", some("ttl", "commandTTLType"))
	s.sequence("responseContainer", some("ttl", "responseTTLType"))
	s.text("commandTTLType", "ttlOrNull",
		required("for", "rrType"),
		optional("custom", "customRRType"),
	)
	s.text("responseTTLType", "ttlOrNull",
		required("for", "rrType"),
		optional("custom", "customRRType"),
		optional("min", "ttlValue"),
		optional("default", "ttlValue"),
		optional("max", "ttlValue"),
	)

	s.union("ttlOrNull", "emptyValue ttlValue")
	s.simple("emptyValue", "xs:token", length(0))
	s.simple("ttlValue", "xs:nonNegativeInteger", atLeast(0), atMost(2147483647))
	s.enum("rrType", "xs:token", "NS DS DNAME A AAAA custom")
	s.simple("customRRType", "xs:token", pattern(`A|[A-Z][A-Z0-9\-]*[A-Z0-9]`))
}
