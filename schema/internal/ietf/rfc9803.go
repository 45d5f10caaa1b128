package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// ttl declares the time to live of DNS records.
func ttl(s *Schema) {
	s.Element("info", "#info")
	s.Element("create", "commandContainer").Unique("uniqueRRTypeForCreate", "ttl", "for")
	s.Element("update", "commandContainer").Unique("uniqueRRTypeForUpdate", "ttl", "for")
	s.Element("infData", "responseContainer").Unique("uniqueRRTypeForInfo", "ttl", "for")

	s.Empty("#info", Defaulted("policy", "xs:boolean", "false"))
	s.Sequence("commandContainer", Some("ttl", "commandTTLType"))
	s.Sequence("responseContainer", Some("ttl", "responseTTLType"))
	s.Text("commandTTLType", "ttlOrNull",
		Required("for", "rrType"),
		Optional("custom", "customRRType"),
	)
	s.Text("responseTTLType", "ttlOrNull",
		Required("for", "rrType"),
		Optional("custom", "customRRType"),
		Optional("min", "ttlValue"),
		Optional("default", "ttlValue"),
		Optional("max", "ttlValue"),
	)

	s.Union("ttlOrNull", "emptyValue ttlValue")
	s.Simple("emptyValue", "xs:token", Length(0))
	s.Simple("ttlValue", "xs:nonNegativeInteger", AtLeast(0), AtMost(2147483647))
	s.Enum("rrType", "xs:token", "NS DS DNAME A AAAA custom")
	s.Simple("customRRType", "xs:token", Pattern(`A|[A-Z][A-Z0-9\-]*[A-Z0-9]`))
}
