package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// epp declares the protocol itself: greeting, commands and responses.
func epp(s *Schema) {
	s.Element("epp", "eppType")

	s.Choice("eppType",
		One("greeting", "greetingType"),
		One("hello", Anything),
		One("command", "commandType"),
		One("response", "responseType"),
		One("extension", "extAnyType"),
	)
	s.Sequence("greetingType",
		One("svID", "sIDType"),
		One("svDate", "xs:dateTime"),
		One("svcMenu", "svcMenuType"),
		One("dcp", "dcpType"),
	)
	s.Sequence("svcMenuType",
		Some("version", "versionType"),
		Some("lang", "xs:language"),
		Some("objURI", "xs:anyURI"),
		Opt("svcExtension", "extURIType"),
	)
	s.Sequence("dcpType",
		One("access", "dcpAccessType"),
		Some("statement", "dcpStatementType"),
		Opt("expiry", "dcpExpiryType"),
	)
	s.Choice("dcpAccessType",
		One("all", Anything),
		One("none", Anything),
		One("null", Anything),
		One("other", Anything),
		One("personal", Anything),
		One("personalAndOther", Anything),
	)
	s.Sequence("dcpStatementType",
		One("purpose", "dcpPurposeType"),
		One("recipient", "dcpRecipientType"),
		One("retention", "dcpRetentionType"),
	)
	s.Sequence("dcpPurposeType",
		Opt("admin", Anything),
		Opt("contact", Anything),
		Opt("other", Anything),
		Opt("prov", Anything),
	)
	s.Sequence("dcpRecipientType",
		Opt("other", Anything),
		Many("ours", "dcpOursType"),
		Opt("public", Anything),
		Opt("same", Anything),
		Opt("unrelated", Anything),
	)
	s.Sequence("dcpOursType", Opt("recDesc", "dcpRecDescType"))
	s.Choice("dcpRetentionType",
		One("business", Anything),
		One("indefinite", Anything),
		One("legal", Anything),
		One("none", Anything),
		One("stated", Anything),
	)
	s.Choice("dcpExpiryType", One("absolute", "xs:dateTime"), One("relative", "xs:duration"))
	s.Sequence("extAnyType", Foreign(Strict).Times(1, Unbounded))
	s.Sequence("extURIType", Some("extURI", "xs:anyURI"))
	s.Sequence("commandType",
		Choice(
			One("check", "readWriteType"),
			One("create", "readWriteType"),
			One("delete", "readWriteType"),
			One("info", "readWriteType"),
			One("login", "loginType"),
			One("logout", Anything),
			One("poll", "pollType"),
			One("renew", "readWriteType"),
			One("transfer", "transferType"),
			One("update", "readWriteType"),
		),
		Opt("extension", "extAnyType"),
		Opt("clTRID", "trIDStringType"),
	)
	s.Sequence("loginType",
		One("clID", "eppcom:clIDType"),
		One("pw", "pwType"),
		Opt("newPW", "pwType"),
		One("options", "credsOptionsType"),
		One("svcs", "loginSvcType"),
	)
	s.Sequence("credsOptionsType", One("version", "versionType"), One("lang", "xs:language"))
	s.Sequence("loginSvcType", Some("objURI", "xs:anyURI"), Opt("svcExtension", "extURIType"))
	s.Empty("pollType", Required("op", "pollOpType"), Optional("msgID", "xs:token"))
	s.Sequence("transferType", Foreign(Strict)).With(Required("op", "transferOpType"))
	s.Sequence("readWriteType", Foreign(Strict))
	s.Sequence("trIDType", Opt("clTRID", "trIDStringType"), One("svTRID", "trIDStringType"))
	s.Sequence("responseType",
		Some("result", "resultType"),
		Opt("msgQ", "msgQType"),
		Opt("resData", "extAnyType"),
		Opt("extension", "extAnyType"),
		One("trID", "trIDType"),
	)
	s.Sequence("resultType",
		One("msg", "msgType"),
		Choice(One("value", "errValueType"), One("extValue", "extErrValueType")).Times(0, Unbounded),
	).With(Required("code", "resultCodeType"))
	s.Sequence("errValueType", AnyElement(Skip)).Mixed().AnyAttribute(Skip)
	s.Sequence("extErrValueType", One("value", "errValueType"), One("reason", "msgType"))
	s.Sequence("msgQType", Opt("qDate", "xs:dateTime"), Opt("msg", "mixedMsgType")).With(Required("count", "xs:unsignedLong"), Required("id", "eppcom:minTokenType"))
	s.Sequence("mixedMsgType", AnyElement(Skip).Times(0, Unbounded)).Mixed().With(Lang())
	s.Text("msgType", "xs:normalizedString", Lang())

	s.Simple("sIDType", "xs:normalizedString", MinLength(3), MaxLength(64))
	s.Simple("dcpRecDescType", "xs:token", MinLength(1), MaxLength(255))
	s.Enum("versionType", "xs:token", "1.0", Pattern(`[1-9]+\.[0-9]+`))
	s.Simple("pwType", "xs:token", MinLength(6), MaxLength(16))
	s.Enum("pollOpType", "xs:token", "ack req")
	s.Enum("transferOpType", "xs:token", "approve cancel query reject request")
	s.Simple("trIDStringType", "xs:token", MinLength(3), MaxLength(64))
	s.Enum("resultCodeType", "xs:unsignedShort", `
		1000 1001 1300 1301 1500 2000 2001 2002 2003 2004 2005 2100 2101 2102 2103 2104 2105 2106
		2200 2201 2202 2300 2301 2302 2303 2304 2305 2306 2307 2308 2400 2500 2501 2502`)
}

// eppcom declares the types that the object mappings share.
func eppcom(s *Schema) {
	s.Text("pwAuthInfoType", "xs:normalizedString", Optional("roid", "roidType"))
	s.Sequence("extAuthInfoType", Foreign(Strict))
	s.Text("reasonType", "reasonBaseType", Optional("lang", "xs:language"))

	s.Simple("reasonBaseType", "xs:token", MinLength(1), MaxLength(32))
	s.Simple("clIDType", "xs:token", MinLength(3), MaxLength(16))
	s.Simple("labelType", "xs:token", MinLength(1), MaxLength(255))
	s.Simple("minTokenType", "xs:token", MinLength(1))
	s.Simple("roidType", "xs:token", Pattern(`(\w|_){1,80}-\w{1,8}`))
	s.Enum("trStatusType", "xs:token", `
		clientApproved clientCancelled clientRejected pending serverApproved serverCancelled`)
}
