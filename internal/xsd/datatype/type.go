// Package datatype implements the simple types of XML Schema 1.0: the built-in
// types, their facets, lists, unions and the regular expression language.
//
// Facets are compared in value space. Decimals may be of any size; years and the
// parts of a duration may have up to 13 digits. Checking a value allocates
// nothing once the caller's scratch buffer has grown.
package datatype

import (
	"errors"
	"slices"
)

// A Type is an XSD simple type. It is immutable and safe for concurrent use.
type Type struct {
	base    *Type
	builtin string // the nearest built-in type that this one restricts
	kind    Kind
	syntax  syntax
	space   WhiteSpace
	role    role

	minLength, maxLength        int
	totalDigits, fractionDigits int
	lower, upper                *bound
	patterns                    []*pattern // one per derivation step; all must match
	enumeration                 *enumeration

	item    *Type
	members []*Type
}

// Unlimited stands for an absent maxLength, totalDigits or fractionDigits.
const Unlimited = int(^uint(0) >> 1)

// Kind is the primitive type of an atomic type, or says that it is a list or a union.
type Kind uint8

// The kinds from Decimal to GMonth are ordered, and those from DateTime on are points in time.
const (
	Any Kind = iota
	String
	Boolean
	HexBinary
	Base64Binary
	AnyURI
	QName
	Notation
	ListOf
	UnionOf
	Decimal
	Float
	Double
	Duration
	DateTime
	Time
	Date
	GYearMonth
	GYear
	GMonthDay
	GDay
	GMonth
)

func (k Kind) ordered() bool { return k >= Decimal }

// syntax narrows the lexical space of a primitive, for the built-in types derived from it.
type syntax uint8

const (
	primitiveSyntax syntax = iota
	integerSyntax
	unsignedSyntax
	languageSyntax
	nmtokenSyntax
	nameSyntax
	ncnameSyntax
)

// role marks the types whose values refer to something else in the document.
type role uint8

const (
	noRole role = iota
	idRole
	idrefRole
	entityRole
)

func newType(builtin string, kind Kind, space WhiteSpace) *Type {
	return &Type{
		builtin: builtin, kind: kind, space: space,
		maxLength: Unlimited, totalDigits: Unlimited, fractionDigits: Unlimited,
	}
}

// List returns the type whose values are items separated by white space.
func List(item *Type) (*Type, error) {
	if item.holdsList() {
		return nil, errors.New("the item type of a list cannot itself be a list")
	}
	t := newType(anySimpleType, ListOf, Collapse)
	t.item = item
	return t, nil
}

func (t *Type) holdsList() bool {
	return t.kind == ListOf || slices.ContainsFunc(t.members, (*Type).holdsList)
}

// Union returns the type that accepts a value of any member. The first member
// that accepts a value decides its white space and what it equals.
func Union(members ...*Type) *Type {
	t := newType(anySimpleType, UnionOf, Preserve)
	t.members = slices.Clone(members)
	return t
}

// Numeric reports whether every value of t is a number.
func (t *Type) Numeric() bool {
	for _, member := range t.members {
		if !member.Numeric() {
			return false
		}
	}
	return t.kind == Decimal || t.kind == Float || t.kind == Double || len(t.members) > 0
}

// IsID reports whether t is xs:ID or restricts it.
func (t *Type) IsID() bool { return t.role == idRole }

// IsIDREF reports whether t is xs:IDREF, restricts it, or is a list of such items.
func (t *Type) IsIDREF() bool { return t.role == idrefRole || t.item != nil && t.item.IsIDREF() }

// IsQName reports whether t is xs:QName or restricts it. Check looks only at the
// form of such a value: whether its prefix is declared is for the caller to see.
func (t *Type) IsQName() bool { return t.kind == QName }

// DerivesFrom reports whether t may stand for base, as xsi:type requires: it is
// base, restricts it, or derives from a member of the union base.
func (t *Type) DerivesFrom(base *Type) bool {
	for ancestor := t; ancestor != nil; ancestor = ancestor.base {
		if ancestor == base {
			return true
		}
	}
	return base == Builtin(anySimpleType) || base != nil && slices.ContainsFunc(base.members, t.DerivesFrom)
}

// Equal reports whether a and b restrict the same built-in type to the same
// facets, in however many steps. Two nil types are equal.
func Equal(a, b *Type) bool {
	if a == nil || b == nil || a == b {
		return a == b
	}
	return a.builtin == b.builtin && a.kind == b.kind && a.space == b.space &&
		a.minLength == b.minLength && a.maxLength == b.maxLength &&
		a.totalDigits == b.totalDigits && a.fractionDigits == b.fractionDigits &&
		a.lower.equal(b.lower) && a.upper.equal(b.upper) && a.enumeration.equal(b.enumeration) &&
		slices.EqualFunc(a.patterns, b.patterns, (*pattern).equal) &&
		Equal(a.item, b.item) && slices.EqualFunc(a.members, b.members, Equal)
}
