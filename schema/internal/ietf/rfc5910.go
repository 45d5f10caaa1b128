package ietf

// secDNS11 declares DNSSEC data for domains.
func secDNS11(s *schema) {
	s.element("create", "dsOrKeyType")
	s.element("update", "updateType")
	s.element("infData", "dsOrKeyType")

	s.sequence("dsOrKeyType",
		opt("maxSigLife", "maxSigLifeType"),
		choice(some("dsData", "dsDataType"), some("keyData", "keyDataType")),
	)
	s.sequence("dsDataType",
		one("keyTag", "xs:unsignedShort"),
		one("alg", "xs:unsignedByte"),
		one("digestType", "xs:unsignedByte"),
		one("digest", "xs:hexBinary"),
		opt("keyData", "keyDataType"),
	)
	s.sequence("keyDataType",
		one("flags", "xs:unsignedShort"),
		one("protocol", "xs:unsignedByte"),
		one("alg", "xs:unsignedByte"),
		one("pubKey", "keyType"),
	)
	s.sequence("updateType",
		opt("rem", "remType"),
		opt("add", "dsOrKeyType"),
		opt("chg", "chgType"),
	).with(defaulted("urgent", "xs:boolean", "false"))
	s.choice("remType",
		one("all", "xs:boolean"),
		some("dsData", "dsDataType"),
		some("keyData", "keyDataType"),
	)
	s.sequence("chgType", opt("maxSigLife", "maxSigLifeType"))

	s.simple("maxSigLifeType", "xs:int", atLeast(1))
	s.simple("keyType", "xs:base64Binary", minLength(1))
}
