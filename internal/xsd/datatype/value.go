package datatype

import (
	"bytes"
	"encoding/binary"
	"math"
)

// order is the result of comparing two values. Dates, durations and floats are only partly ordered.
type order int8

const (
	less order = iota - 1
	same
	greater
	unordered
)

// compare orders two well-formed values of an ordered kind.
func compare(kind Kind, a, b []byte) order {
	switch kind {
	case Decimal:
		x, _ := parseDecimal(a, primitiveSyntax)
		y, _ := parseDecimal(b, primitiveSyntax)
		return x.compare(&y)
	case Float, Double:
		return compareFloats(floatValue(a, kind), floatValue(b, kind))
	case Duration:
		x, _ := parseDuration(a)
		y, _ := parseDuration(b)
		return x.compare(y)
	}
	var x, y moment
	x.parse(a, kind)
	y.parse(b, kind)
	return x.compare(&y)
}

// A bound is one end of a type's range.
type bound struct {
	kind      Kind
	exclusive bool
	text      []byte
	decimal   decimal // parsed ahead, since nearly all bounds in EPP are of integers
}

func newBound(kind Kind, text []byte, exclusive bool) *bound {
	b := &bound{kind: kind, exclusive: exclusive, text: text}
	if kind == Decimal {
		b.decimal, _ = parseDecimal(text, primitiveSyntax)
	}
	return b
}

// admits reports whether a value that compares with b as o is in range. Inside is the side the range is on.
func (b *bound) admits(o, inside order) bool { return o == inside || o == same && !b.exclusive }

func (b *bound) compare(other *bound) order { return compare(b.kind, b.text, other.text) }

func (b *bound) equal(other *bound) bool {
	if b == nil || other == nil {
		return b == other
	}
	return b.exclusive == other.exclusive && b.compare(other) == same
}

// AppendKey appends bytes that are the same for two valid values exactly when XSD
// holds them equal: 1.0 and +1 as decimals, say, but not a decimal and a string.
// A key ends unambiguously, so the keys of several fields may be joined.
func (t *Type) AppendKey(dst, value []byte) []byte { return t.AppendKeyIn(dst, value, nil) }

// Prefixes are the namespace declarations in force where a value stands.
type Prefixes interface {
	// AppendExpanded appends bytes that are the same for two QNames exactly when namespace and local name are.
	AppendExpanded(dst, qname []byte) []byte
}

// AppendKeyIn is like AppendKey, but compares QNames by their namespace if prefixes is not nil.
func (t *Type) AppendKeyIn(dst, value []byte, prefixes Prefixes) []byte {
	start := len(dst)
	if t.kind == UnionOf {
		if member, _ := t.memberFor(value, &dst); member != nil {
			return member.AppendKeyIn(dst, value, prefixes)
		}
	}
	// The normalized value may land in dst. The key is built behind it, then moved down.
	value = t.normalize(value, &dst)
	keyStart := len(dst)
	dst = append(dst, byte(max(t.kind, String)), 0, 0, 0, 0)
	bodyStart := len(dst)
	switch {
	case t.kind == ListOf:
		for len(value) > 0 {
			var item []byte
			item, value = cutItem(value)
			dst = t.item.AppendKeyIn(dst, item, prefixes)
		}
	case t.kind == UnionOf || !t.wellFormed(value):
		dst = append(dst, value...)
	case t.kind == QName && prefixes != nil:
		dst = prefixes.AppendExpanded(dst, value)
	default:
		dst = appendCanonical(dst, value, t.kind)
	}
	binary.BigEndian.PutUint32(dst[bodyStart-4:], uint32(len(dst)-bodyStart))
	return append(dst[:start], dst[keyStart:]...)
}

// appendCanonical appends one spelling for all the spellings of a well-formed value.
func appendCanonical(dst, value []byte, kind Kind) []byte {
	switch kind {
	case Any, String, AnyURI, QName, Notation:
		return append(dst, value...)
	case Boolean:
		return appendFlag(dst, value[0] == 't' || value[0] == '1')
	case HexBinary:
		for _, c := range value {
			dst = append(dst, c|lowerCaseBit)
		}
		return dst
	case Base64Binary:
		for len(value) > 0 {
			var part []byte
			part, value = cutItem(value)
			dst = append(dst, part...)
		}
		return dst
	case Decimal:
		d, _ := parseDecimal(value, primitiveSyntax)
		dst = append(appendFlag(dst, d.negative), d.whole...)
		return append(append(dst, '.'), d.fraction...)
	case Float, Double:
		f := floatValue(value, kind)
		if f == 0 {
			f = 0 // drops the sign of -0
		}
		return binary.BigEndian.AppendUint64(dst, math.Float64bits(f))
	case Duration:
		d, _ := parseDuration(value)
		return append(appendPair(appendFlag(dst, d.negative), d.months, d.seconds), d.fraction...)
	}
	var m moment
	m.parse(value, kind)
	at := m.instant(0)
	return append(appendPair(appendFlag(dst, m.zoned), at.day, at.second), m.fraction...)
}

func appendFlag(dst []byte, set bool) []byte {
	if set {
		return append(dst, 1)
	}
	return append(dst, 0)
}

func appendPair(dst []byte, a, b int64) []byte {
	return binary.AppendVarint(binary.AppendVarint(dst, a), b)
}

// compareFractions orders the digits after two decimal points, neither ending in zero.
func compareFractions(a, b []byte) order { return order(bytes.Compare(a, b)) }
