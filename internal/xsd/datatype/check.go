package datatype

import (
	"bytes"
	"slices"
	"unicode/utf8"
)

// Check judges value, which is text as it stands in the message, before any
// normalizing. It overwrites *scratch, so value must not lie there.
func (t *Type) Check(value []byte, scratch *[]byte) Verdict {
	*scratch = (*scratch)[:0]
	return t.check(value, scratch)
}

func (t *Type) check(value []byte, scratch *[]byte) Verdict {
	switch t.kind {
	case UnionOf:
		return t.checkUnion(value, scratch)
	case Base64Binary:
		return t.checkBase64(value, scratch)
	}
	length := len(value)
	if !isGraphicASCII(value) {
		value = t.normalize(value, scratch)
		if t.minLength > 0 || t.maxLength != Unlimited {
			length = utf8.RuneCount(value)
		}
	}

	var verdict Verdict
	switch {
	case t.kind <= String && t.syntax == primitiveSyntax:
	case t.kind == Decimal:
		verdict = t.checkDecimal(value)
	case t.kind == ListOf:
		length, verdict = t.checkItems(value, scratch)
	case !t.wellFormed(value):
		return t.reject(wrongForm)
	case t.kind == HexBinary:
		length = len(value) / 2
	case t.lower != nil || t.upper != nil:
		verdict = t.checkRange(value)
	}
	switch {
	case verdict.Code != 0:
		return verdict
	case length < t.minLength || length > t.maxLength:
		return t.reject(wrongLength)
	case t.patterns == nil && t.enumeration == nil:
		return Verdict{}
	}
	return t.checkPatternsAndEnumeration(value, scratch)
}

func (t *Type) checkPatternsAndEnumeration(value []byte, scratch *[]byte) Verdict {
	if t.enumeration != nil && !t.enumerates(value, scratch) {
		return t.reject(notEnumerated)
	}
	for i, p := range t.patterns {
		if !p.match(value) {
			verdict := t.reject(noMatch)
			verdict.pattern = int32(i)
			return verdict
		}
	}
	return Verdict{}
}

// fewValues is the size up to which searching an enumeration beats hashing.
const fewValues = 48

func (t *Type) enumerates(value []byte, scratch *[]byte) bool {
	if values := t.enumeration.values; len(values) <= fewValues {
		for _, allowed := range values {
			if allowed == string(value) {
				return true
			}
		}
	}
	mark := len(*scratch)
	extended := t.AppendKey(*scratch, value)
	*scratch = extended[:mark]
	return t.enumeration.keys[string(extended[mark:])]
}

func (t *Type) checkDecimal(value []byte) Verdict {
	d, ok := parseDecimal(value, t.syntax)
	switch {
	case !ok && t.syntax == unsignedSyntax && isNegativeInteger(value):
		return t.reject(outOfRange)
	case !ok:
		return t.reject(wrongForm)
	case t.lower != nil && !t.lower.admits(d.compare(&t.lower.decimal), greater),
		t.upper != nil && !t.upper.admits(d.compare(&t.upper.decimal), less):
		return t.reject(outOfRange)
	case len(d.whole)+len(d.fraction) > t.totalDigits:
		return t.reject(tooManyDigits)
	case len(d.fraction) > t.fractionDigits:
		return t.reject(tooManyFractionDigits)
	}
	return Verdict{}
}

// checkBase64 normalizes only when a facet needs it: keys and signatures are long, and wrapped.
func (t *Type) checkBase64(value []byte, scratch *[]byte) Verdict {
	length, ok := base64Length(value)
	switch {
	case !ok:
		return t.reject(wrongForm)
	case length < t.minLength || length > t.maxLength:
		return t.reject(wrongLength)
	case t.patterns == nil && t.enumeration == nil:
		return Verdict{}
	}
	return t.checkPatternsAndEnumeration(t.normalize(value, scratch), scratch)
}

func (t *Type) checkRange(value []byte) Verdict {
	if t.lower != nil && !t.lower.admits(compare(t.kind, value, t.lower.text), greater) ||
		t.upper != nil && !t.upper.admits(compare(t.kind, value, t.upper.text), less) {
		return t.reject(outOfRange)
	}
	return Verdict{}
}

func (t *Type) checkItems(list []byte, scratch *[]byte) (count int, verdict Verdict) {
	mark := len(*scratch)
	for ; len(list) > 0 && verdict.Code == 0; count++ {
		var item []byte
		item, list = cutItem(list)
		verdict = t.item.check(item, scratch)
		*scratch = (*scratch)[:mark]
	}
	verdict.inList = verdict.Code != 0
	return count, verdict
}

func cutItem(list []byte) (item, rest []byte) {
	if end := bytes.IndexByte(list, ' '); end >= 0 {
		return list[:end], list[end+1:]
	}
	return list, nil
}

func (t *Type) checkUnion(value []byte, scratch *[]byte) Verdict {
	member, code := t.memberFor(value, scratch)
	if member == nil {
		verdict := t.reject(wrongForm)
		verdict.Code = code
		return verdict
	}
	return t.checkPatternsAndEnumeration(member.normalize(value, scratch), scratch)
}

// memberFor returns the first member of a union that accepts value. Otherwise it
// returns nil and a result code, which is that of a range if any member says so.
func (t *Type) memberFor(value []byte, scratch *[]byte) (*Type, int) {
	mark, code := len(*scratch), codeSyntax
	for _, member := range t.members {
		verdict := member.check(value, scratch)
		*scratch = (*scratch)[:mark]
		switch verdict.Code {
		case 0:
			return member, 0
		case codeRange:
			code = codeRange
		}
	}
	return nil, code
}

// wellFormed reports whether a normalized value is in the lexical space of t's built-in type.
func (t *Type) wellFormed(value []byte) bool {
	ok := true
	switch t.kind {
	case Any:
	case String:
		ok = t.role != entityRole && hasSyntax(value, t.syntax) // only a DOCTYPE could declare an entity
	case Boolean:
		ok = slices.Contains([]string{"true", "false", "1", "0"}, string(value))
	case HexBinary:
		ok = isHex(value)
	case Base64Binary:
		_, ok = base64Length(value)
	case AnyURI:
		ok = isPlainURN(value) || isURI(value)
	case QName, Notation:
		ok = isQName(value)
	case Decimal:
		_, ok = parseDecimal(value, t.syntax)
	case Float, Double:
		ok = isFloat(value)
	case Duration:
		_, ok = parseDuration(value)
	default:
		var m moment
		ok = m.parse(value, t.kind)
	}
	return ok
}
