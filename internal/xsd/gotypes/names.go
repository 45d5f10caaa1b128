package gotypes

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// initialisms are the words that Go writes in capitals: its own, and those of EPP.
const initialisms = " api cc cd cvr dcp dns dnssec ds ean epp html http https iana id idn ip json nndn ns ok pc pw rdap rgp roid " +
	"smd sp sql ssh tld tls trid ttl udrp uri url urs utf8 uuid vat xml "

// words splits a name at each change of case, and at all that is no letter or digit.
func words(name string) (list []string) {
	for part := range strings.FieldsFuncSeq(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		runes, start := []rune(part), 0
		for i := 1; i < len(runes); i++ {
			if unicode.IsUpper(runes[i]) && (!unicode.IsUpper(runes[i-1]) || i+1 < len(runes) && unicode.IsLower(runes[i+1])) {
				list, start = append(list, string(runes[start:i])), i
			}
		}
		list = append(list, string(runes[start:]))
	}
	return list
}

func camel(name string) string {
	var b strings.Builder
	for _, word := range words(name) {
		if runes := []rune(word); strings.Contains(initialisms, " "+strings.ToLower(word)+" ") {
			b.WriteString(strings.ToUpper(word))
		} else {
			b.WriteString(string(unicode.ToUpper(runes[0])) + string(runes[1:]))
		}
	}
	return b.String()
}

func exported(name string) string {
	if name = camel(name); name == "" || !unicode.IsUpper([]rune(name)[0]) {
		return "X" + name
	}
	return name
}

// isVague reports whether an attribute's name says little without that of its element.
func isVague(name string) bool {
	return len(name) == 1 || slices.Contains(strings.Fields("element id lang name op status type value"), name)
}

// names are those that a scope has given out.
type names map[string]bool

// claim takes the first wish that is free, or else the first with a number.
func (taken names) claim(wishes ...string) string {
	for n := 2; ; n++ {
		for _, name := range wishes {
			if name != "" && !taken[name] {
				taken[name] = true
				return name
			}
		}
		wishes = append(wishes, wishes[0]+strconv.Itoa(n))
	}
}

// name names all: first the global elements, whose names must not depend on anything else.
func (m *model) name() {
	slices.SortStableFunc(m.types, func(a, b *goType) int { return cmp.Compare(a.rank(), b.rank()) })
	taken := names{"Namespace": true}
	for _, t := range m.types {
		switch {
		case t.global != nil:
			t.name = taken.claim(exported(t.global.Name), exported(t.global.Name)+"Element")
		case t.values == nil:
			t.name = taken.claim(m.wishesOfStruct(t)...)
		default:
			t.name = taken.claim(wishesOfEnum(t)...)
		}
		t.nameFields()
	}
	for _, t := range m.types {
		t.nameConstants(taken)
	}
}

func (t *goType) rank() int {
	switch {
	case t.global != nil:
		return 0
	case t.values == nil:
		return 1
	}
	return 2
}

// wishesOfStruct prefers the name of the element, if that is the only one and no other type has it too.
func (m *model) wishesOfStruct(t *goType) []string {
	element, schemaType := m.withoutStutter(exported(t.uses[0])), ""
	if t.xsd.Name != "" && !t.xsd.Any {
		schemaType = exported(strings.TrimSuffix(t.xsd.Name, "Type"))
	}
	shared := slices.ContainsFunc(m.types, func(other *goType) bool {
		return other != t && other.values == nil && slices.Equal(other.uses, t.uses)
	})
	var qualified string
	if ns := t.xsd.Namespace; ns != nil && ns != m.ns {
		qualified = exported(ns.Prefix) + schemaType
	}
	switch {
	case t.xsd.Any:
		return []string{"Any", "AnyContent"}
	case schemaType != "" && (len(t.uses) > 1 || shared):
		return []string{schemaType, qualified, element, schemaType + "Type"}
	}
	return []string{element, schemaType, qualified, element + "Type"}
}

// withoutStutter makes rgp.Status of rgp.RGPStatus.
func (m *model) withoutStutter(name string) string {
	if list := words(name); len(list) > 1 && strings.EqualFold(list[0], m.ns.Prefix) {
		return exported(strings.Join(list[1:], ""))
	}
	return name
}

func wishesOfEnum(t *goType) []string {
	use, isAttribute := strings.CutPrefix(t.uses[0], "@")
	own := exported(use)
	switch {
	case isAttribute && use == "s":
		return []string{t.owner.name + "Value"}
	case isVague(use):
		return []string{t.owner.name + own, t.owner.name + own + "Value"}
	}
	return []string{own, own + "Value", t.owner.name + own}
}

func (t *goType) nameFields() {
	taken := names{"EPPName": true}
	for _, f := range t.fields {
		switch {
		case f.empties != nil:
			f.name = taken.claim("Empty" + f.empties.name)
		case strings.Contains(f.path, "@"):
			f.name = taken.claim(f.name, f.name+"Attr")
		case f.space != nil:
			f.name = taken.claim(f.name, exported(f.space.Prefix)+f.name)
		default:
			f.name = taken.claim(f.name)
		}
	}
}

// nameConstants makes StatusOK of the value "ok" of StatusValue.
func (t *goType) nameConstants(taken names) {
	prefix := t.name
	if list := words(t.name); len(list) > 1 && slices.Contains([]string{"Value", "Type", "Name", "Op"}, list[len(list)-1]) {
		prefix = strings.Join(list[:len(list)-1], "")
	}
	for _, value := range t.values {
		if len(value) > len("ABC") && value == strings.ToUpper(value) { // a word that is shouted, not an initialism
			value = strings.ToLower(value)
		}
		name := prefix + cmp.Or(camel(value), "Empty")
		spelt := map[string]string{"IPV4": "IPv4", "IPV6": "IPv6", "UnitY": "UnitYear", "UnitM": "UnitMonth", "UnitD": "UnitDay"}
		t.constants = append(t.constants, taken.claim(cmp.Or(spelt[name], name), t.name+camel(value)))
	}
}
