package convert_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/schema"
)

func TestJSONToXML(t *testing.T) {
	const domain = ` xmlns:domain="` + domainNS + `"`
	jsonToXML.check(t, convert.Options{}, []conversion{
		{"literals as typed", `{"a":{"@b":-0.10E+3,"c":[false,1e400]}}`, `<a b="-0.10E+3"><c>false</c><c>1e400</c></a>`},
		{"empty forms", `{"a":{"b":[null,"",{},{"#text":null},{"#text":[]}],"c":[]}}`, `<a><b/><b/><b/><b/><b/></a>`},
		{"root in an array", ` {"a" : [ "1" ] } `, `<a>1</a>`},
		{"escapes", `{"\u0061":{"@b":"\t\"'","#text":"\t\"\/\\\u2028é"}}`, "<a b=\"&#9;&quot;'\">\t\"/\\&#8232;é</a>"},
		{"more segments than gaps", `{"a":{"#text":[1,2,3,4],"b":null}}`, `<a>1<b/>234</a>`},
		{"fewer segments than gaps", `{"a":{"#text":[1,2,3],"b":[null,null,null]}}`, `<a>1<b/>2<b/><b/>3</a>`},
		{"listed order", `{"a":{"x":[1,2],"y":3,"#text":"t","#order":["x","y","#text","x"]}}`, `<a><x>1</x><y>3</y>t<x>2</x></a>`},
		{"root epp", `{"epp":{"epp":null}}`, `<epp xmlns="` + eppNS + `"><epp/></epp>`},
		{"root epp in no namespace", `{"epp":{"@xmlns":""}}`, `<epp xmlns=""/>`},
		{"known prefix", `{"a":{"domain:b":{"domain:c":1},"domain:d":2}}`,
			`<a><domain:b` + domain + `><domain:c>1</domain:c></domain:b><domain:d` + domain + `>2</domain:d></a>`},
		{"own declaration wins", `{"domain:a":{"@xml:lang":"nl","@xmlns:domain":"urn:x"}}`, `<domain:a xml:lang="nl" xmlns:domain="urn:x"/>`},
		{"prefixes of xsi:type", `{"a":{"@xsi:type":"domain:sNameType"}}`, `<a xsi:type="domain:sNameType" xmlns:xsi="` + xsiNS + `"` + domain + `/>`},
		{"schema order", `{"domain:renew":{"domain:period":1,"domain:curExpDate":2,"domain:name":3}}`,
			`<domain:renew` + domain + `><domain:name>3</domain:name><domain:curExpDate>2</domain:curExpDate><domain:period>1</domain:period></domain:renew>`},
		{"unknown child follows its key", `{"epp":{"command":{"u":1,"clTRID":2,"v":3,"logout":null,"w":4}}}`,
			`<epp xmlns="` + eppNS + `"><command><u>1</u><logout/><w>4</w><clTRID>2</clTRID><v>3</v></command></epp>`},
		{"nothing moves under a skip wildcard", `{"epp":{"response":{"result":{"value":{"domain:renew":{"domain:period":1,"domain:name":2}}}}}}`,
			`<epp xmlns="` + eppNS + `"><response><result><value><domain:renew` + domain + `><domain:period>1</domain:period><domain:name>2</domain:name></domain:renew></value></result></response></epp>`},
	})
}

// loadModel returns a schema whose element r has the given content model. Its children may hold anything.
func loadModel(t *testing.T, model string) *schema.Set {
	t.Helper()
	xsd := `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType>` +
		strings.NewReplacer("*", ` minOccurs="0" maxOccurs="unbounded"`, "?", ` minOccurs="0"`, "[", `<element name="`, "]", `"`, ";", "/>").Replace(model) +
		`</complexType></element></schema>`
	set, err := schema.LoadFS(fstest.MapFS{"r.xsd": {Data: []byte(xsd)}}, "r.xsd")
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func TestOrderInAwkwardModels(t *testing.T) {
	many := `[` + strings.Repeat("null,", 2999) + `null]`
	for _, c := range []struct{ name, model, in, want string }{
		{"repeated sequence", `<sequence*>[a];[b];</sequence>`, `"b":[1,2],"a":[3,4]`, "<a>3</a><b>1</b><a>4</a><b>2</b>"},
		{"one name twice", `<sequence>[a];[b];[a];</sequence>`, `"a":[1,2],"b":3`, "<a>1</a><b>3</b><a>2</a>"},
		{"all keeps key order", `<all>[a];[b];[c];</all>`, `"c":1,"a":2,"b":3`, "<c>1</c><a>2</a><b>3</b>"},
		{"repeated choice keeps key order", `<sequence>[z];<choice*>[a];[b];</choice></sequence>`, `"b":1,"a":2,"z":3`, "<z>3</z><b>1</b><a>2</a>"},
		{"stranger in a repeated sequence", `<sequence*>[a];[b];</sequence>`, `"b":1,"u":2,"a":3`, "<a>3</a><b>1</b><u>2</u>"},
		{"no valid order", `<sequence>[z];<sequence*>[a];[b];</sequence></sequence>`, `"b":[1,2],"a":3,"z":4`, "<z>4</z><b>1</b><b>2</b><a>3</a>"},
		{"long and early", `<sequence>[a];[b]*;<choice*>[a];[c];</choice></sequence>`, `"c":` + many + `,"b":1,"a":` + many, "<a/><b>1</b>" + strings.Repeat("<c/>", 3000) + strings.Repeat("<a/>", 2999)},
		{"long and greedy", `<sequence*>[a];[b]?;</sequence>`, `"a":` + many + `,"b":` + many, strings.Repeat("<a/><b/>", 3000)},
	} {
		jsonToXML.check(t, convert.Options{Schema: loadModel(t, c.model)}, []conversion{{c.name, `{"r":{` + c.in + `}}`, "<r>" + c.want + "</r>"}})
	}
}

func TestRefusedJSON(t *testing.T) {
	jsonToXML.refuse(t, convert.Options{}, []refusal{
		{``, "1:1", "empty", "$"},
		{`<a/>`, "1:1", "looks like XML", "$"},
		{`{}`, "1:1", "no root", "$"},
		{`["a"]`, "1:1", "no root", "$"},
		{`{"a":[]}`, "1:2", "no root", "$.a"},
		{`{"a":[1,2]}`, "1:9", "several root", "$.a[1]"},
		{`{"a":1,"b":2}`, "1:8", "several root", "$.b"},
		{`{"a":1} {}`, "1:9", "after the end", "$.a"},
		{`{"a":{"b":"x`, "1:13", "ends before", "$.a.b"},
		{`{"a":01}`, "1:6", "as a string", "$.a"},
		{`{"a":1.}`, "1:8", "digit", "$.a"},
		{`{"a":+1}`, "1:6", "JSON value", "$.a"},
		{`{"a":[1,]}`, "1:9", "JSON value", "$.a[1]"},
		{`{'a':1}`, "1:2", "double quotes", "$"},
		{"{\"a\":\"\n\"}", "1:7", `\n`, "$.a"},
		{`{"a":"\x"}`, "1:8", "escape", "$.a"},
		{"{\"a\":\"\xff\"}", "1:7", "--encoding", "$.a"},
		{`{"a":"\udc00\ud800"}`, "1:7", "surrogate", "$.a"},
		{`{"a":"\ufffe"}`, "1:2", "U+FFFE", "$.a"},
		{`{"a":{"b":1,"\u0062":2}}`, "1:13", `"b" appears twice`, "$.a.b"},
		{`{"domain:renew":{"domain:name":"a","domain:name":"b"}}`, "1:36", "appears twice", "$['domain:renew']['domain:name']"},
		{`{"ds:Reference":{"p:a":{"@xmlns:p":"u"},"p:a":{"@xmlns:p":"v"}}}`, "1:41", "appears twice", "$['ds:Reference']['p:a']"},
		{`{"a":{"b":[1,[2]]}}`, "1:14", "array inside an array", "$.a.b[1]"},
		{`{"@a":1}`, "1:2", "no XML element name", "$['@a']"},
		{`{"a":{"":1}}`, "1:7", "no XML element name", "$.a['']"},
		{`{"a":{"b\n'":[]}}`, "1:7", `"b\n'" is no XML`, `$.a['b\u000a\'']`},
		{`{"a":{"b:c:d":1}}`, "1:7", "no XML element name", "$.a['b:c:d']"},
		{`{"a":{"@":1}}`, "1:7", "no XML attribute name", "$.a['@']"},
		{`{"a":{"@b":null}}`, "1:7", "must be a string", "$.a['@b']"},
		{`{"a":{"@b":["1"]}}`, "1:7", "must be a string", "$.a['@b']"},
		{`{"a":{"#text":{}}}`, "1:7", "#text must be", "$.a['#text']"},
		{`{"a":{"@z:b":1}}`, "1:7", "@xmlns:z", "$.a['@z:b']"},
		{`{"a":{"xmlns:z":"u"}}`, "1:7", `put "@" in front`, "$.a['xmlns:z']"},
		{`{"a":{"@xmlns:z":""}}`, "1:7", "empty namespace", "$.a['@xmlns:z']"},
		{`{"a":{"@xmlns:y":"u","@xmlns:z":"u","@y:b":1,"@z:b":2}}`, "1:46", "different prefix", "$.a['@z:b']"},
		{`{"a":{"b":[1,2],"#order":["b"]}}`, "1:17", "#order must", "$.a['#order']"},
		{`{"a":{"b":1,"#order":["b","c"]}}`, "1:27", "#order must", "$.a['#order'][1]"},
		{`{"a":{"b":1,"#text":"t","#order":["b"]}}`, "1:25", "#order must", "$.a['#order']"},
	})
}
