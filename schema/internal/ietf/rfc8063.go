package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// keyrelay declares the relaying of DNSSEC keys between operators.
func keyrelay(s *Schema) {
	s.Element("keyRelayData", "keyRelayDataType")
	s.Element("infData", "infDataType")
	s.Element("create", "createType")

	s.Sequence("createType",
		One("name", "eppcom:labelType"),
		One("authInfo", "domain:authInfoType"),
		Some("keyRelayData", "keyRelayDataType"),
	)
	s.Sequence("infDataType",
		One("name", "eppcom:labelType"),
		One("authInfo", "domain:authInfoType"),
		Some("keyRelayData", "keyRelayDataType"),
		One("crDate", "xs:dateTime"),
		One("reID", "eppcom:clIDType"),
		One("acID", "eppcom:clIDType"),
	)
	s.Sequence("keyRelayDataType",
		One("keyData", "secDNS:keyDataType"),
		Opt("expiry", "keyRelayExpiryType"),
	)
	s.Choice("keyRelayExpiryType",
		One("absolute", "xs:dateTime"),
		One("relative", "xs:duration"),
	)
}
