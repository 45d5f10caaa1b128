package toxml

import (
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/fault"
	"github.com/epp2json/epp2json/internal/jsonscan"
	"github.com/epp2json/epp2json/internal/xmlscan"
)

func (w *writer) texts(segments items, ctx context) bool {
	for i := segments.first; i < segments.end; i++ {
		if !w.text(i, ctx) {
			return false
		}
	}
	return true
}

func (w *writer) text(node int32, ctx context) bool {
	if w.Nodes[node].Kind >= jsonscan.Array {
		return w.fail(node, "#text must be a string, a number, a boolean or an array of those")
	}
	w.from(node)
	start := len(w.out)
	if !w.escaped(node, false) {
		return false
	}
	if ctx.secret && len(w.out) > start {
		w.out = append(w.out[:start], fault.Redacted...)
	}
	return true
}

// escaped writes a value so that an XML parser reads the same characters, and so that it stays on one line.
func (w *writer) escaped(node int32, inAttribute bool) bool {
	n := &w.Nodes[node]
	if n.Plain {
		w.out = append(w.out, w.Text(n)...)
		return true
	}
	return w.fullEscaped(node, inAttribute)
}

func (w *writer) fullEscaped(node int32, inAttribute bool) bool {
	for text := w.Text(&w.Nodes[node]); ; {
		plain := jsonscan.PlainPrefix(text)
		w.out, text = append(w.out, text[:plain]...), text[plain:]
		r, size := utf8.DecodeRune(text)
		switch {
		case size == 0:
			return true
		case r == '&':
			w.out = append(w.out, "&amp;"...)
		case r == '<':
			w.out = append(w.out, "&lt;"...)
		case r == '>':
			w.out = append(w.out, "&gt;"...)
		case r == '"' && inAttribute:
			w.out = append(w.out, "&quot;"...)
		case r == '\n', r == '\r', r == '\u0085', r == '\u2028', r == '\u2029', r == '\t' && inAttribute:
			w.out = append(strconv.AppendInt(append(w.out, "&#"...), int64(r), 10), ';')
		case xmlscan.IsChar(r):
			w.out = append(w.out, text[:size]...)
		default:
			shown := fault.Hidden
			if !w.Path(node).InSecret() {
				shown = fmt.Sprintf("U+%04X", r)
			}
			return w.fail(node, "XML cannot hold character %s; remove it", shown)
		}
		text = text[size:]
	}
}
