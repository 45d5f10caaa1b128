package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// rgp declares grace periods and the restoring of deleted domains.
func rgp(s *Schema) {
	s.Element("update", "updateType")
	s.Element("infData", "respDataType")
	s.Element("upData", "respDataType")

	s.Sequence("updateType", One("restore", "restoreType"))
	s.Sequence("restoreType", Opt("report", "reportType")).With(Required("op", "rgpOpType"))
	s.Sequence("reportType",
		One("preData", "mixedType"),
		One("postData", "mixedType"),
		One("delTime", "xs:dateTime"),
		One("resTime", "xs:dateTime"),
		One("resReason", "reportTextType"),
		One("statement", "reportTextType").Times(1, 2),
		Opt("other", "mixedType"),
	)
	s.Sequence("mixedType", AnyElement(Lax).Times(0, Unbounded)).Mixed()
	s.Sequence("reportTextType", AnyElement(Lax).Times(0, Unbounded)).Mixed().With(Lang())
	s.Sequence("respDataType", Some("rgpStatus", "statusType"))
	s.Text("statusType", "xs:normalizedString", Required("s", "statusValueType"), Lang())

	s.Enum("rgpOpType", "xs:token", "request report")
	s.Enum("statusValueType", "xs:token", `
		addPeriod autoRenewPeriod renewPeriod transferPeriod pendingDelete pendingRestore
		redemptionPeriod`)
}
