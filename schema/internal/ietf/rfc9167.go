package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// maintenance declares notices of registry maintenance.
func maintenance(s *Schema) {
	s.Element("info", "infoType")
	s.Element("infData", "infDataType")

	s.Sequence("infoType", Choice(One("list", Anything), One("id", "idType")))
	s.Text("idType", "xs:token", Optional("name", "xs:token"), Lang())
	s.Choice("infDataType", One("list", "listDataType"), One("item", "maintDataType"))
	s.Sequence("listDataType", Many("listItem", "maintItemType"))
	s.Sequence("maintItemType",
		One("id", "idType"),
		One("start", "xs:dateTime"),
		One("end", "xs:dateTime"),
		One("crDate", "xs:dateTime"),
		Opt("upDate", "xs:dateTime"),
	)
	s.Sequence("maintDataType",
		One("id", "idType"),
		Many("type", "typeType"),
		Opt("pollType", "pollType"),
		One("systems", "systemsType"),
		One("environment", "envType"),
		One("start", "xs:dateTime"),
		One("end", "xs:dateTime"),
		One("reason", "reasonEnum"),
		Opt("detail", "xs:anyURI"),
		Many("description", "descriptionType"),
		Opt("tlds", "tldsType"),
		Opt("intervention", "interventionType"),
		One("crDate", "xs:dateTime"),
		Opt("upDate", "xs:dateTime"),
	)
	s.Sequence("systemsType", Some("system", "systemType"))
	s.Text("descriptionType", "xs:string", Lang(), Defaulted("type", "descEnum", "plain"))
	s.Text("typeType", "xs:string", Lang())
	s.Sequence("systemType",
		One("name", "xs:token"),
		Opt("host", "eppcom:labelType"),
		One("impact", "impactEnum"),
	)
	s.Text("envType", "xs:token", Required("type", "envEnum"), Optional("name", "xs:token"))
	s.Sequence("tldsType", Some("tld", "eppcom:labelType"))
	s.Sequence("interventionType",
		One("connection", "xs:boolean"),
		One("implementation", "xs:boolean"),
	)

	s.Enum("pollType", "xs:token", "create update delete courtesy end")
	s.Enum("impactEnum", "xs:token", "none partial full")
	s.Enum("descEnum", "xs:token", "plain html")
	s.Enum("envEnum", "xs:token", "production ote staging dev custom")
	s.Enum("reasonEnum", "xs:token", "planned emergency")
}
