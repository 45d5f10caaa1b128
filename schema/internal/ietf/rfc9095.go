package ietf

// bundling declares bundles of variant domain names.
func bundling(s *schema) {
	s.element("create", "createDataType")
	s.element("infData", "bundleDataType")
	s.element("delData", "bundleDataType")
	s.element("creData", "bundleDataType")
	s.element("renData", "bundleDataType")
	s.element("trnData", "bundleDataType")
	s.element("upData", "bundleDataType")

	s.sequence("createDataType", opt("rdn", "rdnType"))
	s.sequence("bundleDataType", one("bundle", "bundleType"))
	s.sequence("bundleType", one("rdn", "rdnType"), many("bdn", "rdnType"))
	s.text("rdnType", "eppcom:labelType", optional("uLabel", "eppcom:labelType"))
}
