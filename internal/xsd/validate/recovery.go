package validate

import (
	"bytes"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// A recovery remembers what went wrong among one element's children, so that
// one mistake gives one fault and the children after it are still checked.
type recovery struct {
	// unplaced says that the last child was unknown. It may be a misspelling of
	// the child that is due, whose absence is then no second fault.
	unplaced bool
	// disordered says that a fault of order has been reported; more would echo it.
	disordered bool
	gaps       []gap
	// miswritten are the children whose JSON keys have an "@". That they are missing is no second fault.
	miswritten []grammar.Term
}

// A gap is a child reported as missing, which may yet turn up too late.
type gap struct {
	terms  []grammar.Term // its alternatives
	fault  int            // in validator.faults
	before string         // the child that came in its place
	offset int            // of that child
}

// maxSearches bounds the searches for missing children in one message.
const maxSearches = 10 * MaxFaults

// withdrawn is the code of a fault that a later one has explained.
const withdrawn = 0

func (f *frame) recovering() *recovery {
	if f.recovery == nil {
		f.recovery = &recovery{}
	}
	return f.recovery
}

// recover handles a child that did not fit (term is nil) or follows one that
// did not. It returns what to check the child against, or nil.
func (v *validator) recover(parent, f *frame, term *grammar.Term) *grammar.Term {
	r := parent.recovering()
	excused := r.unplaced
	r.unplaced = false
	if term != nil {
		return term
	}
	c := parent.content
	child := c.Child(f.space.known, f.localName())
	if child == nil {
		if v.JSON && v.attributeAsChild(parent, f) {
			r.unplaced = excused
			return nil
		}
		v.unknownChild(parent, f)
		r.unplaced = true
		return nil
	}
	if v.closeGap(r, parent, f, child.Term) {
		return &child.Term
	}
	if v.searches++; v.searches <= maxSearches {
		if missing, state := c.MissingBefore(parent.state, f.space.known, f.localName()); missing != nil {
			v.reportMissing(parent, f, missing, excused)
			parent.state, term = c.Step(state, f.space.known, f.localName())
			return term
		}
	}
	if !r.disordered {
		r.disordered = true
		v.report(f.offset, result.SyntaxError, "%s %s %s; expected %s", v.tag(f),
			v.either("is out of order, repeated too often, or excluded by an earlier child of", `has too many items, is misplaced by "#order", or is excluded by another key of`),
			v.tag(parent), v.expected(parent))
	}
	return &child.Term
}

// closeGap reports whether a late child is one that was reported as missing.
// It then turns that fault into one of order.
func (v *validator) closeGap(r *recovery, parent, f *frame, term grammar.Term) bool {
	i := slices.IndexFunc(r.gaps, func(g gap) bool { return slices.Contains(g.terms, term) })
	if i < 0 {
		return false
	}
	g := r.gaps[i]
	r.gaps = slices.Delete(r.gaps, i, i+1)
	fault := &v.faults[g.fault]
	if fault.Code = withdrawn; !r.disordered {
		r.disordered = true
		fault.Offset, fault.Code = g.offset, result.SyntaxError
		fault.Message = fmt.Sprintf("%s is out of order in %s; expected %s before it", g.before, v.tag(parent), v.tag(f))
	}
	return true
}

// reportMissing reports the children that parent lacks before next, or at its end if next is nil.
func (v *validator) reportMissing(parent, next *frame, missing [][]grammar.Term, excuseFirst bool) {
	for i, terms := range missing {
		if i == 0 && excuseFirst || i > 0 && slices.Equal(terms, missing[i-1]) || len(v.faults) >= MaxFaults {
			continue
		}
		if slices.ContainsFunc(parent.recovery.miswritten, func(t grammar.Term) bool { return slices.Contains(terms, t) }) {
			continue
		}
		where := ""
		if next != nil {
			where = v.either(" before "+v.tag(next), "")
			parent.recovery.gaps = append(parent.recovery.gaps, gap{terms, len(v.faults), v.tag(next), next.offset})
		}
		v.report(parent.offset, result.MissingParameter, "%s lacks a %s%s; expected %s", v.tag(parent), v.either("child", "key"), where, v.terms(parent, terms))
	}
}

func (v *validator) missingAtEnd(f *frame) {
	r := f.recovering()
	var missing [][]grammar.Term
	if v.searches++; v.searches <= maxSearches {
		missing = f.content.MissingAtEnd(f.state)
	}
	if missing == nil {
		missing = append(missing, f.content.Expected(f.state))
	}
	v.reportMissing(f, nil, missing, r.unplaced)
}

func (v *validator) unknownChild(parent, f *frame) {
	hint := ""
	for _, child := range parent.content.Children() {
		if e := child.Element; e.Name == string(f.localName()) {
			hint = fmt.Sprintf(": it is in %s, not in %s", v.describe(f.space), v.describe(namespace{known: e.Namespace}))
		}
	}
	v.report(f.offset, result.SyntaxError, "%s is not allowed in %s%s; expected %s", v.tag(f), v.tag(parent), hint, v.expected(parent))
}

// strayChild reports the first child of an element that may have none.
func (v *validator) strayChild(parent, f *frame) {
	if v.JSON && v.attributeAsChild(parent, f) || parent.text == anyText {
		parent.text = anyText
		return
	}
	expected := v.either("only text", "a string")
	switch {
	case parent.text == noText && v.JSON:
		expected = v.emptyInJSON(parent)
	case parent.text == noText:
		expected = "it to be empty"
	case v.JSON && parent.typ.HasAttributes():
		expected = `"#text" and ` + v.attributeNames(parent.typ)
	}
	v.report(f.offset, result.SyntaxError, "%s is not allowed in %s; expected %s", v.tag(f), v.tag(parent), expected)
	parent.text = anyText
}

// strayText reports the first text in an element that may have none.
func (v *validator) strayText(f *frame) {
	expected := v.either("only elements", `an object without "#text"`)
	if f.text == noText {
		expected = v.either("it to be empty, even of white space", v.emptyInJSON(f))
	}
	what := "text"
	if r, _ := utf8.DecodeRune(bytes.TrimLeft(v.scan.Text, " \t\r\n")); fault.IsInvisible(r) && !v.scan.InSecret() {
		what = fault.Character(r)
	}
	v.report(v.scan.TextOffset, result.SyntaxError, "%s is not allowed in %s; expected %s", what, v.tag(f), expected)
	f.text = anyText
}

// undeclared reports an element for which the root or a strict wildcard needs a declaration.
func (v *validator) undeclared(f *frame) {
	root := len(v.stack) == 2
	switch ns := f.space.known; {
	case !f.space.lacksSchema() && len(ns.Elements()) > 0:
		v.report(f.offset, result.SyntaxError, "%s is not a top-level element of %s; expected %s", v.tag(f), v.describe(f.space), v.elements(ns.Elements()))
	case root:
		v.report(f.offset, result.SyntaxError, "no schema declares the root %s in %s; expected %s in %s, or %sload the schema with --xsd (schema.Load)",
			v.tag(f), v.describe(f.space), v.spellElement("epp"), eppNamespace, v.packAdvice(f.space))
	case !f.space.lacksSchema():
		v.report(f.offset, result.SyntaxError, "no schema declares %s in %s", v.tag(f), v.describe(f.space))
	case v.Lax:
	case v.atObject():
		v.noSchema(f.offset, result.UnimplementedObject, v.tag(f), f.space)
	default:
		v.noSchema(f.offset, result.UnimplementedExtension, v.tag(f), f.space)
	}
}

// atObject reports whether the new element stands where EPP puts an object's own (RFC 5730, section 2.7.2).
func (v *validator) atObject() bool {
	parent, grandparent := v.parent().localName(), v.stack[len(v.stack)-3].localName()
	return string(parent) == "resData" || string(grandparent) == "command" && string(parent) != "extension"
}
