package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// secDNS11 declares DNSSEC data for domains.
func secDNS11(s *Schema) {
	s.Element("create", "dsOrKeyType")
	s.Element("update", "updateType")
	s.Element("infData", "dsOrKeyType")

	s.Sequence("dsOrKeyType",
		Opt("maxSigLife", "maxSigLifeType"),
		Choice(Some("dsData", "dsDataType"), Some("keyData", "keyDataType")),
	)
	s.Sequence("dsDataType",
		One("keyTag", "xs:unsignedShort"),
		One("alg", "xs:unsignedByte"),
		One("digestType", "xs:unsignedByte"),
		One("digest", "xs:hexBinary"),
		Opt("keyData", "keyDataType"),
	)
	s.Sequence("keyDataType",
		One("flags", "xs:unsignedShort"),
		One("protocol", "xs:unsignedByte"),
		One("alg", "xs:unsignedByte"),
		One("pubKey", "keyType"),
	)
	s.Sequence("updateType",
		Opt("rem", "remType"),
		Opt("add", "dsOrKeyType"),
		Opt("chg", "chgType"),
	).With(Defaulted("urgent", "xs:boolean", "false"))
	s.Choice("remType",
		One("all", "xs:boolean"),
		Some("dsData", "dsDataType"),
		Some("keyData", "keyDataType"),
	)
	s.Sequence("chgType", Opt("maxSigLife", "maxSigLifeType"))

	s.Simple("maxSigLifeType", "xs:int", AtLeast(1))
	s.Simple("keyType", "xs:base64Binary", MinLength(1))
}
