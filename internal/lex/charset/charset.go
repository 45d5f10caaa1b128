// Package charset turns a message into UTF-8. It never substitutes a character: what cannot be decoded is a fault.
package charset

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/transform"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// An Encoding is a charset that can be read.
type Encoding struct {
	name   string
	legacy encoding.Encoding // nil for the forms of Unicode, which the bytes themselves tell apart
}

// Lookup finds an encoding by its IANA name or a common alias.
func Lookup(name string) (*Encoding, error) {
	switch strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(name)) {
	case "utf8", "usascii", "ascii", "unicode", "ucs2", "iso10646ucs2", "ucs4", "iso10646ucs4",
		"utf16", "utf16le", "utf16be", "utf32", "utf32le", "utf32be":
		return &Encoding{name: name}, nil
	case "latin1", "iso88591":
		name = "ISO-8859-1" // browsers read some of its aliases as windows-1252
	}
	legacy, _ := ianaindex.IANA.Encoding(name)
	if legacy == nil {
		legacy, _ = htmlindex.Get(name)
	}
	if legacy == nil || legacy == encoding.Replacement {
		return nil, fmt.Errorf("unknown encoding %q", fault.Clip([]byte(name)))
	}
	if official, _ := ianaindex.IANA.Name(legacy); official == "US-ASCII" || strings.HasPrefix(official, "UTF-") {
		legacy = nil
	}
	return &Encoding{name, legacy}, nil
}

// XML returns a document as UTF-8 without a byte-order mark: a part of src, or else held in scratch.
// A byte-order mark or the zeros of UTF-16 decide first, then forced if it is not nil, then the declaration.
//
// A declared encoding that no longer holds is overwritten with spaces, so the result decodes to itself.
// With a fault comes the text that its offset refers to.
func XML(src []byte, forced *Encoding, scratch *[]byte) ([]byte, *fault.Fault) {
	if forced == nil && bytes.HasPrefix(src, []byte(xmlscan.UsualDeclaration)) {
		return src, nil
	}
	if forced == nil && Detect(src) == (Form{Width: 1}) {
		var f *fault.Fault
		if forced, f = Declared(src); forced == nil {
			return src, f
		}
	}
	text, f := JSON(src, forced, scratch)
	if f != nil {
		return text, f
	}
	// Blanking a misplaced encoding would hide it from the scanner.
	if start, end, name := declaredEncoding(text); name != nil && !bytes.EqualFold(name, []byte("utf-8")) && xmlscan.HasDeclaration(text) {
		text = append((*scratch)[:0], text...)
		*scratch = text
		for i := start; i < end; i++ {
			if !xmlscan.IsSpace(text[i]) {
				text[i] = ' '
			}
		}
	}
	return text, nil
}

// JSON is like XML for a text that declares nothing.
func JSON(src []byte, forced *Encoding, scratch *[]byte) (text []byte, f *fault.Fault) {
	switch form := Detect(src); {
	case form.Width > 1:
		*scratch, f = form.decode((*scratch)[:0], src[form.Mark:])
	case form.Mark == 0 && forced != nil && forced.legacy != nil:
		*scratch, f = forced.decode((*scratch)[:0], src)
	default:
		return src[form.Mark:], nil
	}
	return *scratch, f
}

func (e *Encoding) decode(dst, src []byte) ([]byte, *fault.Fault) {
	dst, _, err := transform.Append(e.legacy.NewDecoder(), dst, src)
	// The decoders write U+FFFD for bytes that the charset does not define.
	bad := bytes.IndexRune(dst, utf8.RuneError)
	if bad < 0 && err == nil {
		return dst, nil
	}
	if bad < 0 {
		bad = len(dst)
	}
	return dst, fault.Syntax(bad, "the input is not valid %s; name its charset with --encoding (Options.Encoding)", e.name)
}

// Declared returns the encoding that a document's declaration names: nil for none and for UTF-8.
func Declared(src []byte) (*Encoding, *fault.Fault) {
	if bytes.HasPrefix(src, []byte(xmlscan.UsualDeclaration)) {
		return nil, nil
	}
	start, _, name := declaredEncoding(src)
	if name == nil || bytes.EqualFold(name, []byte("utf-8")) {
		return nil, nil
	}
	e, err := Lookup(string(name))
	if err != nil {
		return nil, fault.Syntax(start, "%v; name the right one with --encoding (Options.Encoding)", err)
	}
	if e.legacy != nil {
		// The declaration has just been read as ASCII, so it cannot be true of the likes of EBCDIC.
		if start, _ := e.legacy.NewDecoder().String("<?xml"); start != "<?xml" {
			return Decoded, nil
		}
	}
	return e, nil
}

// declaredEncoding finds encoding="name" in the XML declaration. The scanner reports one that is malformed.
func declaredEncoding(src []byte) (start, end int, name []byte) {
	if len(src) > 1 && src[0] == '<' && src[1] != '?' {
		return 0, 0, nil
	}
	const space = " \t\r\n"
	rest, ok := bytes.CutPrefix(bytes.TrimLeft(src, space), []byte("<?xml"))
	if !ok || len(rest) == 0 || !xmlscan.IsSpace(rest[0]) {
		return 0, 0, nil
	}
	length := bytes.IndexByte(rest, '>')
	at := bytes.Index(rest[:max(length, 0)], []byte("encoding"))
	if at < 0 || !xmlscan.IsSpace(rest[at-1]) {
		return 0, 0, nil
	}
	start = len(src) - len(rest) + at
	rest, ok = bytes.CutPrefix(bytes.TrimLeft(rest[at+len("encoding"):], space), []byte("="))
	if rest = bytes.TrimLeft(rest, space); !ok || rest[0] != '"' && rest[0] != '\'' {
		return 0, 0, nil
	}
	name, rest, ok = bytes.Cut(rest[1:], rest[:1])
	if !ok || !xmlscan.IsEncodingName(name) {
		return 0, 0, nil
	}
	return start, len(src) - len(rest), name
}

// IsJSON reports whether a message in any encoding starts like JSON, not XML.
func IsJSON(src []byte) bool {
	for _, b := range src[Detect(src).Mark:] {
		if b != 0 && !xmlscan.IsSpace(b) {
			return b == '{' || b == '['
		}
	}
	return false
}
