package convert_test

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/epp2json/epp2json/convert"
)

const (
	declaration = `<?xml version="1.0" encoding="UTF-8"?>`
	eppNS       = "urn:ietf:params:xml:ns:epp-1.0"
	domainNS    = "urn:ietf:params:xml:ns:domain-1.0"
	xsiNS       = "http://www.w3.org/2001/XMLSchema-instance"
)

func newConverter(t testing.TB, o convert.Options) *convert.Converter {
	t.Helper()
	c, err := convert.New(o)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func toJSON(t testing.TB, o convert.Options, in string) string {
	t.Helper()
	out, err := newConverter(t, o).AppendJSON(nil, []byte(in))
	if err != nil {
		t.Fatalf("AppendJSON(%.300q): %v", in, err)
	}
	return string(out)
}

func toXML(t testing.TB, o convert.Options, in string) string {
	t.Helper()
	out, err := newConverter(t, o).AppendXML(nil, []byte(in))
	if err != nil {
		t.Fatalf("AppendXML(%.300q): %v", in, err)
	}
	return string(out)
}

// A direction is one way through a converter.
type direction struct {
	append func(*convert.Converter, []byte, []byte) ([]byte, error)
	write  func(*convert.Converter, io.Writer, io.Reader) error
}

var (
	xmlToJSON = direction{(*convert.Converter).AppendJSON, (*convert.Converter).WriteJSON}
	jsonToXML = direction{(*convert.Converter).AppendXML, (*convert.Converter).WriteXML}
)

// run converts from a slice, from a one-byte reader and on the general path.
// It checks that all agree, and that a fault leaves no output.
func (d direction) run(t *testing.T, o convert.Options, in string) (string, *convert.Error) {
	t.Helper()
	c := newConverter(t, o)
	appended, err := d.append(c, []byte("kept"), []byte(in))
	out, ok := strings.CutPrefix(string(appended), "kept")
	var written bytes.Buffer
	writeErr := d.write(c, &written, iotest.OneByteReader(strings.NewReader(in)))
	if !ok || out != written.String() || (err == nil) != (writeErr == nil) {
		t.Fatalf("appended %q, %v, but wrote %q, %v", appended, err, &written, writeErr)
	}
	o.Redact = true // which keeps a message off the one-pass paths
	if twin, _ := d.append(newConverter(t, o), nil, []byte(in)); string(twin) != out && !bytes.Contains(twin, []byte("REDACTED")) {
		t.Fatalf("got %q, but %q on the general path", out, twin)
	}
	if err == nil {
		return out, nil
	}
	fault, ok := errors.AsType[*convert.Error](err)
	if !ok || out != "" {
		t.Fatalf("got %q and %T %[2]v, want no output and an *Error", out, err)
	}
	return "", fault
}

type conversion struct{ name, in, want string }

func (d direction) check(t *testing.T, o convert.Options, cases []conversion) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			got, err := d.run(t, o, c.in)
			if err != nil {
				t.Fatal(err)
			}
			if got = strings.TrimPrefix(got, declaration); got != c.want {
				t.Errorf("\n got %s\nwant %s", got, c.want)
			}
		})
	}
}

// A refusal is an input with the start of its error's text, a part of the cause, and its path.
type refusal struct{ in, at, cause, path string }

func (d direction) refuse(t *testing.T, o convert.Options, cases []refusal) {
	for _, c := range cases {
		_, err := d.run(t, o, c.in)
		if err == nil {
			t.Errorf("%q: accepted", c.in)
		} else if !strings.HasPrefix(err.Error(), c.at+": ") || !strings.Contains(err.Message, c.cause) || err.Path != c.path || err.Code < 2000 {
			t.Errorf("%q:\n got %v (%d at %s)\nwant %s: ...%s... at %s", c.in, err, err.Code, err.Path, c.at, c.cause, c.path)
		}
	}
}

func value(t testing.TB, text string) (v any) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &v); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return v
}

// tokens lists the tags, attributes and trimmed text that encoding/xml finds.
func tokens(t testing.TB, document string) (list []string) {
	t.Helper()
	for d := xml.NewDecoder(strings.NewReader(document)); ; {
		token, err := d.RawToken()
		if err == io.EOF {
			return list
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			list = append(list, "<"+token.Name.Space+":"+token.Name.Local)
			for _, a := range token.Attr {
				list = append(list, "@"+a.Name.Space+":"+a.Name.Local+"="+a.Value)
			}
			slices.Sort(list[len(list)-len(token.Attr):])
		case xml.EndElement:
			list = append(list, ">")
		case xml.CharData:
			if text := bytes.TrimSpace(token); len(text) > 0 {
				list = append(list, string(text))
			}
		}
	}
}
