package deposit

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/schema"
)

const envelope = `<?xml version="1.0" encoding="UTF-8"?>
<r:deposit type="FULL" id="1" xmlns:r="urn:ietf:params:xml:ns:rde-1.0" xmlns:h="urn:ietf:params:xml:ns:rdeHost-1.0"
  xmlns="urn:ietf:params:xml:ns:rdeDomain-1.0"><r:watermark>2030-01-01T00:00:00Z</r:watermark>
<r:rdeMenu><r:version>1.0</r:version><r:objURI>urn:x</r:objURI></r:rdeMenu>
<r:deletes>%s</r:deletes><r:contents>%s</r:contents></r:deposit> <!-- end -->`

const (
	gone   = "<delete><name>é.example</name></delete><delete/>\n"
	domain = "<domain><name>é.example</name><roid>D1-X</roid><status s='ok'/><status s='ok'/><clID>abc</clID></domain>"
	host   = "\r\n<!-- <h:host> --><h:host><h:name><![CDATA[a&]]></h:name><h:roid>H&#49;-X</h:roid>\n<h:status s='ok'/><h:clID>abc</h:clID></h:host>"
)

func depositOf(contents string) string {
	return fmt.Sprintf(envelope, strings.Repeat(gone, 3), contents)
}

func escrow(t testing.TB) func([]byte) error {
	set, err := schema.New(schema.Options{With: []string{"escrow"}})
	if err != nil {
		t.Fatal(err)
	}
	return set.Validate
}

func inPieces(t *testing.T, validate func([]byte) error, text string, step int) schema.Errors {
	t.Helper()
	c := checker{validateMessage: validate, maxSize: 1 << 20}
	faults, err := c.run(strings.NewReader(text), step)
	if err != nil {
		t.Fatal(err)
	}
	return faults
}

func TestPiecesHaveTheFaultsOfTheWhole(t *testing.T) {
	validate, random := escrow(t), rand.New(rand.NewPCG(1, 2))
	slips := [][2]string{
		{"abc", "a"}, {"'ok'", "'no'"}, {"<clID>abc</clID>", ""}, {"<domain>", "<domain a='1'>"}, {"<domain>", "<other/><domain>"},
		{"<delete/>", "<delete>a</delete>"}, {"FULL", "full"}, {"1.0<", "2.0<"}, {"</r:contents>", "</r:contents><r:more/>"},
		{"<r:watermark>2030-01-01T00:00:00Z</r:watermark>", ""}, {"</name>", "</nam>"}, {"é", "\xff"}, {"<!-- end -->", "<again/>"},
	}
	valid, located := 0, 0
	for range 1500 {
		var contents strings.Builder
		for range random.IntN(60) {
			contents.WriteString([]string{domain, domain, domain, host}[random.IntN(4)])
		}
		text := depositOf(contents.String())
		for range random.IntN(4) {
			from, slip := random.IntN(2)*random.IntN(len(text)), slips[random.IntN(len(slips))]
			text = text[:from] + strings.Replace(text[from:], slip[0], slip[1], 1)
		}
		if random.IntN(20) == 0 {
			text = text[:random.IntN(len(text))]
		}
		want, _ := errors.AsType[schema.Errors](validate([]byte(text)))
		if diff := cmp.Diff(want, inPieces(t, validate, text, 1+random.IntN(500))); diff != "" {
			t.Fatalf("(-whole +pieces)\n%s\n%s", diff, text)
		}
		if want == nil {
			valid++
		} else if want[0].Offset > 4000 {
			located++
		}
	}
	if valid < 100 || located < 50 {
		t.Errorf("only %d deposits are valid, and %d have their first fault far in", valid, located)
	}
}

func TestStopsAtAHundredFaults(t *testing.T) {
	validate := escrow(t)
	text := strings.Replace(depositOf(strings.Repeat(strings.Replace(domain, "abc", "a", 1), 300)), "FULL", "full", 1)
	want, _ := errors.AsType[schema.Errors](validate([]byte(text)))
	for _, step := range []int{100, 3000, 20000} {
		if diff := cmp.Diff(want, inPieces(t, validate, text, step)); diff != "" || len(want) != 100 {
			t.Errorf("in steps of %d (-whole +pieces)\n%s", step, diff)
		}
	}
}

func TestMemoryIsBounded(t *testing.T) {
	c := checker{validateMessage: escrow(t), maxSize: 2000}
	faults, err := c.run(strings.NewReader(depositOf(strings.Repeat(domain+host, 5000))), 4096)
	if held := cap(c.window.text) + cap(c.piece); faults != nil || err != nil || held > 32<<10 || len(c.window.seams) > 2 {
		t.Errorf("got %v and %v, and held %d bytes", faults, err, held)
	}

	c = checker{validateMessage: c.validateMessage, maxSize: 2000}
	faults, _ = c.run(strings.NewReader(depositOf(domain+domain+"\n<domain>"+strings.Repeat("<status s='ok'/>", 5000)+"</domain>")), 4096)
	if len(faults) != 1 || !errors.Is(faults, convert.ErrTooLarge) || faults[0].Line != 9 || !strings.HasSuffix(faults[0].Path, ".domain[2]") {
		t.Errorf("an object over the limit gives %v", faults)
	}
}

func zipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	w.Write([]byte(text))
	w.Close()
	return out.String()
}

func TestInputs(t *testing.T) {
	validate := escrow(t)
	text := depositOf(domain + strings.Replace(domain, "abc", "a", 1))
	want := validate([]byte(text)).Error()
	latin1, _ := charmap.ISO8859_1.NewEncoder().String(strings.Replace(text, "UTF-8", "ISO-8859-1", 1))
	utf16, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(strings.Replace(text, "UTF-8", "UTF-16", 1))
	whole := zipped(text)
	for name, tt := range map[string]struct{ input, want string }{
		"mark": {"\uFEFF" + text, want}, "gzip": {whole, want}, "two members": {zipped(text[:99]) + zipped(text[99:]), want},
		"Latin-1": {latin1, want}, "UTF-16": {utf16, want}, "zipped UTF-16": {zipped(utf16), want},
		"half a character": {utf16[:801], "UTF-16"},
		"lone surrogate":   {utf16[:800] + "\xDC\x00" + utf16[800:], "UTF-16"},
		"cut short":        {whole[:len(whole)-4], "the gzip data is cut short"},
		"wrong checksum":   {whole[:len(whole)-8] + "12345678", "the gzip data is damaged"},
	} {
		for _, in := range []io.Reader{strings.NewReader(tt.input), iotest.OneByteReader(strings.NewReader(tt.input))} {
			r, err := Text(in, nil)
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if faults, err := Check(r, validate, 1<<20); err != nil || !strings.Contains(faults.Error(), tt.want) {
				t.Errorf("%s: got %v and %v, want %s", name, faults, err, tt.want)
			}
		}
	}
	failure := errors.New("disk on fire")
	if _, err := Check(io.MultiReader(strings.NewReader(text), iotest.ErrReader(failure)), validate, 1<<20); err != failure {
		t.Errorf("a failed read gives %v", err)
	}
}

func TestReadHead(t *testing.T) {
	short, long := depositOf(domain), depositOf(strings.Repeat(domain, 50))
	for input, want := range map[string]bool{
		long: true, short: false, strings.Repeat(short, 10): false, strings.Replace(long, "rde-1.0", "other", 1): false,
		`{"rde:deposit": null}`: false, "": false,
	} {
		in := strings.NewReader(input)
		head, got := ReadHead(iotest.OneByteReader(in), 2000)
		if rest, _ := io.ReadAll(in); got != want || string(head)+string(rest) != input {
			t.Errorf("got %v and %d+%d bytes for %.300s", got, len(head), len(rest), input)
		}
	}
	in := strings.NewReader("<epp><hello/></epp>")
	if head, _ := ReadHead(iotest.OneByteReader(in), 2000); string(head) != "<epp>" {
		t.Errorf("read %s to see that it is no deposit", head)
	}
}
