package ietf

// loginSec declares long passwords and security events at login.
func loginSec(s *schema) {
	s.element("loginSec", "loginSecType")
	s.element("loginSecData", "loginSecDataType")

	s.sequence("loginSecType",
		opt("userAgent", "userAgentType"),
		opt("pw", "pwType"),
		opt("newPW", "pwType"),
	)
	s.choice("userAgentType",
		sequence(
			one("app", "xs:token"),
			opt("tech", "xs:token"),
			opt("os", "xs:token"),
		),
		sequence(one("tech", "xs:token"), opt("os", "xs:token")),
		one("os", "xs:token"),
	)
	s.sequence("loginSecDataType", some("event", "eventType"))
	s.text("eventType", "xs:normalizedString",
		required("type", "typeEnum"),
		optional("name", "xs:token"),
		required("level", "levelEnum"),
		optional("exDate", "xs:dateTime"),
		optional("value", "xs:token"),
		optional("duration", "xs:duration"),
		lang(),
	)

	s.simple("pwType", "xs:token", minLength(6))
	s.enum("typeEnum", "xs:token", "password certificate cipher tlsProtocol newPW stat custom")
	s.enum("levelEnum", "xs:token", "warning error")
}
