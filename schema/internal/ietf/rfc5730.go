package ietf

// epp declares the protocol itself: greeting, commands and responses.
func epp(s *schema) {
	s.element("epp", "eppType")

	s.choice("eppType",
		one("greeting", "greetingType"),
		one("hello", anything),
		one("command", "commandType"),
		one("response", "responseType"),
		one("extension", "extAnyType"),
	)
	s.sequence("greetingType",
		one("svID", "sIDType"),
		one("svDate", "xs:dateTime"),
		one("svcMenu", "svcMenuType"),
		one("dcp", "dcpType"),
	)
	s.sequence("svcMenuType",
		some("version", "versionType"),
		some("lang", "xs:language"),
		some("objURI", "xs:anyURI"),
		opt("svcExtension", "extURIType"),
	)
	s.sequence("dcpType",
		one("access", "dcpAccessType"),
		some("statement", "dcpStatementType"),
		opt("expiry", "dcpExpiryType"),
	)
	s.choice("dcpAccessType",
		one("all", anything),
		one("none", anything),
		one("null", anything),
		one("other", anything),
		one("personal", anything),
		one("personalAndOther", anything),
	)
	s.sequence("dcpStatementType",
		one("purpose", "dcpPurposeType"),
		one("recipient", "dcpRecipientType"),
		one("retention", "dcpRetentionType"),
	)
	s.sequence("dcpPurposeType",
		opt("admin", anything),
		opt("contact", anything),
		opt("other", anything),
		opt("prov", anything),
	)
	s.sequence("dcpRecipientType",
		opt("other", anything),
		many("ours", "dcpOursType"),
		opt("public", anything),
		opt("same", anything),
		opt("unrelated", anything),
	)
	s.sequence("dcpOursType", opt("recDesc", "dcpRecDescType"))
	s.choice("dcpRetentionType",
		one("business", anything),
		one("indefinite", anything),
		one("legal", anything),
		one("none", anything),
		one("stated", anything),
	)
	s.choice("dcpExpiryType", one("absolute", "xs:dateTime"), one("relative", "xs:duration"))
	s.sequence("extAnyType", foreign(strict).times(1, unbounded))
	s.sequence("extURIType", some("extURI", "xs:anyURI"))
	s.sequence("commandType",
		choice(
			one("check", "readWriteType"),
			one("create", "readWriteType"),
			one("delete", "readWriteType"),
			one("info", "readWriteType"),
			one("login", "loginType"),
			one("logout", anything),
			one("poll", "pollType"),
			one("renew", "readWriteType"),
			one("transfer", "transferType"),
			one("update", "readWriteType"),
		),
		opt("extension", "extAnyType"),
		opt("clTRID", "trIDStringType"),
	)
	s.sequence("loginType",
		one("clID", "eppcom:clIDType"),
		one("pw", "pwType"),
		opt("newPW", "pwType"),
		one("options", "credsOptionsType"),
		one("svcs", "loginSvcType"),
	)
	s.sequence("credsOptionsType", one("version", "versionType"), one("lang", "xs:language"))
	s.sequence("loginSvcType", some("objURI", "xs:anyURI"), opt("svcExtension", "extURIType"))
	s.empty("pollType", required("op", "pollOpType"), optional("msgID", "xs:token"))
	s.sequence("transferType", foreign(strict)).with(required("op", "transferOpType"))
	s.sequence("readWriteType", foreign(strict))
	s.sequence("trIDType", opt("clTRID", "trIDStringType"), one("svTRID", "trIDStringType"))
	s.sequence("responseType",
		some("result", "resultType"),
		opt("msgQ", "msgQType"),
		opt("resData", "extAnyType"),
		opt("extension", "extAnyType"),
		one("trID", "trIDType"),
	)
	s.sequence("resultType",
		one("msg", "msgType"),
		choice(one("value", "errValueType"), one("extValue", "extErrValueType")).times(0, unbounded),
	).with(required("code", "resultCodeType"))
	s.sequence("errValueType", anyElement(skip)).mixed().anyAttribute(skip)
	s.sequence("extErrValueType", one("value", "errValueType"), one("reason", "msgType"))
	s.sequence("msgQType", opt("qDate", "xs:dateTime"), opt("msg", "mixedMsgType")).with(required("count", "xs:unsignedLong"), required("id", "eppcom:minTokenType"))
	s.sequence("mixedMsgType", anyElement(skip).times(0, unbounded)).mixed().with(lang())
	s.text("msgType", "xs:normalizedString", lang())

	s.simple("sIDType", "xs:normalizedString", minLength(3), maxLength(64))
	s.simple("dcpRecDescType", "xs:token", minLength(1), maxLength(255))
	s.enum("versionType", "xs:token", "1.0", pattern(`[1-9]+\.[0-9]+`))
	s.simple("pwType", "xs:token", minLength(6), maxLength(16))
	s.enum("pollOpType", "xs:token", "ack req")
	s.enum("transferOpType", "xs:token", "approve cancel query reject request")
	s.simple("trIDStringType", "xs:token", minLength(3), maxLength(64))
	s.enum("resultCodeType", "xs:unsignedShort", `
		1000 1001 1300 1301 1500 2000 2001 2002 2003 2004 2005 2100 2101 2102 2103 2104 2105 2106
		2200 2201 2202 2300 2301 2302 2303 2304 2305 2306 2307 2308 2400 2500 2501 2502`)
}

// eppcom declares the types that the object mappings share.
func eppcom(s *schema) {
	s.text("pwAuthInfoType", "xs:normalizedString", optional("roid", "roidType"))
	s.sequence("extAuthInfoType", foreign(strict))
	s.text("reasonType", "reasonBaseType", optional("lang", "xs:language"))

	s.simple("reasonBaseType", "xs:token", minLength(1), maxLength(32))
	s.simple("clIDType", "xs:token", minLength(3), maxLength(16))
	s.simple("labelType", "xs:token", minLength(1), maxLength(255))
	s.simple("minTokenType", "xs:token", minLength(1))
	s.simple("roidType", "xs:token", pattern(`(\w|_){1,80}-\w{1,8}`))
	s.enum("trStatusType", "xs:token", `
		clientApproved clientCancelled clientRejected pending serverApproved serverCancelled`)
}
