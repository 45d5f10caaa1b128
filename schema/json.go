package schema

import (
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/pool"
	"github.com/epp2json/epp2json/internal/rules/toxml"
	"github.com/epp2json/epp2json/internal/xsd/validate"
)

var xmlBuffers pool.Of[[]byte]

// validateJSON checks the JSON form of a message, which is valid exactly when
// the XML that it converts to is. The offsets of the faults are in the JSON.
func validateJSON(src []byte, o validate.Options) []fault.Fault {
	buffer := xmlBuffers.Get()
	defer func() { xmlBuffers.Put(buffer, cap(*buffer)) }()
	xml, outcome := toxml.Append((*buffer)[:0], src, &toxml.Options{Grammar: o.Grammar, Validate: true, Lax: o.Lax})
	if outcome.Fault != nil {
		return []fault.Fault{*outcome.Fault}
	}
	if *buffer = xml; outcome.Valid {
		return nil
	}
	o.JSON = true
	faults := validate.XML(xml, o)
	if faults != nil {
		pointIntoJSON(faults, xml[:0], src, o)
	}
	return faults
}

// pointIntoJSON converts src again, this time recording where each piece of XML came from.
func pointIntoJSON(faults []fault.Fault, scratch, src []byte, o validate.Options) {
	var origins toxml.Origins
	toxml.Append(scratch, src, &toxml.Options{Grammar: o.Grammar, Origins: &origins})
	for i := range faults {
		faults[i].Offset = origins.JSONOffset(faults[i].Offset)
	}
	fault.Sort(faults)
}
