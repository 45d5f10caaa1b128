package fault

import (
	"bytes"
	"strings"
)

// A message is written once for all its readers, as "cause; advice, or other advice". Advice names a flag with its Go
// name behind it: "keep it with --lossless (Options.Lossless)". A Go program gets the whole, and the functions below
// cut it to fit the others.

// ForCommandLine returns a message without the Go names that follow its flags.
func ForCommandLine(message string) string {
	var kept strings.Builder
	for {
		before, rest, _ := strings.Cut(message, " (")
		inside, after, closed := strings.Cut(rest, ")")
		if !closed {
			return kept.String() + message
		}
		if kept.WriteString(before); endsInFlag(before) && isGoName(inside) {
			message = after
		} else {
			kept.WriteString(" (")
			message = rest
		}
	}
}

// endsInFlag reports whether the last word of text is a flag, or a flag's argument.
func endsInFlag(text string) bool {
	at := strings.LastIndex(text, "--")
	return at >= 0 && strings.Count(text[at:], " ") <= 1
}

// isGoName accepts the likes of "MaxSize", "schema.Load" and "Options.Log, Options.Each".
func isGoName(text string) bool {
	for name := range strings.SplitSeq(text, ", ") {
		if name = name[strings.LastIndexByte(name, '.')+1:]; name == "" || name[0] < 'A' || name[0] > 'Z' || strings.Contains(name, " ") {
			return false
		}
	}
	return true
}

// ForClient returns a message without the advice that needs a flag, for a reader who has sent the input to a server.
func ForClient(message string) string {
	clauses := strings.Split(message, "; ")
	kept := clauses[:1]
	for _, clause := range clauses[1:] {
		var ways []string
		for way := range strings.SplitSeq(clause, ", or ") {
			if strings.HasPrefix(way, nameCharset) {
				ways = append(ways, "send UTF-8")
			} else if !strings.Contains(" "+way, " --") {
				ways = append(ways, way)
			}
		}
		if ways != nil {
			kept = append(kept, strings.Join(ways, ", or "))
		}
	}
	return strings.Join(kept, "; ")
}

const nameCharset = "name its charset with --encoding (Options.Encoding)"

// NotUTF8 is the message for bytes that neither scanner can read.
const NotUTF8 = "the input is not valid UTF-8; " + nameCharset + ", such as windows-1252"

// SizeCeiling is the largest message that any option allows. It keeps offsets within 32 bits, even after a legacy
// charset has tripled in UTF-8.
const SizeCeiling = 256 << 20

// RaiseLimit is the advice for a message that is larger than limit.
func RaiseLimit(limit int) string {
	if limit < SizeCeiling {
		return "raise it with --max-size (Options.MaxSize)"
	}
	return "that is the ceiling, which no option raises"
}

// Packed returns the cause for input that starts like a compressed file or an archive, or "".
func Packed(src []byte) string {
	for _, format := range [...]struct{ magic, cause string }{
		{"\x1f\x8b", "compressed with gzip"}, {"\x28\xb5\x2f\xfd", "compressed with zstd"}, {"\xfd7zXZ\x00", "compressed with xz"},
		{"\x04\x22\x4d\x18", "compressed with lz4"},
		{"PK\x03\x04", "a ZIP archive"}, {"7z\xbc\xaf\x27\x1c", "a 7z archive"},
	} {
		if bytes.HasPrefix(src, []byte(format.magic)) {
			return "the input is " + format.cause + "; unpack it first"
		}
	}
	if len(src) >= 10 && string(src[:3]) == "BZh" && string(src[4:10]) == "1AY&SY" { // a digit stands between
		return "the input is compressed with bzip2; unpack it first"
	}
	if len(src) >= 262 && string(src[257:262]) == "ustar" && src[99] == 0 { // a name comes first, padded to 100 bytes
		return "the input is a tar archive; unpack it first"
	}
	return ""
}
