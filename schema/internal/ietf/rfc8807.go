package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// loginSec declares long passwords and security events at login.
func loginSec(s *Schema) {
	s.Element("loginSec", "loginSecType")
	s.Element("loginSecData", "loginSecDataType")

	s.Sequence("loginSecType",
		Opt("userAgent", "userAgentType"),
		Opt("pw", "pwType"),
		Opt("newPW", "pwType"),
	)
	s.Choice("userAgentType",
		Sequence(
			One("app", "xs:token"),
			Opt("tech", "xs:token"),
			Opt("os", "xs:token"),
		),
		Sequence(One("tech", "xs:token"), Opt("os", "xs:token")),
		One("os", "xs:token"),
	)
	s.Sequence("loginSecDataType", Some("event", "eventType"))
	s.Text("eventType", "xs:normalizedString",
		Required("type", "typeEnum"),
		Optional("name", "xs:token"),
		Required("level", "levelEnum"),
		Optional("exDate", "xs:dateTime"),
		Optional("value", "xs:token"),
		Optional("duration", "xs:duration"),
		Lang(),
	)

	s.Simple("pwType", "xs:token", MinLength(6))
	s.Enum("typeEnum", "xs:token", "password certificate cipher tlsProtocol newPW stat custom")
	s.Enum("levelEnum", "xs:token", "warning error")
}
