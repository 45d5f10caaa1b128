package ietf

// keyrelay declares the relaying of DNSSEC keys between operators.
func keyrelay(s *schema) {
	s.element("keyRelayData", "keyRelayDataType")
	s.element("infData", "infDataType")
	s.element("create", "createType")

	s.sequence("createType",
		one("name", "eppcom:labelType"),
		one("authInfo", "domain:authInfoType"),
		some("keyRelayData", "keyRelayDataType"),
	)
	s.sequence("infDataType",
		one("name", "eppcom:labelType"),
		one("authInfo", "domain:authInfoType"),
		some("keyRelayData", "keyRelayDataType"),
		one("crDate", "xs:dateTime"),
		one("reID", "eppcom:clIDType"),
		one("acID", "eppcom:clIDType"),
	)
	s.sequence("keyRelayDataType",
		one("keyData", "secDNS:keyDataType"),
		opt("expiry", "keyRelayExpiryType"),
	)
	s.choice("keyRelayExpiryType",
		one("absolute", "xs:dateTime"),
		one("relative", "xs:duration"),
	)
}
