package toxml

import (
	"cmp"

	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// A binding is the namespace that a prefix stands for.
type binding struct {
	known       *grammar.Namespace
	declaration int32 // the member that binds it; needed only when it is not known
}

// bind takes note of a member that declares a prefix.
func (w *writer) bind(c *child, member int32, prefix []byte) bool {
	uri := w.Text(&w.Nodes[member])
	if cause := xmlns.CheckDeclaration(prefix, uri); cause != "" {
		return w.fail(member, "%s", cause)
	}
	known := c.namespace
	if member != c.declaration {
		known = w.Grammar.Namespace(uri)
	}
	w.scope.Bind(prefix, binding{known, member})
	return true
}

// ownDeclaration looks ahead for the member of a value that declares a prefix. It returns 0 if there is none.
func (w *writer) ownDeclaration(value int32, prefix []byte) int32 {
	for i := value + 1; i < w.Nodes[value].Next; i = w.Nodes[i].Next {
		if n := &w.Nodes[i]; n.Initial == '@' {
			if declared, ok := xmlns.Declared(w.Key(n)[1:]); ok && string(declared) == string(prefix) {
				return i
			}
		}
	}
	return 0
}

// implied returns the namespace of an element whose prefix nothing declares, or nil.
func (w *writer) implied(name, prefix []byte, isRoot bool) *grammar.Namespace {
	switch {
	case len(prefix) > 0:
		return w.Grammar.Prefixed(prefix)
	case isRoot && string(name) == "epp":
		return w.Grammar.Namespace([]byte(xmlns.EPP))
	}
	return w.Grammar.None()
}

// declare adds the declaration of a known prefix to the open start tag.
func (w *writer) declare(prefix []byte, ns *grammar.Namespace) {
	w.scope.Bind(prefix, binding{known: ns})
	w.writeDeclaration(prefix, ns)
}

func (w *writer) writeDeclaration(prefix []byte, ns *grammar.Namespace) {
	if ns == w.Grammar.XML() {
		return // XML itself declares it
	}
	w.out = append(w.out, " xmlns"...)
	if len(prefix) > 0 {
		w.out = append(append(w.out, ':'), prefix...)
	}
	w.out = append(w.out, '=', '"')
	w.scratch = append(w.scratch[:0], ns.URI...)
	w.out, _ = appendEscaped(w.out, w.scratch, true) // it was read from XML, so XML can hold it
	w.out = append(w.out, '"')
}

// resolve returns the namespace of a prefix that the open start tag uses, and declares a known one if need be.
func (w *writer) resolve(prefix []byte) (b binding, ok bool) {
	if b, ok = w.scope.Lookup(prefix); ok {
		return b, true
	}
	if len(prefix) == 0 {
		return binding{known: w.Grammar.None()}, true
	}
	if b.known = w.Grammar.Prefixed(prefix); b.known != nil {
		w.declare(prefix, b.known)
	}
	return b, b.known != nil
}

// An expanded name identifies an attribute, whatever its prefix.
type expanded struct {
	namespace binding
	local     string
}

// prefixedAttributes resolves an element's attributes once all its declarations are bound, and follows an xsi:type.
func (w *writer) prefixedAttributes(c *child) bool {
	var first int32 // most elements have one, and then there is nothing to compare
	var seen map[expanded]bool
	for i := c.value + 1; i < w.Nodes[c.value].Next; i = w.Nodes[i].Next {
		prefix, local := w.attributeName(i)
		if len(prefix) == 0 || string(prefix) == "xmlns" {
			continue
		}
		b, ok := w.resolve(prefix)
		if !ok {
			return w.undeclared(i, prefix)
		}
		if b.known == w.Grammar.XSI() && string(local) == "type" {
			w.followType(c, &w.Nodes[i])
		}
		if first == 0 {
			first = i
			continue
		}
		if seen == nil {
			seen = map[expanded]bool{w.expand(first): true}
		}
		if seen[w.expand(i)] {
			return w.fail(i, "attribute %s repeats another under a different prefix", w.ShowKey(i))
		}
		seen[w.expand(i)] = true
	}
	return true
}

// attributeName splits the key of a member, if that is an attribute.
func (w *writer) attributeName(member int32) (prefix, local []byte) {
	if n := &w.Nodes[member]; n.Initial == '@' {
		return xmlns.Split(w.Key(n)[1:])
	}
	return nil, nil
}

func (w *writer) expand(attribute int32) expanded {
	prefix, local := w.attributeName(attribute)
	b, _ := w.scope.Lookup(prefix)
	if b.known != nil {
		return expanded{binding{known: b.known}, string(local)}
	}
	return expanded{binding{declaration: w.firstDeclaration(b.declaration)}, string(local)}
}

// firstDeclaration returns the same member for all that declare one namespace. It reads each name only once,
// since a long one may serve very many attributes.
func (w *writer) firstDeclaration(member int32) int32 {
	if w.firsts == nil {
		w.byURI, w.firsts = map[string]int32{}, map[int32]int32{}
	}
	if w.firsts[member] == 0 {
		uri := string(w.Text(&w.Nodes[member]))
		w.byURI[uri] = cmp.Or(w.byURI[uri], member)
		w.firsts[member] = w.byURI[uri]
	}
	return w.firsts[member]
}

func (w *writer) followType(c *child, xsiType *jsonscan.Node) {
	prefix, local := xmlns.Split(xmlscan.TrimSpace(w.Text(xsiType)))
	b, _ := w.resolve(prefix)
	if t := b.known.Type(local); t != nil && !c.schema.Skipped {
		c.schema.Type = t
	}
}
