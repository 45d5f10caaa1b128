package datatype

import (
	"bytes"
	"cmp"
	"math"
	"strconv"
	"unsafe"
)

// A decimal is a number of any size. Its digits are borrowed from the text it was
// read from, without leading or trailing zeros, so zero has none.
type decimal struct {
	negative        bool
	whole, fraction []byte
}

func isDigit(c byte) bool { return c-'0' < 10 }

func cutDigits(text []byte) (digits, rest []byte) {
	n := 0
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return text[:n], text[n:]
}

// cutByte removes c from the front of text, if it is there.
func cutByte(text []byte, c byte) (rest []byte, found bool) {
	if len(text) > 0 && text[0] == c {
		return text[1:], true
	}
	return text, false
}

func trimLeadingZeros(digits []byte) []byte {
	for len(digits) > 0 && digits[0] == '0' {
		digits = digits[1:]
	}
	return digits
}

func trimTrailingZeros(digits []byte) []byte {
	for len(digits) > 0 && digits[len(digits)-1] == '0' {
		digits = digits[:len(digits)-1]
	}
	return digits
}

func parseDecimal(text []byte, s syntax) (d decimal, ok bool) {
	if s != unsignedSyntax && len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		d.negative, text = text[0] == '-', text[1:]
	}
	d.whole, text = cutDigits(text)
	if rest, found := cutByte(text, '.'); found && s == primitiveSyntax {
		d.fraction, text = cutDigits(rest)
	}
	ok = len(text) == 0 && len(d.whole)+len(d.fraction) > 0
	d.whole, d.fraction = trimLeadingZeros(d.whole), trimTrailingZeros(d.fraction)
	d.negative = d.negative && len(d.whole)+len(d.fraction) > 0
	return d, ok
}

func isNegativeInteger(text []byte) bool {
	d, ok := parseDecimal(text, integerSyntax)
	return ok && d.negative
}

func (d *decimal) compare(other *decimal) order {
	o := greater
	if d.negative == other.negative {
		if o = order(cmp.Compare(len(d.whole), len(other.whole))); o == same {
			o = order(bytes.Compare(d.whole, other.whole))
		}
		if o == same {
			o = compareFractions(d.fraction, other.fraction)
		}
	}
	if d.negative {
		return -o
	}
	return o
}

func isFloat(text []byte) bool {
	switch string(text) {
	case "INF", "-INF", "NaN":
		return true
	}
	if e := bytes.IndexAny(text, "eE"); e >= 0 {
		if _, ok := parseDecimal(text[e+1:], integerSyntax); !ok {
			return false
		}
		text = text[:e]
	}
	_, ok := parseDecimal(text, primitiveSyntax)
	return ok
}

// floatValue reads a well-formed float or double. One too large to hold is infinite.
func floatValue(text []byte, kind Kind) float64 {
	bits := 64
	if kind == Float {
		bits = 32
	}
	// ParseFloat keeps no reference to its argument, and a copy of long text would allocate.
	f, _ := strconv.ParseFloat(unsafe.String(unsafe.SliceData(text), len(text)), bits)
	return f
}

// compareFloats follows XSD 1.0, where NaN equals itself and compares with nothing else.
func compareFloats(a, b float64) order {
	if math.IsNaN(a) != math.IsNaN(b) {
		return unordered
	}
	return order(cmp.Compare(a, b))
}
