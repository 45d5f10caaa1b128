package ietf

// secDNS10 declares the first DNSSEC extension, which RFC 5910 replaces.
func secDNS10(s *schema) {
	s.element("create", "dsType")
	s.element("update", "updateType")
	s.element("infData", "dsType")

	s.sequence("dsType", some("dsData", "dsDataType"))
	s.sequence("dsDataType",
		one("keyTag", "xs:unsignedShort"),
		one("alg", "xs:unsignedByte"),
		one("digestType", "xs:unsignedByte"),
		one("digest", "xs:hexBinary"),
		opt("maxSigLife", "maxSigLifeType"),
		opt("keyData", "keyDataType"),
	)
	s.sequence("keyDataType",
		one("flags", "xs:unsignedShort"),
		one("protocol", "xs:unsignedByte"),
		one("alg", "xs:unsignedByte"),
		one("pubKey", "keyType"),
	)
	s.choice("updateType",
		one("add", "dsType"),
		one("chg", "dsType"),
		one("rem", "remType"),
	).with(defaulted("urgent", "xs:boolean", "false"))
	s.sequence("remType", some("keyTag", "xs:unsignedShort"))

	s.simple("maxSigLifeType", "xs:int", atLeast(1))
	s.simple("keyType", "xs:base64Binary", minLength(1))
}
