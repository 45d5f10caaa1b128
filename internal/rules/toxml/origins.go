package toxml

import "sort"

// Origins maps positions in the XML back to the JSON, so that a validator's faults can point into the user's input.
type Origins struct{ marks []origin }

type origin struct{ xml, json int }

// JSONOffset returns the offset of the JSON value that gave the tag, attribute or text at an offset in the XML.
func (o *Origins) JSONOffset(xmlOffset int) int {
	after := sort.Search(len(o.marks), func(i int) bool { return o.marks[i].xml > xmlOffset })
	if after == 0 {
		return 0
	}
	return o.marks[after-1].json
}

// from notes that what is written next comes from a node.
func (w *writer) from(node int32) {
	if w.Origins != nil {
		w.Origins.marks = append(w.Origins.marks, origin{len(w.out) - w.base, int(w.Nodes[node].Offset)})
	}
}
