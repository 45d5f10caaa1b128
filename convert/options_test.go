package convert_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/schema"
)

// expand lets a test write namespaces briefly.
var expand = strings.NewReplacer("EPP", eppNS, "DOMAIN", domainNS, "XSI", xsiNS).Replace

func expandAll(cases []conversion) []conversion {
	for i, c := range cases {
		cases[i].in, cases[i].want = expand(c.in), expand(c.want)
	}
	return cases
}

func TestStable(t *testing.T) {
	xmlToJSON.check(t, convert.Options{Stable: true}, expandAll([]conversion{
		{"prefixes", `<e:epp xmlns:e="EPP" xmlns:d="DOMAIN" xmlns:u="urn:unused"><e:command><e:check><d:check><d:name> a  b </d:name></d:check></e:check></e:command></e:epp>`,
			`{"epp":{"@xmlns":"EPP","command":{"check":{"domain:check":{"@xmlns:domain":"DOMAIN","domain:name":["a b"]}}}}}`},
		{"location hints", `<epp xmlns="EPP" xmlns:i="XSI" i:schemaLocation="a b"><hello/></epp>`, `{"epp":{"@xmlns":"EPP","hello":null}}`},
		{"objects and mixed text", "<epp xmlns='EPP'><response><result code=' 1000 '><msg>\n a\tb\n</msg></result><msgQ><msg>c</msg></msgQ><resData> </resData></response></epp>",
			`{"epp":{"@xmlns":"EPP","response":{"result":[{"@code":"1000","msg":{"#text":"a b"}}],"msgQ":{"msg":{"#text":["c"]}},"resData":null}}}`},
		{"unknown namespace", `<epp xmlns="EPP" xmlns:x="urn:x"><extension><x:a xmlns:y="urn:y" y:b=" 1 "><x:c> 2 </x:c></x:a></extension></epp>`,
			`{"epp":{"@xmlns":"EPP","extension":{"x:a":{"@xmlns:x":"urn:x","@xmlns:y":"urn:y","@y:b":" 1 ","x:c":" 2 "}}}}`},
		{"usual prefix taken", `<domain:a xmlns:domain="urn:x" xmlns:d="DOMAIN" d:b="1"><d:c><domain:e/></d:c></domain:a>`,
			`{"domain:a":{"@xmlns:domain":"urn:x","@xmlns:ns1":"DOMAIN","@ns1:b":"1","domain:c":{"@xmlns:domain":"DOMAIN","domain:e":{"@xmlns:domain":"urn:x"}}}}`},
		{"no namespace under a prefixed root", `<e:epp xmlns:e="EPP"><e:hello><a/></e:hello></e:epp>`, `{"epp":{"@xmlns":"EPP","hello":{"a":{"@xmlns":""}}}}`},
		{"xsi:type", `<a xmlns:i="XSI" xmlns:d="DOMAIN" i:type="d:mNameType"><d:name>b</d:name></a>`,
			`{"a":{"@xmlns:xsi":"XSI","@xmlns:domain":"DOMAIN","@xsi:type":"domain:mNameType","domain:name":["b"]}}`},
		{"undeclared prefix", `<epp:poll op="ack"/>`, `{"epp:poll":{"@op":"ack"}}`},
	}))
	xmlToJSON.refuse(t, convert.Options{Stable: true}, []refusal{
		{expand(`<a xmlns:d="DOMAIN" xmlns:e="DOMAIN" d:b="1" e:b="2"/>`), "1:1", "same namespace and name", "$.a"},
		{`<d:a xmlns:d=""/>`, "1:6", "empty namespace", "$['d:a']['@xmlns:d']"},
	})
}

func TestNumbers(t *testing.T) {
	xmlToJSON.check(t, convert.Options{Numbers: true}, expandAll([]conversion{
		{"integers", "<a n='1'><b>0</b><b>-7</b><b>\n999999999999999\n</b><b c=''>1</b></a>", `{"a":{"@n":"1","b":[0,-7,999999999999999,{"@c":"","#text":1}]}}`},
		{"others", "<a><b>-0</b><b>+1</b><b>01</b><b>1.0</b><b> 1</b><b>-</b><b>1000000000000000</b></a>", `{"a":{"b":["-0","+1","01","1.0"," 1","-","1000000000000000"]}}`},
		{"by type", `<renew xmlns="DOMAIN"><name>1</name><period unit="y">2</period></renew>`, `{"renew":{"@xmlns":"DOMAIN","name":"1","period":{"@unit":"y","#text":2}}}`},
	}))
}

func TestLossless(t *testing.T) {
	cases := expandAll([]conversion{
		{"plain where that is enough", `<a>x<b>1</b><b/><c/>y</a>`, `{"a":{"b":["1",null],"c":null,"#text":["x","y"]}}`},
		{"text is not trimmed", `<a> x <b>&#10; 1&#10;</b></a>`, `{"a":{"b":"\n 1\n","#text":" x "}}`},
		{"interleaved", `<a><x/><y/><x/></a>`, `{"a":{"x":[null,null],"y":null,"#order":["x","y","x"]}}`},
		{"text after", `<a><x/>t</a>`, `{"a":{"x":null,"#text":"t","#order":["x","#text"]}}`},
		{"against the schema", `<renew xmlns="DOMAIN"><period/><name/></renew>`, `{"renew":{"@xmlns":"DOMAIN","period":null,"name":null,"#order":["period","name"]}}`},
		{"signed mark", `<signedMark> <a>&#9;<b/></a>&#13;</signedMark>`, `{"signedMark":{"a":{"b":null,"#text":"\t"},"#text":[" ","\r"]}}`},
	})
	xmlToJSON.check(t, convert.Options{Lossless: true}, cases)
	for _, c := range cases {
		if back, want := toXML(t, convert.Options{}, c.want), declaration+strings.ReplaceAll(c.in, "&#9;", "\t"); back != want {
			t.Errorf("%s came back as %s", want, back)
		}
	}
	xmlToJSON.check(t, convert.Options{Lossless: true}, []conversion{
		{"layout between children goes", "<a>\n <b/> </a>", `{"a":{"b":null}}`},
		{"epp in no namespace", `<epp/>`, `{"epp":{"@xmlns":""}}`},
	})
	xmlToJSON.check(t, convert.Options{Lossless: true, Stable: true}, expandAll([]conversion{
		{"stable too", `<d:check xmlns:d="DOMAIN"><d:name> a </d:name><signedMark><d:b/></signedMark></d:check>`,
			`{"domain:check":{"@xmlns:domain":"DOMAIN","domain:name":[" a "],"signedMark":{"d:b":{"@xmlns:d":"DOMAIN"}}}}`},
	}))
}

func TestRedact(t *testing.T) {
	xmlToJSON.check(t, convert.Options{Redact: true, Numbers: true}, []conversion{
		{"to JSON", "<a><x:pw r='1'>12</x:pw><newPW/><authInfo>\n<ext>s<k>s</k></ext></authInfo><apw>3</apw></a>",
			`{"a":{"x:pw":{"@r":"1","#text":"REDACTED"},"newPW":null,"authInfo":{"ext":{"k":"REDACTED","#text":"REDACTED"}},"apw":3}}`},
	})
	jsonToXML.check(t, convert.Options{Redact: true}, []conversion{
		{"to XML", `{"a":{"pw":[" ",null],"authInfo":{"ext":{"@r":1,"#text":2}},"apw":3}}`,
			`<a><pw>REDACTED</pw><pw/><authInfo><ext r="1">REDACTED</ext></authInfo><apw>3</apw></a>`},
	})
}

func TestPretty(t *testing.T) {
	o := convert.Options{Pretty: true}
	xmlToJSON.check(t, o, []conversion{{"JSON", "<a><b>&lt;</b></a>", "{\n  \"a\": {\n    \"b\": \"<\"\n  }\n}"}})
	jsonToXML.check(t, o, []conversion{
		{"XML", `{"a":{"b":{"c":" 1 ","e":[]},"d":{"e":[]}}}`, "\n<a>\n  <b>\n    <c> 1 </c>\n  </b>\n  <d/>\n</a>"},
		{"not beside text", `{"a":{"#text":"t","b":{"c":1}}}`, "\n<a>t<b><c>1</c></b></a>"},
		{"not in a signed mark", `{"signedMark":{"b":{"c":1}}}`, "\n<signedMark><b><c>1</c></b></signedMark>"},
		{"not against xml:space", `{"a":{"@xml:space":"preserve","b":1}}`, "\n<a xml:space=\"preserve\"><b>1</b></a>"},
	})
}

func TestValidate(t *testing.T) {
	strict, lax := convert.Options{Validate: true}, convert.Options{Validate: true, Lax: true}
	extension := expand(`<epp xmlns="EPP"><extension><x xmlns="urn:x"/></extension></epp>`)
	xmlToJSON.refuse(t, strict, []refusal{{extension, "1:56", "urn:x", "$.epp.extension.x"}})
	jsonToXML.refuse(t, strict, []refusal{{`{"epp":{"command":{"clTRID":"x","logout":null}}}`, "1:20", "clTRID", "$.epp.command.clTRID"}})
	toXML(t, lax, toJSON(t, lax, extension))

	_, err := newConverter(t, strict).AppendJSON(nil, []byte(extension))
	if all, ok := errors.AsType[schema.Errors](err); !ok || all[0].Code != 2103 {
		t.Errorf("got %#v, want schema.Errors with 2103", err)
	}

	// What is validated is the message itself: decoded once, and not yet redacted.
	strict.Encoding, strict.Redact = "latin1", true
	toJSON(t, strict, expand("<?xml version='1.0' encoding='latin1'?><epp xmlns='EPP'><command><logout/><clTRID>"+strings.Repeat("\xe9", 64)+"</clTRID></command></epp>"))
}

func TestNewChecksOptions(t *testing.T) {
	for _, o := range []convert.Options{{MaxSize: -1}, {Encoding: "klingon"}, {Encoding: "iso-2022-kr"}} {
		if _, err := convert.New(o); err == nil {
			t.Errorf("New(%+v) succeeded", o)
		}
	}
}
