package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// allocationToken declares the token that releases a reserved name.
func allocationToken(s *Schema) {
	s.Element("info", "#info")
	s.Element("allocationToken", "allocationTokenType")

	s.Empty("#info")

	s.Simple("allocationTokenType", "xs:token", MinLength(1))
}
