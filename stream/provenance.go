package stream

import (
	"bytes"
	"encoding/json"
	"io"
	"strconv"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/stream/internal/logs"
)

// A sourcer puts results into the object of [Options.Source].
type sourcer struct {
	options convert.Options
	file    string
	echoes  secret.Echoes
	text    bytes.Buffer
	encoder *json.Encoder // into text
}

func newSourcer(o convert.Options, input io.Reader) *sourcer {
	s := &sourcer{options: o}
	if named, ok := input.(interface{ Name() string }); ok {
		s.file = named.Name()
	}
	s.encoder = json.NewEncoder(&s.text)
	s.encoder.SetEscapeHTML(false)
	return s
}

// append appends the object for one of the results of m.
func (s *sourcer) append(dst []byte, m *Message, result []byte) []byte {
	s.text.Reset()
	s.addString(`{"file":`, s.file)
	s.text.WriteString(`,"line":` + strconv.Itoa(m.line()))
	s.addString(`,"context":`, s.context(m))
	if len(result) > 0 && (result[0] == '{' || result[0] == '[' || result[0] == '"') && json.Valid(result) {
		s.text.WriteString(`,"message":`)
		s.text.Write(result)
	} else {
		s.addString(`,"message":`, string(result))
	}
	s.text.WriteByte('}')
	if !s.options.Pretty {
		return append(dst, s.text.Bytes()...)
	}
	out := bytes.NewBuffer(dst)
	_ = json.Indent(out, s.text.Bytes(), "", "  ") // it is valid
	return out.Bytes()
}

// appendMovedDown appends such an object, with more lines before its message.
func appendMovedDown(dst, object []byte, lines int) []byte {
	const key = `"line":` // in the file's name, the quotes would be escaped
	start := bytes.Index(object, []byte(key)) + len(key)
	if object[start] == ' ' {
		start++
	}
	end := start + bytes.IndexByte(object[start:], ',')
	line, _ := strconv.Atoi(string(object[start:end]))
	dst = strconv.AppendInt(append(dst, object[:start]...), int64(line+lines), 10)
	return append(dst, object[end:]...)
}

func (s *sourcer) addString(key, value string) {
	s.text.WriteString(key)
	_ = s.encoder.Encode(value) // a string always encodes
	s.text.Truncate(s.text.Len() - len("\n"))
}

func (s *sourcer) context(m *Message) string {
	if m.outer != nil {
		m = m.outer
	}
	if !s.options.Redact || len(m.context) == 0 {
		return string(m.context)
	}
	s.echoes.Reset()
	xmlscan.FindSecrets(&s.echoes, m.Data, s.options.Secrets)
	return string(s.echoes.Append(nil, logs.Redact(m.context, s.options.Secrets)))
}
