package deposit

import (
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/schema"
)

// A window is the deposit as far as it has been read, without the objects that have been checked.
type window struct {
	text  []byte
	seams []seam           // where objects have been cut out, in order
	kinds map[string]*kind // by the names of list and object

	// What scan has found.
	scanner xmlscan.Scanner
	open    [][]byte // the names of the elements that are open at whole
	whole   int      // the end of the last whole tag
	objects []object
	cuts    []span // in each list, all whole objects but the last, which stays in case a schema requires one
}

type span struct{ from, to int }

// A seam says where the text that goes on at an offset in the window stands in the deposit.
type seam struct {
	at, line, column int
	offset           int64
}

// A kind stands for the objects of one name in one list, which are one array in a path.
type kind struct {
	path       string
	cut, total int
}

// maxKinds bounds memory. The schemas have 15 kinds, and any other is a fault.
const maxKinds = 1000

type object struct {
	span
	kind  *kind
	index int
}

// The depths of the scanner inside a list and inside an object.
const inList, inObject = 2, 3

// scan finds the objects in the window, and returns the fault at which it stopped, if any.
func (w *window) scan() *fault.Fault {
	s := &w.scanner
	s.Reset(w.text)
	w.open, w.objects, w.cuts, w.whole = w.open[:0], w.objects[:0], w.cuts[:0], 0
	for _, k := range w.kinds {
		k.total = k.cut
	}
	isList, first, previous := false, 0, 0 // where the list's objects start, and where its last whole one ends
	for token := s.Next(); token == xmlscan.Start || token == xmlscan.End; token = s.Next() {
		w.whole = s.Offset()
		if token == xmlscan.Start {
			w.open = append(w.open, s.Name)
		}
		switch depth := len(w.open); {
		case token == xmlscan.Start && depth == inList:
			_, local := xmlns.Split(s.Name)
			isList, first, previous = string(local) == "contents" || string(local) == "deletes", w.whole, w.whole
		case !isList || depth != inObject:
		case token == xmlscan.Start:
			k := w.kind()
			w.objects = append(w.objects, object{span{s.TagOffset, len(w.text) + 1}, k, k.total})
			k.total++
		default:
			w.objects[len(w.objects)-1].to = w.whole
			if last := len(w.cuts) - 1; last >= 0 && w.cuts[last].from == first {
				w.cuts[last].to = previous
			} else if previous > first {
				w.cuts = append(w.cuts, span{first, previous})
			}
			previous = w.whole
		}
		if token == xmlscan.End {
			w.open = w.open[:len(w.open)-1]
		}
	}
	return s.Fault()
}

// kind returns that of the object which has just started.
func (w *window) kind() *kind {
	root, list, name := w.open[0], w.open[1], w.open[2]
	key := append(append(append(make([]byte, 0, 64), list...), ' '), name...)
	k := w.kinds[string(key)]
	if k == nil {
		k = &kind{path: fault.Path{}.Member(root).Member(list).Member(name).String()}
		if w.kinds == nil {
			w.kinds = map[string]*kind{}
		}
		if len(w.kinds) < maxKinds {
			w.kinds[string(key)] = k
		}
	}
	return k
}

// appendClosed appends the window's whole tags, and end tags for the elements that they leave open.
func (w *window) appendClosed(out []byte) []byte {
	out = append(out, w.text[:w.whole]...)
	for _, name := range slices.Backward(w.open) {
		out = append(append(append(out, "</"...), name...), '>')
	}
	return out
}

func (w *window) isCut(offset int) bool {
	return slices.ContainsFunc(w.cuts, func(cut span) bool { return cut.from <= offset && offset < cut.to })
}

// lastObject returns where the last object starts, or 0.
func (w *window) lastObject() int {
	if len(w.objects) == 0 {
		return 0
	}
	return w.objects[len(w.objects)-1].from
}

// cutObjects removes w.cuts from the text. All seams lie at or before the first, as only the last list can have grown.
func (w *window) cutObjects() {
	for _, o := range w.objects {
		if w.isCut(o.from) {
			o.kind.cut++
		}
	}
	removed := 0
	for _, cut := range w.cuts {
		from, to := cut.from-removed, cut.to-removed
		next := w.position(to)
		next.at = from
		w.seams = append(slices.DeleteFunc(w.seams, func(s seam) bool { return s.at == from }), next)
		w.text = slices.Delete(w.text, from, to)
		removed += to - from
	}
}

// position returns where an offset in the window stands in the deposit.
func (w *window) position(offset int) seam {
	start := seam{line: 1, column: 1}
	for _, s := range w.seams {
		if s.at <= offset {
			start = s
		}
	}
	line, column := fault.Position(w.text[start.at:], offset-start.at)
	if line == 1 {
		column += start.column - 1
	}
	return seam{offset, start.line + line - 1, column, start.offset + int64(offset-start.at)}
}

// A located fault has its position in the deposit. Its path has to wait: only at the end is it known whether an
// object is the only one of its kind, and so no item of an array.
type located struct {
	*schema.Error
	object object // zero outside any
}

func (w *window) locate(f *schema.Error) located {
	offset, l := int(f.Offset), located{Error: f}
	if i := sort.Search(len(w.objects), func(i int) bool { return w.objects[i].to > offset }); i < len(w.objects) && w.objects[i].from <= offset {
		l.object = w.objects[i]
	}
	at := w.position(offset)
	f.Line, f.Column, f.Offset = at.line, at.column, at.offset
	return l
}

func (l located) withPath() *schema.Error {
	if k := l.object.kind; k != nil && k.total > 1 {
		if rest, ok := strings.CutPrefix(l.Path, k.path); ok {
			if strings.HasPrefix(rest, "[") && !strings.HasPrefix(rest, "['") {
				_, rest, _ = strings.Cut(rest, "]") // its index in the window
			}
			l.Path = k.path + "[" + strconv.Itoa(l.object.index) + "]" + rest
		}
	}
	return l.Error
}
