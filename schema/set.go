package schema

import (
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/schema/internal/ietf"
)

// A Set is a set of schemas, one for each namespace. It comes from [EPP],
// [New], [Load] or [LoadFS], never changes, and is safe for concurrent use.
type Set grammar.Grammar

// EPP returns the built-in schemas: those of the EPP RFCs and of the
// extensions that the IETF has published. Each is compiled when a message
// first needs it.
func EPP() *Set { return (*Set)(ietf.Grammar()) }

// model returns the grammar of s. A Set that no constructor made would know no
// schema at all, so it stands for the built-in one.
func (s *Set) model() *grammar.Grammar {
	if g := (*grammar.Grammar)(s); g != nil && g.None() != nil {
		return g
	}
	return ietf.Grammar()
}
