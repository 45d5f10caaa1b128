package ietf

// rgp declares grace periods and the restoring of deleted domains.
func rgp(s *schema) {
	s.element("update", "updateType")
	s.element("infData", "respDataType")
	s.element("upData", "respDataType")

	s.sequence("updateType", one("restore", "restoreType"))
	s.sequence("restoreType", opt("report", "reportType")).with(required("op", "rgpOpType"))
	s.sequence("reportType",
		one("preData", "mixedType"),
		one("postData", "mixedType"),
		one("delTime", "xs:dateTime"),
		one("resTime", "xs:dateTime"),
		one("resReason", "reportTextType"),
		one("statement", "reportTextType").times(1, 2),
		opt("other", "mixedType"),
	)
	s.sequence("mixedType", anyElement(lax).times(0, unbounded)).mixed()
	s.sequence("reportTextType", anyElement(lax).times(0, unbounded)).mixed().with(lang())
	s.sequence("respDataType", some("rgpStatus", "statusType"))
	s.text("statusType", "xs:normalizedString", required("s", "statusValueType"), lang())

	s.enum("rgpOpType", "xs:token", "request report")
	s.enum("statusValueType", "xs:token", `
		addPeriod autoRenewPeriod renewPeriod transferPeriod pendingDelete pendingRestore
		redemptionPeriod`)
}
