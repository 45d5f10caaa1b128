package toxml

import (
	"strconv"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/word"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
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
	if w.Redact {
		w.redact(node, start, ctx.secret, false)
	}
	return true
}

// redact rewrites the value that stands in w.out from start on, if it is a secret or holds an echo of one.
func (w *writer) redact(node int32, start int, isSecret, inAttribute bool) {
	switch {
	case len(w.out) == start:
	case isSecret:
		w.out = append(w.out[:start], secret.Redacted...)
	case !w.echoes.None():
		w.scratch = w.echoes.Append(w.scratch[:0], w.Text(&w.Nodes[node]))
		w.out, _ = appendEscaped(w.out[:start], w.scratch, inAttribute)
	}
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
	var refused rune
	if w.out, refused = appendEscaped(w.out, w.Text(&w.Nodes[node]), inAttribute); refused < 0 {
		return true
	}
	return w.fail(node, "XML cannot hold character %s; "+fault.RemoveOrRepair, w.ShowRune(node, refused))
}

// appendEscaped appends UTF-8 text up to the first character that XML cannot hold, and returns that or -1.
func appendEscaped(dst, text []byte, inAttribute bool) (out []byte, refused rune) {
	for {
		plain := word.SkipPlain(text, 0)
		dst, text = append(dst, text[:plain]...), text[plain:]
		r, size := utf8.DecodeRune(text)
		switch {
		case size == 0:
			return dst, -1
		case r == '&':
			dst = append(dst, "&amp;"...)
		case r == '<':
			dst = append(dst, "&lt;"...)
		case r == '>':
			dst = append(dst, "&gt;"...)
		case r == '"' && inAttribute:
			dst = append(dst, "&quot;"...)
		case r == '\n', r == '\r', r == '\u0085', r == '\u2028', r == '\u2029', r == '\t' && inAttribute:
			dst = append(strconv.AppendInt(append(dst, "&#"...), int64(r), 10), ';')
		case xmlscan.IsChar(r):
			dst = append(dst, text[:size]...)
		default:
			return dst, r
		}
		text = text[size:]
	}
}
