package stream

import (
	"io"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// narrow is the form of UTF-8 and of the legacy encodings.
var narrow = charset.Form{Width: 1}

// sniff tells the form of the text from its first bytes. It asks more of a text
// without a byte-order mark than charset.Detect does, because between
// messages a zero may be padding.
func (in *input) sniff() charset.Form {
	if head := in.peek(2); len(head) < 2 || head[0] != 0 && head[1] != 0 && head[0] < utf8.RuneSelf {
		return narrow
	}
	head := in.peek(8)
	form := charset.Detect(head)
	if form.Mark > 0 || form == narrow {
		return form
	}
	first, ok := form.ASCII(head)
	if !ok || first < ' ' && !xmlscan.IsSpace(first) {
		return narrow
	}
	if second, ok := form.ASCII(head[form.Width:]); ok && second != 0 || head[0] == '<' {
		return form
	}
	return narrow
}

// startDecoding makes the text from here on the output of d.
func (in *input) startDecoding(d charset.Decoder) {
	in.position()
	in.decoder, in.paused = d, true
	in.win, in.counted = &in.decoded, in.decoded.start
}

// stopDecoding goes back to the raw bytes, and reports whether it could. That
// fails only after a malformed message, when the search for its end has
// decoded beyond it.
func (in *input) stopDecoding() bool {
	if !in.decoding() {
		return true
	}
	if len(in.decoded.unread()) > 0 || !in.paused {
		return false
	}
	in.position()
	in.win, in.counted = &in.raw, in.raw.start
	return true
}

func (in *input) decodeMore() bool {
	for ended := false; ; {
		raw := in.raw.unread()
		piece := raw[:min(len(raw), firstRead)]
		in.decoded.room(utf8.UTFMax*len(piece), in.limit)
		had := len(in.decoded.buf)
		text, taken := in.decoder.Append(in.decoded.buf, piece, ended && in.err == io.EOF)
		in.decoded.buf = text
		in.raw.start += taken
		switch {
		case len(text) > had:
			in.paused = text[len(text)-1] == '>' || text[len(text)-1] == '}'
			return true
		case taken > 0:
		case ended:
			return false
		default:
			ended = !in.readMore()
		}
	}
}
