package charset

import (
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// RepairXML is [xmlscan.Repair] for a message in any encoding. A message that it repairs comes back as UTF-8.
func RepairXML(message []byte) ([]byte, *fault.Fault) {
	var decoded []byte
	if text, f := XML(message, nil, &decoded); f == nil {
		if repaired, warning := xmlscan.Repair(text); warning != nil {
			return repaired, warning
		}
	}
	return message, nil
}
