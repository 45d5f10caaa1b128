package fault

import (
	"fmt"
	"unicode"
	"unicode/utf8"
)

// IsInvisible reports whether r shows as a space or as nothing, although it is white space to neither XML nor JSON.
func IsInvisible(r rune) bool {
	return r >= utf8.RuneSelf && unicode.In(r, unicode.Z, unicode.Cf, unicode.Cc)
}

// IsCurlyQuote reports whether r is one of the quotes that word processors put for " and '.
func IsCurlyQuote(r rune) bool { return r >= '‘' && r <= '‟' }

// Character names r by its number, and says what it is if the eye cannot tell.
func Character(r rune) string {
	var kind string
	switch {
	case r == '\u00A0':
		kind = " (a no-break space)"
	case r == '\u200B':
		kind = " (a zero-width space)"
	case r == '\uFEFF':
		kind = " (a byte-order mark)"
	case IsCurlyQuote(r):
		kind = " (a curly quote)"
	case IsInvisible(r):
		kind = " (an invisible character)"
	}
	return fmt.Sprintf("U+%04X%s", r, kind)
}

// Expected is the message for a character r that stands where something else must. It names r if that is a look-alike,
// which text copied from a document tends to hold.
func Expected(want string, r rune, inSecret bool) string {
	switch {
	case inSecret:
	case IsCurlyQuote(r):
		return "expected " + want + ", not " + Character(r) + `; write " in its place`
	case IsInvisible(r):
		return "expected " + want + ", not " + Character(r) + "; remove it, or write a plain space"
	}
	return "expected " + want
}
