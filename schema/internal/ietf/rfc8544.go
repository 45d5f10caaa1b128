package ietf

// orgext declares links from other objects to organizations.
func orgext(s *schema) {
	s.element("create", "createType")
	s.element("update", "updateType")
	s.element("infData", "infDataType")

	s.text("orgIdType", "xs:token", required("role", "xs:token"))
	s.sequence("createType", some("id", "orgIdType"))
	s.sequence("updateType",
		opt("add", "addRemChgType"),
		opt("rem", "addRemChgType"),
		opt("chg", "addRemChgType"),
	)
	s.sequence("addRemChgType", some("id", "orgIdType"))
	s.sequence("infDataType", many("id", "orgIdType"))
}
