package epp

import (
	"math/big"
	"strings"

	"github.com/epp2json/epp2json/schema"
)

// An Element is what a message carries: a value of a generated type, such as domain.Create, or a [Raw].
type Element interface {
	EPPName() Name
}

// A Name says which element a type stands for.
type Name struct {
	Space, Prefix, Local string

	// Schema returns the schemas that declare the element. Nil means the built-in ones.
	Schema func() (*schema.Set, error)
}

// String returns the name as it is written, such as "domain:create".
func (n Name) String() string { return qualified(n.Prefix, n.Local) }

func qualified(prefix, local string) string {
	if prefix == "" {
		return local
	}
	return prefix + ":" + local
}

// A Decimal is an exact number, such as "12.50". It keeps its digits as they were written.
type Decimal string

// Rat returns the number, to calculate with. It is nil if d is unset or no decimal.
func (d Decimal) Rat() *big.Rat {
	if !isDecimal(string(d)) {
		return nil
	}
	r, _ := new(big.Rat).SetString(string(d))
	return r
}

func isDecimal(s string) bool {
	if s != "" && (s[0] == '+' || s[0] == '-') {
		s = s[1:]
	}
	whole, fraction, _ := strings.Cut(s, ".")
	return len(whole)+len(fraction) > 0 && isDigits(whole) && isDigits(fraction)
}

func isDigits(s string) bool { return strings.Trim(s, "0123456789") == "" }
