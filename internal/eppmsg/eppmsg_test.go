package eppmsg

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func parse(t *testing.T, xml string) *Message {
	t.Helper()
	m, f := Parse([]byte(xml))
	if f != nil {
		t.Fatal(f.Message)
	}
	return m
}

func TestOnlyTheOuterResponseCounts(t *testing.T) {
	m := parse(t, `<e:epp xmlns:e="urn:ietf:params:xml:ns:epp-1.0"><e:response>
		<result xmlns="urn:other" code="2400"/><e:result code=" 1301 "><e:value><undeclared:x/></e:value></e:result>
		<e:resData><d:panData xmlns:d="urn:d"><d:paTRID><e:clTRID>old</e:clTRID><e:svTRID>old</e:svTRID></d:paTRID></d:panData></e:resData>
		<e:trID><e:clTRID> new
		 id </e:clTRID><e:svTRID>a&amp;b</e:svTRID></e:trID></e:response></e:epp>`)
	if m.Code() != 1301 || m.ClTRID() != "new id" || m.SvTRID() != "a&b" || m.Data().Space != "urn:d" {
		t.Errorf("got %d, %q, %q, %q", m.Code(), m.ClTRID(), m.SvTRID(), m.Data().Space)
	}
}

func TestOtherDocumentsSayNothing(t *testing.T) {
	for _, xml := range []string{`<html><response><result code="1000"/></response></html>`, `<epp/>`, `<epp><response><result code="42"/></response></epp>`} {
		m := parse(t, xml)
		if _, greeting := m.Services(); greeting || m.Code() != 0 || m.ClTRID() != "" || m.Verb() != nil || m.Data() != nil {
			t.Errorf("found something in %s", xml)
		}
	}
	if _, f := Parse([]byte(`<epp>`)); f == nil {
		t.Error("took a document that is cut short")
	}
}

func TestClTRIDOfAProtocolExtension(t *testing.T) {
	for inner, want := range map[string]string{
		`<command><undelete>a.example</undelete><clTRID> ABC-1 </clTRID></command>`:     "ABC-1",
		`<ext><command><undelete><a/></undelete><clTRID>ABC-1</clTRID></command></ext>`: "ABC-1",
		`<command><undelete>a.example</undelete></command>`:                             "",
		``: "",
	} {
		if got := parse(t, `<epp><extension>`+inner+`</extension></epp>`).ClTRID(); got != want {
			t.Errorf("%s: got %q, want %q", inner, got, want)
		}
	}
}

func TestServices(t *testing.T) {
	got, ok := parse(t, `<epp><greeting><svcMenu><lang>en</lang><lang>nl</lang><objURI> a </objURI>
		<svcExtension><extURI>b</extURI><extURI/></svcExtension></svcMenu></greeting></epp>`).Services()
	if diff := cmp.Diff(Services{[]string{"en", "nl"}, []string{"a"}, []string{"b"}}, got); !ok || diff != "" {
		t.Error(ok, diff)
	}
}

func TestOffsets(t *testing.T) {
	m := parse(t, `<?xml version="1.0" encoding="ISO-8859-1"?><a>`+"\xe9"+`<b>x</b >y</a>`)
	b := m.Root.First()
	if got := string(m.XML[b.Start:b.Close]) + "|" + string(m.XML[b.Close:b.End]); got != "<b>x|</b >" || m.Root.Text != "éy" {
		t.Errorf("got %q in %q", got, m.Root.Text)
	}
}

func TestEqual(t *testing.T) {
	a := parse(t, `<a xmlns="u"><b x="1" y="2">t</b></a>`).Root
	for xml, want := range map[string]bool{
		`<p:a xmlns:p="u" xsi:schemaLocation="u u.xsd"> <p:b y="2" x="1">t</p:b> </p:a>`: true,

		`<a xmlns="v"><b x="1" y="2">t</b></a>`:     false,
		`<a xmlns="u"><b x="1">t</b></a>`:           false,
		`<a xmlns="u"><b x="1" y="2">t </b></a>`:    false,
		`<a xmlns="u"><b x="1" y="2">t</b><c/></a>`: false,
		`<a xmlns="u">z<b x="1" y="2">t</b></a>`:    false,
	} {
		if got := a.Equal(parse(t, xml).Root); got != want {
			t.Errorf("%s: got %v", xml, got)
		}
	}
}

func TestManyElementsKeepTheirPlaces(t *testing.T) {
	var xml strings.Builder
	for i := range 3 * maxBatch {
		fmt.Fprintf(&xml, `<b n = '%d' xmlns="u">x<c>%[1]d</c>y<d/>z</b>`, i)
	}
	first := parse(t, "<a>"+xml.String()+"</a>")
	parse(t, `<a>reuses<b n="the">parser</b></a>`)
	if n := len(first.Root.Children); n != 3*maxBatch {
		t.Fatalf("%d children", n)
	}
	for i, b := range first.Root.Children {
		if want := strconv.Itoa(i); b.Attr("n") != want || b.Child("c").Text != want || b.Text != "xyz" || len(b.Children) != 2 || b.Space != "u" {
			t.Fatalf("child %d is %+v", i, b)
		}
	}
}

func TestReparse(t *testing.T) {
	m := parse(t, `<a/>`)
	same, _ := m.Reparse([]byte(`<a/>`))
	copy(m.XML, `<b/>`)
	other, _ := m.Reparse(m.XML)
	if same != m || other.Root.Local != "b" {
		t.Errorf("got %+v and %+v", same.Root, other.Root)
	}
}

func TestRenameChangesOnlyDeclarations(t *testing.T) {
	got := Rename([]byte(`<a xmlns = 'u' b="u"><!-- xmlns="u" --><p:c xmlns:p="&#117;" xmlns:q="uu">u</p:c></a>`), "u", `v&'`)
	if want := `<a xmlns = 'v&amp;&apos;' b="u"><!-- xmlns="u" --><p:c xmlns:p="v&amp;&apos;" xmlns:q="uu">u</p:c></a>`; string(got) != want {
		t.Errorf("got %s", got)
	}
}
