package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// bundling declares bundles of variant domain names.
func bundling(s *Schema) {
	s.Element("create", "createDataType")
	s.Element("infData", "bundleDataType")
	s.Element("delData", "bundleDataType")
	s.Element("creData", "bundleDataType")
	s.Element("renData", "bundleDataType")
	s.Element("trnData", "bundleDataType")
	s.Element("upData", "bundleDataType")

	s.Sequence("createDataType", Opt("rdn", "rdnType"))
	s.Sequence("bundleDataType", One("bundle", "bundleType"))
	s.Sequence("bundleType", One("rdn", "rdnType"), Many("bdn", "rdnType"))
	s.Text("rdnType", "eppcom:labelType", Optional("uLabel", "eppcom:labelType"))
}
