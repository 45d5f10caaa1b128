package xpath

import (
	"encoding/xml"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
)

// uri is the namespace of a prefix in all documents here.
func uri(prefix string) string {
	switch prefix {
	case "":
		return ""
	case "xml":
		return xmlns.XML
	}
	return "urn:" + prefix
}

func parse(t testing.TB, document string, namespaceNodes bool) *Document {
	b := new(Builder)
	b.Reset(0)
	name := func(n xml.Name) Name { return Name{n.Space, n.Local, uri(n.Space)} }
	for decoder := xml.NewDecoder(strings.NewReader(document)); ; {
		token, err := decoder.RawToken()
		if err == io.EOF {
			return b.Document()
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if b.Open(name(token.Name)); namespaceNodes {
				b.Namespace("p", uri("p"))
			}
			for _, a := range token.Attr {
				if a.Name.Space != "xmlns" {
					b.Attribute(name(a.Name), a.Value)
				}
			}
		case xml.EndElement:
			b.Close()
		case xml.CharData:
			b.Text(token)
		}
	}
}

func evaluate(t testing.TB, d *Document, expression string) Value {
	t.Helper()
	e, err := Compile(expression)
	if err != nil {
		t.Fatalf("%s: %v", expression, err)
	}
	v, err := e.Evaluate(d, uri)
	if err != nil {
		t.Fatalf("%s: %v", expression, err)
	}
	return v
}

const sample = `<r><a t="x">A.example</a><b xml:id="k" p:t="y">2</b><a>c</a><p:a>d</p:a><div>4</div><or>^A</or></r>`

// What the comparison with xmllint cannot or does not cover.
func TestValues(t *testing.T) {
	d := parse(t, sample, true)
	for expression, want := range map[string]string{
		`//p:a | //@p:*`:                                  "y d",
		`//p:*/preceding-sibling::a[1]`:                   "c",
		`//@t/following::text()[1]`:                       "A.example",
		`//b/namespace::p | //b/attribute::node()`:        "urn:p k y",
		`name(//b/namespace::*/..)`:                       "b",
		`id("none k")`:                                    "2",
		`r/div div r/b*2`:                                 "4",
		`r/or or r/and`:                                   "true",
		`count(/) + count(//processing-instruction('x'))`: "1",
		`1 div 3`:               "0.3333333333333333",
		`1e21 + number("1E-1")`: "1000000000000000000000",
		`concat(number("+1"), number("0x1"), number("Inf"), number("."), number("1e"))`: "NaNNaNNaNNaNNaN",
		`concat(round(0.49999999999999994), round(-1.5), 1 div round(-0.2))`:            "0-1-Infinity",

		`//a[ends-with(., ".example")]`:        "A.example",
		`lower-case(//a)`:                      "a.example",
		`//a[matches(., "^[a-c]$")]`:           "c",
		`//a[matches(., ../or)]`:               "A.example",
		`replace(//a, "(.)\.(.*)", "$2x$1")`:   "examplexA",
		`string-join(//a, ",")`:                "A.example,c",
		`string-join("one", ",")`:              "one",
		`string-join(reverse(//a | //b), ",")`: "c,2,A.example",
		`reverse(//a)[1]`:                      "c",
		`reverse(//a)/following-sibling::*[1]`: "2 d",
		`r/(div, a[2])`:                        "c 4",
		`r/(div | b)[1]/text()`:                "2",
	} {
		if got := strings.Join((&evaluation{Document: d}).texts(evaluate(t, d, expression)), " "); got != want {
			t.Errorf("%s gives %q, want %q", expression, got, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for expression, want := range map[string]string{
		``:                   "character 1: expected a path or a value, but the expression ends",
		`//é[`:               "character 5: expected a path or a value",
		`//a[1`:              `expected "]"`,
		`//a order`:          `character 5: expected an operator or the end, not "order"`,
		`/a/`:                "expected a name",
		`p: a`:               "expected a name",
		`a[.=“x”]`:           `not "\u201c"`,
		`"a`:                 "not closed",
		`$a`:                 "no variables",
		`cuont(a)`:           "no function cuont; did you mean count?",
		`ancester::a`:        "no axis ancester; did you mean ancestor?",
		`a/name()`:           "a function cannot be a step",
		`count()`:            "count() takes 1 argument",
		`true(1)`:            "true() takes 0 arguments",
		`substring(a)`:       "takes 2 or 3 arguments",
		`concat(a)`:          "takes at least 2",
		`count("a")`:         "count() needs a node-set, not a string",
		`a | 1`:              `"|" needs a node-set, not a number`,
		`"a"[1]`:             "a predicate needs a node-set",
		`true()/a`:           `"/" needs a node-set`,
		`a/(1)`:              "a step needs a node-set",
		`x[matches(., "(")]`: "matches() has a bad pattern",

		strings.Repeat("(", maxDepth) + "1": "nest more than",
	} {
		if _, err := Compile(expression); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %s", expression, err, want)
		}
	}
	e, _ := Compile(`matches("a", /a)`)
	if _, err := e.Evaluate(parse(t, "<a>(hidden</a>", false), uri); err == nil || strings.Contains(err.Error(), "hidden") {
		t.Errorf("a bad pattern from the document gives %v", err)
	}
}

func TestWorkIsLinear(t *testing.T) {
	const siblings = 200_000
	b := new(Builder)
	b.Reset(0)
	b.Open(Name{Local: "r"})
	for range siblings {
		b.Open(Name{Local: "cd"})
		b.Open(Name{Local: "name"})
		b.Close()
		b.Close()
	}
	b.Close()
	d := b.Document()
	for expression, want := range map[string]int{
		`//cd[last()]`:                          1,
		`//cd[position() mod 2 = 0]`:            siblings / 2,
		`(//name)[position() > last() - 3]`:     3,
		`//cd | //name | //cd`:                  2 * siblings,
		`//name/ancestor::*`:                    siblings + 1,
		`//name/ancestor::*[last()]`:            1,
		`//name[ancestor::r[not(cd = "x")]]`:    siblings,
		`//cd/following-sibling::cd`:            siblings - 1,
		`//cd/preceding-sibling::cd`:            siblings - 1,
		`//cd/following-sibling::cd[last()]`:    1,
		`//cd[following-sibling::none[1]]`:      0,
		`//cd[count(preceding-sibling::*) = 7]`: 1,
		`//cd/preceding::*[1]`:                  siblings - 1,
		`//cd/following::name`:                  siblings - 1,
		`//cd[count(. | ../cd[last()]) = 1]`:    1,
		`//cd[count(//cd/name | /r) > 1]`:       siblings,
		`/r[cd/name = cd/none or cd = cd/name]`: 1,
	} {
		e, err := Compile(expression)
		if err != nil {
			t.Fatal(err)
		}
		run := e.start(d, uri)
		if got := len(e.root.eval(context{run, root, 1, 1}).Nodes); got != want || run.work < siblings || run.work > 20*siblings {
			t.Errorf("%s finds %d nodes in %d steps, want %d", expression, got, run.work, want)
		}
	}
}

func TestConcurrentUse(t *testing.T) {
	e, _ := Compile(`count(//a[. = //a[1] and matches(., string(/a/@p))])`)
	var group sync.WaitGroup
	for n := range 8 {
		d := parse(t, `<a p="x">`+strings.Repeat("<a>x</a>", 20+n)+"</a>", false)
		group.Go(func() {
			if v, err := e.Evaluate(d, uri); err != nil || v.Number != float64(21+n) {
				t.Errorf("got %v, %v; want %d", v.Number, err, 21+n)
			}
		})
	}
	group.Wait()
}

// Whatever compiles has the type that it claims, and means the same in parentheses.
func FuzzCompile(f *testing.F) {
	for _, seed := range []string{
		`//a[@t="x"][last()]/text() | /r/*[2]`, `-1.5e2 mod count(..//p:*) <= .5`, `r/(a, b)[1]/preceding::node()[position()<3]`,
		`string-join(reverse(//@*), replace(., "(a)", '$1'))`, `id(//@*)/namespace::* or not(lang("en"))`, `a[`,
	} {
		f.Add(seed)
	}
	d := parse(f, sample, true)
	f.Fuzz(func(t *testing.T, expression string) {
		e, err := Compile(expression)
		if err != nil || len(expression) > 120 { // nested predicates take exponential time
			return
		}
		v, err := e.Evaluate(d, uri)
		if err != nil {
			return
		}
		wrapped := evaluate(t, d, "("+expression+")")
		if v.Type != e.root.typ || !slices.IsSorted(v.Nodes) || len(slices.Compact(slices.Clone(v.Nodes))) != len(v.Nodes) ||
			!slices.Equal(v.Nodes, wrapped.Nodes) || d.toString(v) != d.toString(wrapped) {
			t.Errorf("%q gives %+v, and in parentheses %+v", expression, v, wrapped)
		}
	})
}
