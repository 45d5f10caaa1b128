package tojson

// A writer turns a tree into JSON.
type writer struct {
	*tree
	groups []group // for each open element
}

// A group is the children of one name, which become one member. They are chained through element.twin.
type group struct{ first, last int32 }

func (w *writer) document(dst []byte, t *tree) []byte {
	w.tree, w.groups = t, w.groups[:0]
	dst = appendKey(append(dst, '{'), t.get(t.elements[0].name))
	return closeWith(w.element(dst, 0), '}')
}

// element writes a value and a comma.
func (w *writer) element(dst []byte, index int32) []byte {
	e := &w.elements[index]
	isLeaf := e.next == index+1
	if isLeaf && e.attrs.empty() {
		if e.last.empty() {
			return append(dst, "null,"...)
		}
		if e.flags&asObject == 0 {
			return w.scalar(dst, e)
		}
	}

	dst = append(dst, '{')
	for _, a := range w.attrs[e.attrs.start:e.attrs.end] {
		dst = append(appendString(appendAttrKey(dst, w.get(a.name)), w.get(a.value)), ',')
	}
	switch {
	case !isLeaf:
		dst = w.content(dst, index)
	case e.last.empty():
	case e.flags&textArray != 0:
		dst = w.segments(dst, index, 1)
	default:
		dst = w.scalar(append(dst, `"#text":`...), e)
	}
	return append(closeWith(dst, '}'), ',')
}

func (w *writer) scalar(dst []byte, e *element) []byte {
	if e.flags&asNumber != 0 {
		return append(append(dst, w.get(e.last)...), ',')
	}
	return append(appendString(dst, w.get(e.last)), ',')
}

// content writes the members for an element's children and the text beside them.
func (w *writer) content(dst []byte, parent int32) []byte {
	e, base := &w.elements[parent], len(w.groups)
	interleaved := w.group(parent)
	text := w.placeText(parent)
	names := len(w.groups) - base
	listed := w.KeepOrder && e.flags&untyped != 0 && names > 1
	if w.Lossless {
		// A signature must also survive a store that sorts keys where the schema leaves the order open.
		listed = listed || interleaved || text.between || !text.comesBack || e.flags&needsOrder != 0 || e.flags&signed != 0 && names > 1
	} else if w.Warn {
		w.warnOfLoss(e, !listed && (interleaved || !text.comesBack && e.flags&hasStray == 0))
	}

	for i := range names {
		dst = w.member(dst, w.groups[base+i])
	}
	w.groups = w.groups[:base]
	if text.segments > 0 {
		dst = w.segments(dst, parent, text.segments)
	}
	if listed {
		dst = w.order(dst, parent)
	}
	return dst
}

// group adds the groups of an element's children to w.groups, and reports whether others stand between those of one.
func (w *writer) group(parent int32) (interleaved bool) {
	base := len(w.groups)
	var byName map[string]int // only for very many names
	for child := parent + 1; child < w.elements[parent].next; child = w.elements[child].next {
		name := w.get(w.elements[child].name)
		at, found := len(w.groups)-1, false
		if byName != nil {
			at, found = byName[string(name)]
		} else {
			for at >= base && !sameName(w.groupName(at), name) {
				at--
			}
			found = at >= base
		}
		if found {
			g := &w.groups[at]
			interleaved = interleaved || w.elements[g.last].next != child
			w.elements[g.last].twin, g.last = child, child
			continue
		}

		w.groups = append(w.groups, group{child, child})
		if byName == nil && len(w.groups)-base > fewNames {
			byName = map[string]int{}
		}
		for at := base + len(byName); byName != nil && at < len(w.groups); at++ {
			byName[string(w.groupName(at))] = at
		}
	}
	return interleaved
}

func (w *writer) groupName(at int) []byte { return w.get(w.elements[w.groups[at].first].name) }

func (w *writer) member(dst []byte, g group) []byte {
	first := &w.elements[g.first]
	dst = appendKey(dst, w.get(first.name))
	if g.first == g.last && first.flags&inArray == 0 {
		return w.element(dst, g.first)
	}
	dst = append(dst, '[')
	for child := g.first; child != 0; child = w.elements[child].twin {
		dst = w.element(dst, child)
	}
	return append(closeWith(dst, ']'), ',')
}

// A placement tells where text stands among an element's children.
type placement struct {
	segments  int
	between   bool // some segment has children on both sides
	comesBack bool // the way back puts each segment where it was
}

func (w *writer) placeText(parent int32) placement {
	p := placement{comesBack: true}
	e := &w.elements[parent]
	for child, passed := parent+1, 0; child < e.next; child, passed = w.elements[child].next, passed+1 {
		if !w.elements[child].before.empty() {
			// The way back puts one segment before each child, until only the last is left.
			p.comesBack = p.comesBack && p.segments == passed && (passed == 0 || !e.last.empty())
			p.between = p.between || passed > 0
			p.segments++
		}
	}
	if !e.last.empty() {
		p.comesBack = p.comesBack && p.segments > 0
		p.segments++
	}
	return p
}

func (w *writer) segments(dst []byte, parent int32, count int) []byte {
	e := &w.elements[parent]
	dst = append(dst, `"#text":`...)
	isArray := count > 1 || e.flags&textArray != 0
	if isArray {
		dst = append(dst, '[')
	}
	for child := parent + 1; child < e.next; child = w.elements[child].next {
		if text := w.elements[child].before; !text.empty() {
			dst = append(appendString(dst, w.get(text)), ',')
		}
	}
	if !e.last.empty() {
		dst = append(appendString(dst, w.get(e.last)), ',')
	}
	if isArray {
		dst = append(closeWith(dst, ']'), ',')
	}
	return dst
}

// order writes the key of each child and text segment, as they stand in the document.
func (w *writer) order(dst []byte, parent int32) []byte {
	e := &w.elements[parent]
	dst = append(dst, `"#order":[`...)
	for child := parent + 1; child < e.next; child = w.elements[child].next {
		if !w.elements[child].before.empty() {
			dst = append(dst, `"#text",`...)
		}
		dst = append(appendValue(dst, w.get(w.elements[child].name), true), ',')
	}
	if !e.last.empty() {
		dst = append(dst, `"#text",`...)
	}
	return append(closeWith(dst, ']'), ',')
}
