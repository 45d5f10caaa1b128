package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// secDNS10 declares the first DNSSEC extension, which RFC 5910 replaces.
func secDNS10(s *Schema) {
	s.Element("create", "dsType")
	s.Element("update", "updateType")
	s.Element("infData", "dsType")

	s.Sequence("dsType", Some("dsData", "dsDataType"))
	s.Sequence("dsDataType",
		One("keyTag", "xs:unsignedShort"),
		One("alg", "xs:unsignedByte"),
		One("digestType", "xs:unsignedByte"),
		One("digest", "xs:hexBinary"),
		Opt("maxSigLife", "maxSigLifeType"),
		Opt("keyData", "keyDataType"),
	)
	s.Sequence("keyDataType",
		One("flags", "xs:unsignedShort"),
		One("protocol", "xs:unsignedByte"),
		One("alg", "xs:unsignedByte"),
		One("pubKey", "keyType"),
	)
	s.Choice("updateType",
		One("add", "dsType"),
		One("chg", "dsType"),
		One("rem", "remType"),
	).With(Defaulted("urgent", "xs:boolean", "false"))
	s.Sequence("remType", Some("keyTag", "xs:unsignedShort"))

	s.Simple("maxSigLifeType", "xs:int", AtLeast(1))
	s.Simple("keyType", "xs:base64Binary", MinLength(1))
}
