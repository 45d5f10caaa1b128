package convert_test

import (
	"fmt"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/epp2json/epp2json/convert"
)

func declared(charset string) string { return `<?xml version="1.0" encoding="` + charset + `"?>` }

func TestUnicodeForms(t *testing.T) {
	const xml, json = "<a>ö😀\ufffd</a>", "{\"a\":\"ö😀\ufffd\"}"
	for _, form := range []encoding.Encoding{
		unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM),
		utf32.UTF32(utf32.BigEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		encode := func(text string) string {
			encoded, err := form.NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			return encoded
		}
		// The bytes win over both the declaration and the option.
		for _, o := range []convert.Options{{}, {Encoding: "windows-1252"}} {
			for _, start := range []string{"", "\r\n", declared("UTF-8"), declared("UTF-16"), declared("ISO-8859-1")} {
				xmlToJSON.check(t, o, []conversion{{fmt.Sprint(form), encode(start + xml), json}})
			}
			jsonToXML.check(t, o, []conversion{{fmt.Sprint(form), encode(json), xml}})
		}
	}
}

func TestLegacyCharsets(t *testing.T) {
	xmlToJSON.check(t, convert.Options{}, []conversion{
		{"Latin-1 is not windows-1252", declared("iso-8859-1") + "<a>\x80\xf6</a>", "{\"a\":\"\u0080ö\"}"},
		{"alias", "\n<?xml version='1.0' encoding = 'cp1252'?><a>\x80</a>", `{"a":"€"}`},
		{"multi-byte", declared("Shift_JIS") + "<a>\x95\x5c</a>", `{"a":"表"}`},
		{"ASCII that is not", declared("US-ASCII") + "<a>ö</a>", `{"a":"ö"}`},
		{"alias of ASCII", declared("ANSI_X3.4-1968") + "<a>ö</a>", `{"a":"ö"}`},
		{"alias of UTF-8", declared("csUTF8") + "<a>\ufffd</a>", "{\"a\":\"\ufffd\"}"},
		{"UTF-16 that is not", declared("unicodeFFFE") + "<a>ö</a>", `{"a":"ö"}`},
		{"EBCDIC that is not", declared("IBM037") + "<a>ö</a>", `{"a":"ö"}`},
	})
	xmlToJSON.check(t, convert.Options{Encoding: "koi8-r"}, []conversion{{"option over declaration", declared("UTF-8") + "<a>\xd1</a>", `{"a":"я"}`}})
	xmlToJSON.check(t, convert.Options{Encoding: "utf8"}, []conversion{{"UTF-8 over declaration", declared("latin1") + "<a>ö</a>", `{"a":"ö"}`}})
	jsonToXML.check(t, convert.Options{Encoding: "latin1"}, []conversion{{"JSON", "{\"a\":\"\xf6\"}", "<a>ö</a>"}})
}

func TestNothingIsSubstituted(t *testing.T) {
	xmlToJSON.refuse(t, convert.Options{}, []refusal{
		{declared("windows-1252") + "\n<a>\x80\x81</a>", "2:5", "not valid windows-1252", "$.a"},
		{"<\x00a\x00>\x00\x00\xd8<\x00", "1:4", "not valid UTF-16", "$.a"},
		{"<\x00a\x00/\x00>\x00x", "1:5", "inside a UTF-16 character", "$"},
	})
}
