package tojson

import (
	"slices"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/follow"
	"github.com/epp2json/epp2json/internal/xsd/order"
)

// A shaper stands between the scanner and either writer. It follows the schema, rewrites each token as the options
// want it, and sets flags for what a token cannot say.
type shaper struct {
	*job
	flags flags // of the element that has just started or ended

	cursor   follow.Cursor
	document frame
	open     *frame // the innermost
	rewrites bool   // some option changes the JSON
	inLeaf   bool   // the last token was a start tag
	prefixes prefixer
	children []order.Child // of the open elements, for Lossless
	sorter   order.Sorter
	scratch  []byte
}

type frame struct {
	follow.Element
	outer, inner *frame // an inner one is kept for reuse

	flags       flags
	keepsPrefix bool // in the stable form
	written     int  // mark of the prefixer's scope
	children    int  // where its own start in shaper.children
}

func (sh *shaper) reset(j *job) {
	sh.job, sh.open, sh.rewrites, sh.flags, sh.children = j, &sh.document, j.rewrites(), 0, sh.children[:0]
	sh.document.Parent = order.Parent{}
	for _, ancestor := range j.Ancestors {
		sh.document.Parent = sh.document.Find(&ancestor)
	}
	// The way back will take an undeclared prefix for a known one. The stable form leaves it as it is.
	sh.cursor.Reset(follow.Options{Grammar: j.Grammar, Validate: j.Validate, Lax: j.Lax, UsualPrefixes: !j.Stable})
	sh.sorter.Reset()
	sh.prefixes.reset(j)
}

// start takes a start tag.
func (sh *shaper) start() {
	parent := sh.open
	if parent.inner == nil {
		parent.inner = &frame{outer: parent}
	}
	s, f := &sh.scan, parent.inner
	sh.open = f
	if sh.cursor.Start(&f.Element, &parent.Element, s); !sh.rewrites {
		return
	}
	f.flags, sh.inLeaf = parent.flags&signed, true
	if f.Type == nil && sh.KeepOrder {
		f.flags |= untyped
	}
	if sh.Lossless {
		f.flags |= untrimmed
		sh.children = append(sh.children, order.Child{Namespace: f.Space, Local: f.Local(s.Name), Place: f.Place})
		if f.children = len(sh.children); xmlns.IsSignedMark(s.Name) {
			f.flags |= signed
		}
	}
	if sh.Stable {
		sh.stableTag(f, parent)
	}
	if sh.Lossless && parent == &sh.document {
		keepOutOfEPP(s)
	}
	sh.flags = f.flags
}

// keepOutOfEPP says so when a root epp has no namespace, because the way back would give it one.
func keepOutOfEPP(root *xmlscan.Scanner) {
	if string(root.Name) == "epp" && !slices.ContainsFunc(root.Attrs, func(a xmlscan.Attr) bool { return string(a.Name) == "xmlns" }) {
		root.Attrs = append(root.Attrs, xmlscan.Attr{Name: []byte("xmlns")})
	}
}

// end takes an end tag.
func (sh *shaper) end() {
	s, f := &sh.scan, sh.open
	sh.open = f.outer
	if c := &sh.cursor; c.Valid {
		c.Valid = c.VouchForEnd(&f.Element, s.Text, s.Blank)
	}
	if sh.rewrites {
		sh.rewriteEnd(f)
	}
	sh.cursor.Leave(&f.Element)
}

func (sh *shaper) rewriteEnd(f *frame) {
	s := &sh.scan
	if sh.inLeaf && len(s.Text) > 0 && (sh.Stable || sh.Numbers) {
		sh.onlyText(f)
	}
	if sh.Lossless && !sh.inLeaf {
		if sh.sorter.Sort(f.Parent, sh.children[f.children:]) != nil {
			f.flags |= needsOrder
		}
		sh.children = sh.children[:f.children]
	}
	if sh.Stable {
		sh.prefixes.scope.Unwind(f.written)
	}
	sh.flags, sh.inLeaf = f.flags, false
}

// onlyText rewrites the text of an element without children as its type wants it.
func (sh *shaper) onlyText(f *frame) {
	s, t := &sh.scan, f.Type
	if !sh.Lossless && !s.Plain {
		s.Text = TrimLayout(s.Text)
	}
	switch {
	case !sh.Stable || sh.Lossless || t == nil || len(s.Text) == 0:
	case t.Simple != nil:
		s.Text, s.Plain = sh.stableValue(t.Simple, s.Text), s.Plain && !t.Simple.IsQName()
	case s.Blank && !t.Mixed:
		s.Text = nil
	}
	if sh.Numbers && isPlainInteger(s.Text) && (t == nil || t.Any || t.Simple != nil && t.Simple.Numeric()) {
		f.flags |= asNumber
	}
}

// maxDigits keeps a number exact in a float64, which is what most JSON readers make of it.
const maxDigits = 15

func isPlainInteger(text []byte) bool {
	digits := text
	if len(text) > 0 && text[0] == '-' {
		digits = text[1:]
	}
	if len(digits) == 0 || len(digits) > maxDigits || digits[0] == '0' && len(text) > 1 {
		return false
	}
	for _, b := range digits {
		if b < '0' || b > '9' {
			return false
		}
	}
	return true
}
