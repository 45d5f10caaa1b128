package xmlscan

import "github.com/epp2json/epp2json/internal/lex/fault"

// Repair returns a copy of a document with U+FFFD for each character that XML forbids, and for each reference to one,
// and a warning. With nothing to repair it returns src and nil. It leaves names alone, and all after any other fault.
func Repair(src []byte) ([]byte, *fault.Fault) {
	s := scanners.Get()
	defer scanners.Put(s, len(src))
	s.Reset(src)
	s.repairs = fault.NewRepairs(src)
	for kind := Start; kind == Start || kind == End; kind = s.Next() {
	}
	return s.repairs.Result()
}

// forbidden handles the character at src[start:end], which XML cannot hold. It returns end, or -1 after a fault.
func (s *Scanner) forbidden(start, end int, r rune, format string) int {
	if s.repairs == nil {
		s.fail(start, format+"; "+fault.RemoveOrRepair, s.showRune(r))
		return -1
	}
	s.repairs.Add(start, end, func() string { return s.showRune(r) })
	return end
}
