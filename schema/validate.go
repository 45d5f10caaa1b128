package schema

import (
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/validate"
)

// Validate checks one message, which may be XML or its JSON form. Any global
// element may be the root. JSON is valid when the XML that it converts to is,
// so the order of its keys does not matter.
//
// The error is nil or an [Errors] with up to 100 faults, in the order of their
// positions. A valid message in UTF-8 costs no allocation.
func (s *Set) Validate(message []byte) error { return s.validate(message, false) }

// ValidateLax is like [Set.Validate], but passes over extensions and objects
// whose namespace has no schema. The root must still have one.
func (s *Set) ValidateLax(message []byte) error { return s.validate(message, true) }

func (s *Set) validate(message []byte, lax bool) error {
	o := validate.Options{Grammar: s.model(), Lax: lax}
	var decoded []byte
	if charset.IsJSON(message) {
		src, f := charset.JSON(message, nil, &decoded)
		if f != nil {
			return locate([]fault.Fault{*f}, src, jsonscan.Paths)
		}
		return locate(validateJSON(src, o), src, jsonscan.Paths)
	}
	src, f := charset.XML(message, nil, &decoded)
	if f != nil {
		return locate([]fault.Fault{*f}, src, xmlscan.Paths)
	}
	return locate(validate.XML(src, o), src, xmlscan.Paths)
}

// locate adds line, column and path to each fault. Without faults it returns nil.
func locate(faults []fault.Fault, src []byte, paths fault.PathFinder) error {
	if len(faults) == 0 {
		return nil
	}
	return Errors(fault.Locate[Error](faults, src, paths))
}
