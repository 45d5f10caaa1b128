package datatype

import "sync"

const anySimpleType = "anySimpleType"

var (
	builtinsOnce sync.Once
	builtins     map[string]*Type
)

// Builtin returns the type of that local name in the XSD namespace, or nil.
func Builtin(local string) *Type {
	builtinsOnce.Do(declareBuiltins)
	return builtins[local]
}

func declareBuiltins() {
	builtins = make(map[string]*Type, 48)
	builtins[anySimpleType] = newType(anySimpleType, Any, Preserve)
	builtins["string"] = newType("string", String, Preserve)
	for name, kind := range map[string]Kind{
		"boolean": Boolean, "hexBinary": HexBinary, "base64Binary": Base64Binary,
		"anyURI": AnyURI, "QName": QName, "NOTATION": Notation,
		"decimal": Decimal, "float": Float, "double": Double, "duration": Duration,
		"dateTime": DateTime, "time": Time, "date": Date, "gYearMonth": GYearMonth,
		"gYear": GYear, "gMonthDay": GMonthDay, "gDay": GDay, "gMonth": GMonth,
	} {
		builtins[name] = newType(name, kind, Collapse)
	}

	derive("normalizedString", "string").space = Replace
	derive("token", "normalizedString").space = Collapse
	derive("language", "token").syntax = languageSyntax
	derive("NMTOKEN", "token").syntax = nmtokenSyntax
	derive("Name", "token").syntax = nameSyntax
	derive("NCName", "Name").syntax = ncnameSyntax
	derive("ID", "NCName").role = idRole
	derive("IDREF", "NCName").role = idrefRole
	derive("ENTITY", "NCName").role = entityRole
	for name, item := range map[string]string{"NMTOKENS": "NMTOKEN", "IDREFS": "IDREF", "ENTITIES": "ENTITY"} {
		list := newType(name, ListOf, Collapse)
		list.item, list.minLength = builtins[item], 1
		builtins[name] = list
	}

	integer := derive("integer", "decimal")
	integer.syntax, integer.fractionDigits = integerSyntax, 0
	deriveRange("nonPositiveInteger", "integer", "", "0")
	deriveRange("negativeInteger", "nonPositiveInteger", "", "-1")
	deriveRange("long", "integer", "-9223372036854775808", "9223372036854775807")
	deriveRange("int", "long", "-2147483648", "2147483647")
	deriveRange("short", "int", "-32768", "32767")
	deriveRange("byte", "short", "-128", "127")
	deriveRange("nonNegativeInteger", "integer", "0", "")
	deriveRange("positiveInteger", "nonNegativeInteger", "1", "")
	deriveRange("unsignedLong", "nonNegativeInteger", "0", "18446744073709551615").syntax = unsignedSyntax
	deriveRange("unsignedInt", "unsignedLong", "0", "4294967295")
	deriveRange("unsignedShort", "unsignedInt", "0", "65535")
	deriveRange("unsignedByte", "unsignedShort", "0", "255")
}

func derive(name, base string) *Type {
	t := *builtins[base]
	t.base, t.builtin = builtins[base], name
	builtins[name] = &t
	return &t
}

func deriveRange(name, base, least, most string) *Type {
	t := derive(name, base)
	if least != "" {
		t.lower = newBound(Decimal, []byte(least), false)
	}
	if most != "" {
		t.upper = newBound(Decimal, []byte(most), false)
	}
	return t
}
