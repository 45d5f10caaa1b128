package toxml

import (
	"cmp"

	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/order"
)

// A child is one element to write. Its key and value are one node, unless it is an array's item.
type child struct {
	key, value  int32
	schema      order.Parent // what is known of it, as the parent of its own children
	namespace   *grammar.Namespace
	prefixLen   int32
	declaration int32 // the member of its own that declares its prefix, or 0
	undeclared  bool  // no declaration of its prefix is in scope, so it needs one
}

// A context is what an element inherits.
type context struct {
	depth  int
	indent bool  // white space may be added around the element
	secret bool  // text is to be redacted
	parent int32 // its key
}

// members locates the parts of an object. Zero means absent.
type members struct {
	text, order int32
	hasChildren bool
	keepsSpace  bool // has xml:space="preserve"
	hasPrefixed bool // has an attribute with a prefix, other than a declaration
}

func (w *writer) element(c *child, ctx context) bool {
	if ctx.depth == xmlscan.MaxDepth {
		return w.fail(c.value, "elements are nested more than %d deep", xmlscan.MaxDepth)
	}
	name := w.Key(&w.Nodes[c.key])
	ctx.secret = ctx.secret || w.Redact && w.Secrets.Has(w.Key(&w.Nodes[ctx.parent]), name)
	w.newLine(ctx)
	w.from(c.value)
	w.out = append(append(w.out, '<'), name...)

	mark := w.scope.Mark()
	m := members{text: c.value}
	if w.Nodes[c.value].Kind == jsonscan.Object {
		m.text = 0
		if !w.attributes(c, &m) {
			return false
		}
	}
	if c.undeclared {
		w.declare(name[:c.prefixLen], c.namespace)
	}
	if m.hasPrefixed && !w.prefixedAttributes(c) {
		return false
	}
	w.out = append(w.out, '>')

	start := len(w.out)
	if m.hasChildren || m.order != 0 {
		ctx.indent = ctx.indent && !w.holdsText(c, m)
		if !w.content(c, m, ctx) {
			return false
		}
	} else if m.text != 0 && !w.texts(w.items(m.text), ctx) {
		return false
	}
	w.scope.Unwind(mark)
	w.from(c.value)
	w.endTag(name, start)
	return true
}

// endTag closes the element whose content began at start in w.out.
func (w *writer) endTag(name []byte, start int) {
	if len(w.out) == start {
		w.out = append(w.out[:start-1], '/', '>')
	} else {
		w.out = append(append(append(w.out, '<', '/'), name...), '>')
	}
}

// holdsText reports whether white space between an element's children would be part of its value.
func (w *writer) holdsText(c *child, m members) bool {
	return m.text != 0 || m.keepsSpace || c.schema.Type != nil && c.schema.Type.Mixed || xmlns.IsSignedMark(w.Key(&w.Nodes[c.key]))
}

// attributes writes those of an object, and notes what else it has.
func (w *writer) attributes(c *child, m *members) bool {
	for i := c.value + 1; i < w.Nodes[c.value].Next; i = w.Nodes[i].Next {
		switch n := &w.Nodes[i]; {
		case n.Initial == '@':
			if !w.attribute(c, i, w.Key(n)[1:], m) {
				return false
			}
		case n.Initial == '#' && string(w.Key(n)) == "#text":
			m.text = i
		case n.Initial == '#' && string(w.Key(n)) == "#order":
			m.order = i
		default:
			m.hasChildren = true
		}
	}
	return true
}

func (w *writer) attribute(c *child, member int32, name []byte, m *members) bool {
	n := &w.Nodes[member]
	prefix, _, ok := xmlns.SplitQName(name)
	if !ok {
		return w.fail(member, "key %s is no XML attribute name%s", w.ShowKey(member), w.styleHint(member))
	}
	if n.Kind != jsonscan.String && n.Kind != jsonscan.Literal {
		advice := cmp.Or(w.styleHint(member), "; leave the key out for no attribute")
		return w.fail(member, "attribute %s must be a string, a number or a boolean%s", w.ShowKey(member), advice)
	}
	if declared, ok := xmlns.Declared(name); ok {
		if !w.bind(c, member, declared) {
			return false
		}
	} else if len(prefix) > 0 {
		m.hasPrefixed = true
		m.keepsSpace = m.keepsSpace || string(name) == "xml:space" && string(w.Text(n)) == "preserve"
	}
	w.from(member)
	w.out = append(append(append(w.out, ' '), name...), '=', '"')
	start := len(w.out)
	if !w.escaped(member, true) {
		return false
	}
	if w.Redact && !secret.IsMarkup(name) {
		w.redact(member, start, w.Secrets.Has(nil, name), true)
	}
	w.out = append(w.out, '"')
	return true
}

func (w *writer) newLine(ctx context) {
	if ctx.indent {
		w.out = append(w.out, '\n')
		for range ctx.depth {
			w.out = append(w.out, ' ', ' ')
		}
	}
}
