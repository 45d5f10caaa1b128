package convert_test

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/schema"
)

// A caution is an input, and a pattern for all its warnings, each as "LINE:COLUMN: message" and a line break.
type caution struct{ in, want string }

// warn also checks that warnings change no output, and that Strict refuses with the first.
func (d direction) warn(t *testing.T, o convert.Options, cases []caution) {
	t.Helper()
	for _, c := range cases {
		in, heard, strict := []byte(expand(c.in)), o, o
		var got string
		heard.Warn, strict.Strict = func(w *convert.Error) { got += w.Error() + "\n" }, true
		out, err := d.append(newConverter(t, heard), nil, in)
		if quiet, _ := d.append(newConverter(t, o), nil, in); err != nil || string(quiet) != string(out) {
			t.Errorf("%q: got %s, %v, and without Warn %s", in, out, err, quiet)
		}
		if !regexp.MustCompile(`\A` + c.want + `\z`).MatchString(got) {
			t.Errorf("%q:\n got %q\nwant %q", in, got, c.want)
		}
		first, _, _ := strings.Cut(got, "\n")
		if _, err := d.run(t, strict, string(in)); (err == nil) != (got == "") || err != nil && (err.Error() != first || err.Code != 2001) {
			t.Errorf("%q with Strict: %v", in, err)
		}
	}
}

func TestSortedKeysWarn(t *testing.T) {
	extension := func(members string) string {
		return `{"epp":{"extension":{"x:e":{"@xmlns:x":"urn:x",` + members + `}}}}`
	}
	const one = `1:22: namespace "urn:x" has no schema .* --xsd .* --keep-order .*\n`
	jsonToXML.warn(t, convert.Options{}, []caution{
		{extension(`"x:aa":1,"x:b":2`), one},
		{extension(`"x:b":1,"x:aa":2`), one},
		{extension(`"x:a":[1,2],"x:b":{"x:c":1,"x:d":2}`), one},
		{extension(`"x:b":1,"x:a":2`), ``},
		{extension(`"x:b":1,"x:aa":2,"x:c":3`), ``},
		{extension(`"x:a":[1,2]`), ``},
		{extension(`"#order":["x:a","x:b"],"x:a":1,"x:b":2`), ``},
		{extension(`"x:b":{"@xmlns:x":"urn:y","x:a":1,"x:b":2},"x:c":1`), one + `1:48: namespace "urn:y" .*\n`},
		{`{"e":{"@xmlns":"urn:ietf:params:xml:ns:fee-0.6","a":1,"b":2}}`, `1:2: .*; add its schema with --with fee \S*\n`},
		{`{"pw":{"@xmlns":"urn:s3cr3t","a":1,"b":2}}`, `1:2: namespace \(not shown\) has .*\n`},
		{`{"r":{"a":1,"b":2}}`, ``},
		{`{"domain:renew":{"domain:name":1,"domain:period":2}}`, ``},
		{`{"epp":{"response":{"result":{"value":{"e":{"@xmlns":"urn:x","a":1,"b":2}}}}}}`, ``},
	})
}

func TestStableWarnsOfUnknownNamespaces(t *testing.T) {
	xmlToJSON.warn(t, convert.Options{Stable: true}, []caution{
		{`<epp xmlns="EPP"><extension><a xmlns="urn:x"><b/></a><y:a xmlns:y="urn:x"/></extension></epp>`, `1:56: namespace "urn:x" has no schema.* stable shape; .*--xsd.*\n`},
		{`<a xmlns="urn:ietf:params:xml:ns:idn-1.0"/>`, `1:1: .*--with idn.*\n`},
		{`<epp xmlns="EPP"><response><result><value><a xmlns="urn:x"/></value></result></response></epp>`, ``},
		{`<epp xmlns="EPP" xmlns:x="urn:x"><unknown/></epp>`, ``},
		{`<a><b/></a>`, ``},
	})
}

func TestNamespaceIsWarnedOfOnce(t *testing.T) {
	heard := 0
	c := newConverter(t, convert.Options{Stable: true, Warn: func(*convert.Error) { heard++ }})
	both := func(uri string) {
		out, _ := c.AppendJSON(nil, fmt.Appendf(nil, `<e xmlns="%s"><a/><b/></e>`, uri))
		if _, err := c.AppendXML(nil, out); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := c.AppendJSON(nil, []byte(`<e xmlns="urn:x">`)); err == nil || heard > 0 {
		t.Fatalf("a malformed message gave %v and %d warnings", err, heard)
	}
	for _, uri := range []string{"urn:x", "urn:y", "urn:x"} {
		both(uri)
	}
	if heard != 4 {
		t.Errorf("two namespaces in two directions gave %d warnings", heard)
	}
	for i := range 1100 {
		both(fmt.Sprint("urn:", i))
	}
	if heard != 2*1024 {
		t.Errorf("%d warnings; the memory should be full at 1024 namespaces", heard)
	}

	strict := newConverter(t, convert.Options{Stable: true, Strict: true, Warn: func(*convert.Error) { t.Error("Strict warned") }})
	for range 2 {
		if _, err := strict.AppendJSON(nil, []byte(`<e xmlns="urn:x"/>`)); err == nil {
			t.Error("Strict let a known loss pass")
		}
	}
}

func TestStrayTextWarns(t *testing.T) {
	const text = `: text stands here, where the schema allows only elements.*\n`
	for _, o := range []convert.Options{{}, {Stable: true}, {Lossless: true}, {Redact: true}} {
		xmlToJSON.warn(t, o, []caution{
			{"<epp xmlns='EPP'>\n x<hello/></epp>", `2:2` + text},
			{"<epp xmlns='EPP'><command><check><check xmlns='DOMAIN'><name/>\n,<name/>\n;</check></check></command></epp>", `2:1` + text + `3:1` + text},
			{"<epp xmlns='EPP'>\n\u00a0<command>\n\u00a0\u00a0<logout/></command></epp>", `2:1: U\+00A0 \(a no-break space\) stands between elements.*\n`},
			{"<a>\n\u200b<b/></a>", `2:1: U\+200B \(a zero-width space\).*\n`},
			{"<epp xmlns='EPP'>\nC: <command>\nC:\nC:\u00a0<logout/>\nC: </command>\nC:</epp>", `2:1: the "C:" or "S:" of a transcript .* --log .*\n`},
			{"<a>\nS: <b/>\nS:</a>", `2:1: .* --log .*\n`},
			{"<a>C:<b/></a>", ``},
			{"<epp xmlns='EPP'><response><msgQ><msg>\u00a0<b/>text</msg></msgQ></response></epp>", ``},
			{"<epp xmlns='EPP'>" + strings.Repeat("x<hello/>", 11) + "</epp>", `(1:\d+` + text + `){10}`},
		})
	}
}

func TestRepair(t *testing.T) {
	o := convert.Options{Repair: true}
	xmlToJSON.check(t, o, []conversion{
		{"text and attributes", "<a b='\x01&#2;'>\f\uffff&#xD800;<![CDATA[\x00&#3;]]><!--\x04--></a>\x00", `{"a":{"@b":"��","#text":"����&#3;"}}`},
	})
	jsonToXML.check(t, o, []conversion{
		{"values", "{\"a\":{\"@b\":\"\\f\x01\",\"#text\":\"\\u0000\uffff\\ud800\\u0041\\\\f\\ud83d\\ude00\"}}", `<a b="��">���A\f😀</a>`},
	})
	xmlToJSON.warn(t, o, []caution{
		{"<a>1\f2\x01</a>", `1:5: character U\+000C, .* U\+FFFD \(the first of 2\)\n`},
		{"<pw>1\f2</pw>", `1:6: character \(not shown\), .*FFFD\n`},
		{"<a>\ufffd</a>", ``},
	})
	jsonToXML.warn(t, o, []caution{{`{"a":"1\b"}`, `1:8: character U\+0008.*\n`}, {`{"pw":"1\b"}`, `1:9: character \(not shown\).*\n`}})
	xmlToJSON.refuse(t, o, []refusal{
		{"<a\f/>", "1:3", "U+000C", "$"},
		{"<a>\f\xff</a>", "1:5", "UTF-8", "$.a"},
		{"<a>\f&</a>", "1:5", "&amp;", "$.a"},
	})
	jsonToXML.refuse(t, o, []refusal{{`{"a\f":"\f"}`, "1:2", "no XML element name", `$['a\u000c']`}, {`{"a":"\f`, "1:8", "ends before", "$.a"}})

	o.Validate = true
	toXML(t, o, toJSON(t, o, expand("<epp xmlns='EPP'><command><logout/><clTRID>a\fb</clTRID></command></epp>")))
	toXML(t, o, `{"epp":{"command":{"logout":null,"clTRID":"a\fb"}}}`)
}

func TestKeepOrder(t *testing.T) {
	xmlToJSON.check(t, convert.Options{KeepOrder: true}, expandAll([]conversion{
		{"only without a schema", `<epp xmlns="EPP"><command><extension><e xmlns="urn:x"><z><y/><y/></z><a/></e></extension><clTRID/></command></epp>`,
			`{"epp":{"@xmlns":"EPP","command":{"extension":{"e":{"@xmlns":"urn:x","z":{"y":[null,null]},"a":null,"#order":["z","a"]}},"clTRID":null}}}`},
	}))
	xmlToJSON.warn(t, convert.Options{KeepOrder: true}, []caution{{`<a><x/><y/><x/></a>`, ``}})
}

func TestKeepOrderSurvivesSorting(t *testing.T) {
	needed := 0
	for _, m := range testenv.Corpus(t) {
		want := foreignOrders(t, string(m.XML))
		for _, o := range []convert.Options{{}, {KeepOrder: true}, {KeepOrder: true, Stable: true, Numbers: true}} {
			sorted, _ := json.Marshal(value(t, toJSON(t, o, string(m.XML))))
			back, err := newConverter(t, convert.Options{Strict: true}).AppendXML(nil, sorted)
			switch {
			case !o.KeepOrder && err != nil:
				needed++
			case err != nil:
				t.Errorf("%s: %v", m.Name, err)
			case !slices.Equal(foreignOrders(t, string(back)), want):
				t.Errorf("%s with %+v came back in another order, without a warning:\n%s", m.Name, o, back)
			}
		}
	}
	if needed < 30 {
		t.Errorf("only %d messages need KeepOrder", needed)
	}
}

// foreignOrders lists the children of each element whose namespace is not built in, as encoding/xml reads them.
func foreignOrders(t *testing.T, document string) (orders []string) {
	type element struct {
		XMLName  xml.Name
		Children []element `xml:",any"`
	}
	var root element
	if err := xml.Unmarshal([]byte(document), &root); err != nil {
		t.Fatal(err)
	}
	var walk func(element)
	walk = func(e element) {
		order := e.XMLName.Local + ":"
		for _, child := range e.Children {
			order += " " + child.XMLName.Local
			walk(child)
		}
		if uri := e.XMLName.Space; strings.Contains(uri, ":") && (*grammar.Grammar)(schema.EPP()).Namespace([]byte(uri)) == nil {
			orders = append(orders, order)
		}
	}
	walk(root)
	slices.Sort(orders)
	return orders
}
