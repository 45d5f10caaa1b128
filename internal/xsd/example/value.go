package example

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// usual gives values for names: of an element, with or without its prefix, or of an attribute, with or without its element.
// A name after "rem/" holds inside a rem, and one after "full/" in a full example.
const usual = `
ns1.example.net = host:name hostObj hostName
ns1.hello.example = host
contact-1 = contact:id registrant contact
org-1 = org:id orgext:id parentId
registrar-a = clID crID upID acID
registrar-b = reID
open-sesame = pw
new-sesame-7 = newPW
Example Holder = contact:name org:name mark:name
hello.example = name objID bdn rdn domain
Example Ltd = org
1 Example Street = street
Arnhem = city
Gelderland = sp
6811 AA = pc
NL = cc jurisdiction
+1.2025550100 = voice fax
holder@example.net = email
https://example.net = url
192.0.2.1 = addr hostAddr
v4 = @ip
1234 = @x
clientTransferProhibited = @s
clientUpdateProhibited = @s
ok = @s
admin = contact@type
int = postalInfo@type name@type org@type addr@type
reseller = @role org:type
clientLinkProhibited = org:status
req = poll@op
create = command@name
sunrise = phase @phase
y = @unit
en = lang @lang
1.0 = version
urn:ietf:params:xml:ns:domain-1.0 = objURI
urn:ietf:params:xml:ns:secDNS-1.1 = extURI
D1-EXAMPLE = roid @roid
2031-01-15T09:30:00Z = exDate
2031-01-15 = curExpDate
USD = currency
12.00 = fee
-2.00 = credit
250.00 = balance creditLimit
12345 = keyTag
13 = alg
2 = digestType
9F1C5B7A3E60D2448A17C0B5E9D3F26714AB80CD5F3927E6B1D04C8A72E5F936 = digest
257 = flags
3 = protocol
604800 = maxSigLife
3600 = ttl
false = @urgent
ns2.example.net = rem/hostObj
contact-2 = rem/contact
192.0.2.2 = rem/addr
clientUpdateProhibited = rem/@s
54321 = rem/keyTag
report = full/restore@op
`

// value returns the first valid one of the values for the names, the schema's own, and those for the type.
// Failing all it returns an invalid one, for validation to report.
func (b *builder) value(t *datatype.Type, own *decl.Value, names ...string) string {
	if own != nil && own.Fixed {
		return own.Text
	}
	var candidates []string
	if t.IsID() {
		b.ids++
		candidates = append(candidates, fmt.Sprint("id", b.ids))
	}
	if b.full {
		names = append([]string{"full/" + names[0]}, names...)
	}
	if slices.ContainsFunc(b.open, func(e *grammar.Element) bool { return e.Name == "rem" }) {
		names = append([]string{"rem/" + names[len(names)-1]}, names...)
	}
	for _, name := range names {
		for line := range strings.Lines(usual) {
			if value, users, _ := strings.Cut(line, " = "); slices.Contains(strings.Fields(users), name) {
				candidates = append(candidates, value)
			}
		}
	}
	if own != nil {
		candidates = append(candidates, own.Text)
	}
	for _, value := range append(candidates, valuesOf(t)...) {
		if t.Check([]byte(value), new([]byte)).Valid() {
			return value
		}
	}
	return "example"
}

// valuesOf returns values that are likely to be valid, the most plausible first.
func valuesOf(t *datatype.Type) []string {
	d := t.Describe()
	values := slices.Clone(d.Enumeration)
	size := func(usual int) int { return min(max(usual, d.MinLength), d.MaxLength) }
	switch d.Kind {
	case datatype.Any, datatype.String:
		values = append(values, strings.Repeat("example", size(7)/7+1)[:size(7)], "en")
	case datatype.HexBinary:
		values = append(values, strings.Repeat("AB", size(4)))
	case datatype.Base64Binary:
		values = append(values, strings.Repeat("QUJD", size(6)/3)+[]string{"", "QQ==", "QUI="}[size(6)%3])
	case datatype.ListOf:
		for _, item := range valuesOf(d.Item) {
			values = append(values, strings.TrimSpace(strings.Repeat(item+" ", size(1))))
		}
	case datatype.UnionOf:
		for _, member := range d.Members {
			values = append(values, valuesOf(member)...)
		}
	default:
		values = append(values, strings.Fields(`true https://example.net 1 0 -1 P5D
			2030-01-15T09:30:00Z 2030-01-15 09:30:00Z 2030-01 2030 --01-15 ---15 --01`)...)
	}
	for _, bound := range []*datatype.Bound{d.Lower, d.Upper} {
		if bound != nil {
			values = append(values, bound.Value, bound.Value+".5", bound.Value+"0") // the last two pass an exclusive one
		}
	}
	for _, pattern := range t.Patterns() {
		if re, err := syntax.Parse(pattern, syntax.Perl); err == nil {
			values = append(values, matching(re, 1), matching(re, 0), matching(re, size(2)))
		}
	}
	return values
}

// matching returns a string that re matches, with each repeat as near to times as it allows.
func matching(re *syntax.Regexp, times int) string {
	count := 1
	switch re.Op {
	case syntax.OpLiteral:
		return string(re.Rune)
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return "a"
	case syntax.OpCharClass: // pairs of first and last rune
		for _, r := range "aA1" {
			for pair := range slices.Chunk(re.Rune, 2) {
				if pair[0] <= r && r <= pair[1] {
					return string(r)
				}
			}
		}
		return string(re.Rune[:min(len(re.Rune), 1)])
	case syntax.OpAlternate:
		return matching(re.Sub[0], times)
	case syntax.OpQuest:
		count = min(times, 1)
	case syntax.OpStar:
		count = times
	case syntax.OpPlus:
		count = max(times, 1)
	case syntax.OpRepeat:
		if count = max(times, re.Min); re.Max >= 0 {
			count = min(count, re.Max)
		}
	}
	var once strings.Builder
	for _, sub := range re.Sub {
		once.WriteString(matching(sub, times))
	}
	return strings.Repeat(once.String(), count)
}
