package ietf

// maintenance declares notices of registry maintenance.
func maintenance(s *schema) {
	s.element("info", "infoType")
	s.element("infData", "infDataType")

	s.sequence("infoType", choice(one("list", anything), one("id", "idType")))
	s.text("idType", "xs:token", optional("name", "xs:token"), lang())
	s.choice("infDataType", one("list", "listDataType"), one("item", "maintDataType"))
	s.sequence("listDataType", many("listItem", "maintItemType"))
	s.sequence("maintItemType",
		one("id", "idType"),
		one("start", "xs:dateTime"),
		one("end", "xs:dateTime"),
		one("crDate", "xs:dateTime"),
		opt("upDate", "xs:dateTime"),
	)
	s.sequence("maintDataType",
		one("id", "idType"),
		many("type", "typeType"),
		opt("pollType", "pollType"),
		one("systems", "systemsType"),
		one("environment", "envType"),
		one("start", "xs:dateTime"),
		one("end", "xs:dateTime"),
		one("reason", "reasonEnum"),
		opt("detail", "xs:anyURI"),
		many("description", "descriptionType"),
		opt("tlds", "tldsType"),
		opt("intervention", "interventionType"),
		one("crDate", "xs:dateTime"),
		opt("upDate", "xs:dateTime"),
	)
	s.sequence("systemsType", some("system", "systemType"))
	s.text("descriptionType", "xs:string", lang(), defaulted("type", "descEnum", "plain"))
	s.text("typeType", "xs:string", lang())
	s.sequence("systemType",
		one("name", "xs:token"),
		opt("host", "eppcom:labelType"),
		one("impact", "impactEnum"),
	)
	s.text("envType", "xs:token", required("type", "envEnum"), optional("name", "xs:token"))
	s.sequence("tldsType", some("tld", "eppcom:labelType"))
	s.sequence("interventionType",
		one("connection", "xs:boolean"),
		one("implementation", "xs:boolean"),
	)

	s.enum("pollType", "xs:token", "create update delete courtesy end")
	s.enum("impactEnum", "xs:token", "none partial full")
	s.enum("descEnum", "xs:token", "plain html")
	s.enum("envEnum", "xs:token", "production ote staging dev custom")
	s.enum("reasonEnum", "xs:token", "planned emergency")
}
