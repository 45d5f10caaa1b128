package jsonscan

import (
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// Repair is [xmlscan.Repair] for the values of a JSON text. It also replaces half a surrogate pair.
func Repair(src []byte) ([]byte, *fault.Fault) {
	x := Index{repairs: fault.NewRepairs(src)}
	x.Scan(src)
	return x.repairs.Result()
}

// repair reports whether it has replaced a character of the last node's value, which stands at start:end in the text.
func (x *Index) repair(start, end int, r rune) bool {
	if x.repairs == nil || xmlscan.IsChar(r) || start == x.size {
		return false
	}
	x.repairs.Add(start, end, func() string { return x.ShowRune(int32(len(x.Nodes)-1), r) })
	return true
}
