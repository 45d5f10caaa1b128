package convert_test

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

func TestNestingLimit(t *testing.T) {
	for depth, ok := range map[int]bool{256: true, 257: false, 100_000: false} {
		for name, c := range map[string]struct {
			direction
			in string
		}{
			"XML":     {xmlToJSON, strings.Repeat("<a>", depth) + strings.Repeat("</a>", depth)},
			"objects": {jsonToXML, strings.Repeat(`{"a":`, depth) + "1" + strings.Repeat("}", depth)},
			"arrays":  {jsonToXML, strings.Repeat(`{"a":[`, depth) + `{"#text":[1]}` + strings.Repeat("]}", depth)},
		} {
			_, err := c.run(t, convert.Options{}, c.in)
			if (err == nil) != ok || err != nil && !strings.Contains(err.Message, "256") {
				t.Errorf("%s at depth %d: %v", name, depth, err)
			}
		}
	}
}

type endless struct{ read int }

func (e *endless) Read(p []byte) (int, error) {
	e.read += len(p)
	return len(p), nil
}

func TestSizeLimit(t *testing.T) {
	c := newConverter(t, convert.Options{MaxSize: 1024})
	for message, d := range map[string]direction{"<a/>": xmlToJSON, `{"a":1}`: jsonToXML} {
		if _, err := d.append(c, nil, fmt.Appendf(nil, "%1024s", message)); err != nil {
			t.Errorf("at the limit: %v", err)
		}
		_, err := d.append(c, nil, fmt.Appendf(nil, "%1025s", message))
		if !errors.Is(err, convert.ErrTooLarge) || !strings.Contains(err.Error(), "1 KiB; raise it with --max-size") {
			t.Errorf("past the limit: %v", err)
		}
		var r endless
		if err := d.write(c, io.Discard, &r); !errors.Is(err, convert.ErrTooLarge) || r.read != 1025 {
			t.Errorf("endless input: read %d bytes, got %v", r.read, err)
		}
	}
}

// A quadratic path would take minutes on each of these, and so run into the test's time-out.
func TestVeryWideMessages(t *testing.T) {
	repeat := func(format string) string {
		var b strings.Builder
		for i := range 100_000 {
			b.WriteString(strings.ReplaceAll(format, "#", fmt.Sprint(i)))
		}
		return b.String()
	}
	for name, in := range map[string]string{
		"distinct names":    "<r>" + repeat("<a#/>") + "</r>",
		"alternating names": "<r>" + repeat("<a/><b>#</b>") + "</r>",
		"late repeats":      "<r>" + repeat("<a#/>") + repeat("<a#/>") + "</r>",
		"attributes":        "<r" + repeat(` a#="1"`) + "/>",
		"prefixes":          "<r" + repeat(` xmlns:p#="urn:#" p#:a="1"`) + ">" + repeat("<p#:a/>") + "</r>",
	} {
		t.Run(name, func(t *testing.T) {
			json := toJSON(t, convert.Options{Lossless: true, Stable: true}, in)
			back := toXML(t, convert.Options{}, json)
			if len(back) != len(declaration+in) || name != "prefixes" && back != declaration+in {
				t.Errorf("came back as %.200s", back)
			}
			if plain, _, _ := strings.Cut(json, `,"#order"`); name != "prefixes" && !strings.HasPrefix(toJSON(t, convert.Options{}, in), plain) {
				t.Error("the plain form has other members")
			}
		})
	}
	xmlToJSON.refuse(t, convert.Options{}, []refusal{{"<r" + repeat(` a#=""`) + "\na7=''/>", "2:1", "twice", "$"}})
	jsonToXML.refuse(t, convert.Options{}, []refusal{{`{"r":{` + repeat(`"a#":1,`) + "\n" + `"a7":1}}`, "2:1", "twice", "$.r.a7"}})
}

// Each message has one long name and many short uses of it.
func TestLongNamesAreNotMultiplied(t *testing.T) {
	long := strings.Repeat("n", 1<<14)
	stable := convert.Options{Stable: true}

	t.Run("key of an array", func(t *testing.T) {
		array := func(items int) string { return `{"r":{"` + long + `":[` + strings.Repeat("null,", items-1) + `null]}}` }
		if got, want := toXML(t, convert.Options{}, array(1000)), "<r>"+strings.Repeat("<"+long+"/>", 1000)+"</r>"; got != declaration+want {
			t.Errorf("XML within the size limit came back as %.100s", got)
		}
		if _, err := jsonToXML.run(t, convert.Options{}, array(1100)); err == nil || !strings.Contains(err.Message, "far larger") {
			t.Errorf("past the bound: %v", err)
		}
	})
	t.Run("namespace of attributes", func(t *testing.T) {
		in := `{"r":{"@xmlns:p":"` + long + `"`
		for i := range 2000 {
			in += fmt.Sprintf(`,"@p:a%d":1`, i)
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		toXML(t, convert.Options{}, in+"}}")
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > 16<<20 {
			t.Errorf("%d bytes of JSON took %d of memory", len(in), used)
		}
	})
	t.Run("namespace in the stable form", func(t *testing.T) {
		children := strings.Repeat("<a/>", 1100)
		got := toJSON(t, stable, `<domain:check xmlns:domain="`+domainNS+`" xmlns="`+long+`">`+children+"</domain:check>")
		if n := strings.Count(got, long); n != 1 {
			t.Errorf("declared %d times", n)
		}
		// Here EPP takes the default namespace, so each child has to declare its own.
		_, err := xmlToJSON.run(t, stable, `<e:epp xmlns:e="`+eppNS+`" xmlns="`+long+`">`+children+"</e:epp>")
		if err == nil || !strings.Contains(err.Message, "far larger") {
			t.Errorf("past the bound: %v", err)
		}
	})
}

type brokenWriter struct{ err error }

func (w brokenWriter) Write([]byte) (int, error) { return 0, w.err }

func TestIOErrorsAreNotFaults(t *testing.T) {
	c, broken := newConverter(t, convert.Options{}), errors.New("broken")
	var out strings.Builder
	if err := c.WriteJSON(&out, io.MultiReader(strings.NewReader("<a/>"), iotest.ErrReader(broken))); err != broken || out.Len() > 0 {
		t.Errorf("failing reader: wrote %q, got %v", &out, err)
	}
	for fails, want := range map[error]error{broken: broken, nil: io.ErrShortWrite} {
		if err := c.WriteJSON(brokenWriter{fails}, strings.NewReader("<a/>")); err != want {
			t.Errorf("failing writer: got %v, want %v", err, want)
		}
	}
}

func TestConcurrentUse(t *testing.T) {
	o := convert.Options{Stable: true, Validate: true}
	c := newConverter(t, o)
	var group sync.WaitGroup
	for _, m := range testenv.Testdata(t) {
		group.Go(func() {
			first, _ := c.AppendJSON(nil, m.XML)
			for range 20 {
				xml, _ := c.AppendXML(nil, first)
				if again, err := c.AppendJSON(nil, xml); err != nil || string(again) != string(first) {
					t.Errorf("%s: got %s, %v", m.Name, again, err)
				}
			}
		})
	}
	group.Wait()
}
