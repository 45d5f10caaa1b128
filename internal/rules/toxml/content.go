package toxml

import (
	"slices"

	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/xsd/order"
)

// items are the values from first up to end: those of an array, or one that stands for an array of one.
type items struct{ first, end int32 }

func (w *writer) items(node int32) items {
	if node == 0 {
		return items{}
	}
	if w.Nodes[node].Kind == jsonscan.Array {
		return items{node + 1, w.Nodes[node].Next}
	}
	return items{node, w.Nodes[node].Next}
}

// addChildren appends the elements for which a member stands to w.children.
func (w *writer) addChildren(member int32, parent order.Parent, isRoot bool) bool {
	name := w.Key(&w.Nodes[member])
	prefix, local := xmlns.Split(name)
	outer, isBound := w.scope.Lookup(prefix)
	inSchema := false
	values := items{member, w.Nodes[member].Next}
	if w.Nodes[member].Kind == jsonscan.Array {
		if values.first++; len(name) > shortName && !w.repeat(member, values) {
			return false
		}
		count := 0
		for i := values.first; i < values.end; i = w.Nodes[i].Next {
			count++
		}
		w.children, w.names = slices.Grow(w.children, count), slices.Grow(w.names, count)
	}
	for i := values.first; i < values.end; i = w.Nodes[i].Next {
		if w.Nodes[i].Kind == jsonscan.Array {
			return w.fail(i, "an array inside an array has no XML form")
		}
		w.children, w.names = append(w.children, child{}), append(w.names, order.Child{})
		c, n := &w.children[len(w.children)-1], &w.names[len(w.names)-1]
		c.key, c.value, c.prefixLen = member, i, int32(len(prefix))
		// Items of one array may each declare the prefix anew.
		switch c.declaration = w.ownDeclaration(i, prefix); {
		case c.declaration != 0:
			c.namespace = w.Grammar.Namespace(w.Text(&w.Nodes[c.declaration]))
		case isBound:
			c.namespace = outer.known
		default:
			if c.namespace = w.implied(name, prefix, isRoot); c.namespace == nil {
				return w.checkName(member) && w.undeclared(member, prefix)
			}
			c.undeclared = c.namespace != w.Grammar.None()
		}
		n.Namespace, n.Local = c.namespace, local
		c.schema = parent.Find(n)
		inSchema = n.Place != nil && n.Place.Element != nil
	}
	// A name that the schema declares is sound, and a prefix is checked where it is declared.
	return inSchema && name[0] != ':' || w.checkName(member)
}

// shortName is the length up to which repeating a key stays within 16 times the input, as an item takes two bytes.
const shortName = 32

// repeat accounts for writing an array's key once for each item.
func (w *writer) repeat(member int32, values items) bool {
	for i := values.first; i < values.end; i = w.Nodes[i].Next {
		w.repeatable -= int64(len(w.Key(&w.Nodes[member])))
	}
	return w.repeatable >= 0 ||
		w.fail(member, "repeating this key for each item would make the XML far larger than the JSON; shorten the key or split the message")
}

func (w *writer) checkName(member int32) bool {
	_, _, ok := xmlns.SplitQName(w.Key(&w.Nodes[member]))
	return ok || w.fail(member, "key %s is no XML element name%s", w.ShowKey(member), w.styleHint(member))
}

// content writes an object's children and the text beside them.
func (w *writer) content(c *child, m members, ctx context) bool {
	object, base := c.value, len(w.children)
	for i := object + 1; i < w.Nodes[object].Next; i = w.Nodes[i].Next {
		if i == m.text || i == m.order || w.Nodes[i].Initial == '@' {
			continue
		}
		if !w.addChildren(i, c.schema, false) {
			return false
		}
	}

	inner := ctx
	inner.depth, inner.parent = ctx.depth+1, c.key
	// Writing a child may move w.children, which leaves this slice of the old array intact.
	children := w.children[base:]
	if m.order != 0 {
		if !w.asListed(m, children, inner) {
			return false
		}
	} else {
		if c.schema.Type == nil && w.Warn {
			w.warnIfSorted(c, children)
		}
		w.sort(c.schema, children, w.names[base:])
		if !w.aroundChildren(w.items(m.text), children, inner) {
			return false
		}
	}
	if len(children) > 0 {
		w.newLine(ctx)
	}
	w.children, w.names = w.children[:base], w.names[:base]
	return true
}

func (w *writer) sort(parent order.Parent, children []child, names []order.Child) {
	if moved := w.sorter.Sort(parent, names); moved != nil {
		w.sorted = w.sorted[:0]
		for _, from := range moved {
			w.sorted = append(w.sorted, children[from])
		}
		copy(children, w.sorted)
	}
}

// aroundChildren puts one text segment before each child, but keeps the last of several for the end.
func (w *writer) aroundChildren(segments items, children []child, ctx context) bool {
	for i := range children {
		if segments.first < segments.end && (i == 0 || w.Nodes[segments.first].Next < segments.end) {
			if !w.text(segments.first, ctx) {
				return false
			}
			segments.first++
		}
		if !w.element(&children[i], ctx) {
			return false
		}
	}
	return w.texts(segments, ctx)
}

// asListed writes children and text as #order lists them.
func (w *writer) asListed(m members, children []child, ctx context) bool {
	const mismatch = "#order must name each child and each text segment of its element once; mend it or leave it out"
	segments := w.items(m.text)
	if m.text != 0 && w.Nodes[m.text].Kind == jsonscan.Null {
		segments = items{}
	}
	waiting := map[string][]child{}
	for start, end := 0, 0; start < len(children); start = end {
		for end < len(children) && children[end].key == children[start].key {
			end++
		}
		waiting[string(w.Key(&w.Nodes[children[start].key]))] = children[start:end]
	}

	written := 0
	for list := w.items(m.order); list.first < list.end; list.first++ {
		key := w.Text(&w.Nodes[list.first])
		switch queue := waiting[string(key)]; {
		case string(key) == "#text" && segments.first < segments.end:
			if !w.text(segments.first, ctx) {
				return false
			}
			segments.first++
		case len(queue) > 0:
			if !w.element(&queue[0], ctx) {
				return false
			}
			waiting[string(key)] = queue[1:]
			written++
		default:
			return w.fail(list.first, mismatch)
		}
	}
	if written < len(children) || segments.first < segments.end {
		return w.fail(m.order, mismatch)
	}
	return true
}
