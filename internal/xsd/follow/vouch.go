package follow

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// The functions in this file return true only for what is valid. They take Plain declarations, a few ID attributes,
// skip wildcards, and what Lax passes over. They decline the rest, such as xsi:type, xsi:nil, default values and
// identity constraints, and may be called only until they have declined something.

// Step moves past some children in one place, and reports whether they may stand there.
func (e *Element) Step(place *grammar.Child, count int) bool {
	if e.passed || e.Type == nil { // the second is the document
		return true
	}
	ok := place != nil
	for ; ok && count > 0; count-- {
		e.state, ok = e.Type.Content().StepTo(e.state, place)
	}
	return ok
}

// VouchForTag checks the declaration and attributes of an element that has just been entered.
func (c *Cursor) VouchForTag(e, parent *Element, name []byte, attrs []xmlscan.Attr) bool {
	if e.IsDeclared() && e.Resolved && !e.passed {
		if !e.Place.Element.Plain {
			return false
		}
	} else if !c.vouchForUndeclared(e, parent, name) {
		return false
	}
	return len(attrs) == 0 && (e.passed || e.Type.Required == 0) || c.vouchForAttributes(e, attrs)
}

// vouchForUndeclared takes the root, what a wildcard admits, and all inside what is passed over.
func (c *Cursor) vouchForUndeclared(e, parent *Element, name []byte) bool {
	switch {
	case !e.Resolved, e.Place == nil && parent.Type != nil && !e.passed:
		return false
	case e.passed, e.Skipped:
	case e.Type != nil:
		return e.Space.Element(e.Local(name)).Plain
	case !c.Lax, e.Place == nil, e.Place.Wildcard.Process != decl.Strict, !e.Space.LacksSchema():
		return false
	}
	e.passed = true
	return xmlscan.IsASCIIQName(name)
}

func (c *Cursor) vouchForAttributes(e *Element, attrs []xmlscan.Attr) bool {
	required, hints := 0, 0
	for i := range attrs {
		attr := &attrs[i]
		if _, declares := xmlns.Declared(attr.Name); declares {
			continue
		}
		var a *grammar.Attribute
		if !e.passed {
			a = e.Type.Attribute(c.Grammar.None(), attr.Name)
		}
		switch {
		case a != nil:
			if !a.Plain && !c.isNewID(a, attr.Value) || !a.Type.Check(attr.Value, &c.scratch).Valid() {
				return false
			}
			if a.Required {
				required++
			}
		case c.isLocationHint(attr.Name):
			hints++
		case !e.passed || bytes.IndexByte(attr.Name, ':') >= 0:
			return false
		}
	}
	return hints <= 1 && (e.passed || required == e.Type.Required)
}

// fewIDs bounds the bytes that isNewID searches. A signed mark has four.
const fewIDs = 1024

// isNewID notes the value of an ID attribute, and reports whether it is no part of those before it.
func (c *Cursor) isNewID(a *grammar.Attribute, value []byte) bool {
	value = xmlscan.TrimSpace(value)
	if !a.Type.IsID() || a.Value != nil || len(c.ids) > fewIDs || bytes.Contains(c.ids, value) {
		return false
	}
	c.ids = append(append(c.ids, value...), ' ')
	return true
}

// isLocationHint recognises xsi:schemaLocation, which any element may have, and whose value nothing reads.
func (c *Cursor) isLocationHint(name []byte) bool {
	const local = ":schemaLocation"
	at := len(name) - len(local)
	if at <= 0 || string(name[at:]) != local {
		return false
	}
	ns, _ := c.scope.Lookup(name[:at])
	return ns.Known == c.Grammar.XSI()
}

// VouchForLeaf is [Cursor.VouchForTag] and [Cursor.VouchForEnd] for an [Element.Child] that has only text.
func (c *Cursor) VouchForLeaf(place *grammar.Child, text []byte) bool {
	t := place.Element.Type
	if !place.Element.Plain || t.Required > 0 {
		return false
	}
	if t.Simple != nil {
		return t.Simple.Check(text, &c.scratch).Valid()
	}
	return (len(text) == 0 || t.Mixed) && t.Content().Accepts(grammar.State{})
}

// VouchForEnd checks the text before an element's end tag, and that no child is missing.
func (c *Cursor) VouchForEnd(e *Element, text []byte, blank bool) bool {
	switch t := e.Type; {
	case e.passed:
		return true
	case t.Simple != nil:
		return t.Simple.Check(text, &c.scratch).Valid()
	default:
		return (len(text) == 0 || t.Mixed || blank && (t.Particle != nil || t.Spaced)) && t.Content().Accepts(e.state)
	}
}
