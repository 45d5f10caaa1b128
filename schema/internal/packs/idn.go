package packs

import . "github.com/epp2json/epp2json/schema/internal/notation"

// idn declares the table and the Unicode form of an internationalized name (draft-ietf-eppext-idnmap).
func idn(s *Schema) {
	s.Element("data", "idnDataType")
	s.Sequence("idnDataType", One("table", "eppcom:minTokenType"), Opt("uname", "eppcom:labelType"))
}
