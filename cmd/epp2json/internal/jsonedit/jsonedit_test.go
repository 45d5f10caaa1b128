package jsonedit

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestGet(t *testing.T) {
	const message = `{"r":{"@group":"g","d:n":{"@k":"1","#text":"x"},"plain":"{\"a\":1}","v1.2":{"b.c":"dotted"},"none":null,
		"x:t":{"@xmlns:x":"urn:x","#text":"t"},
		"s":[{"@s":"ok","#text":"a"},{"@s":"hold"},"bare"]}}`
	for path, want := range map[string]string{
		"r.@group":                 `"g"`,
		"r.d:n.@group":             "",
		"r.d:n.@this":              "",
		"r.d:n.#text":              `"x"`,
		`r.d:n.\#text`:             `"x"`,
		"r.plain.a":                "",
		"r.plain.*":                "",
		"r.plain.#text":            `"{\"a\":1}"`,
		"r.none":                   "null",
		"r.none.#text":             "",
		"r.v1.2.b.c":               `"dotted"`,
		`r.v1\.2.b\.c`:             `"dotted"`,
		"r.s.1.@s":                 `"hold"`,
		"r.s.-1":                   `"bare"`,
		"r.s.3":                    "",
		"r.s.#":                    "3",
		"r.s.#.@s":                 `["ok","hold"]`,
		"r.s.@s":                   `["ok","hold"]`,
		"r.s.#.#text":              `["a","bare"]`,
		"r.d:n.0.@k":               `"1"`,
		"r.d:n.#":                  "1",
		"r.d:n.#.@k":               `["1"]`,
		`r.s.#(@s=="ok").#text`:    `"a"`,
		`r.s.#(@s%"*o*")#.@s`:      `["ok","hold"]`,
		`r.s.#(#text=="a.@b")`:     "",
		`r.d:n.#(#text=="x").@k`:   `"1"`,
		"r.d:n.*@k":                `"1"`,
		"r.*:n.@k":                 `"1"`,
		`r.d:n.{"k":@k,"t":#text}`: `{"k":"1","t":"x"}`,
		`r.d:n.{@k,#text}`:         `{"@k":"1","#text":"x"}`,
		`r.{d:n.@k,none,missing,"a,b":s.#|@this}`: `{"@k":"1","none":null,"a,b":3}`,
		`r.{d:n}`:                           `{"d:n":{"@k":"1","#text":"x"}}`,
		`r.[d:n.#text,!"a,b"]`:              `["x","a,b"]`,
		`r.s.#.{@s}`:                        `[{"@s":"ok"},{"@s":"hold"},{}]`,
		`r.d:n|@keys.@reverse`:              `["#text","@k"]`,
		`r.s.#.[@s]|@flatten:{"deep":true}`: `["ok","hold"]`,
		`r|[{@group,"b":!"\\@"}]`:           `[{"@group":"g","b":"\\@"}]`,
		"@keys":                             `["r"]`,
		"@this.r.@group":                    `"g"`,
		"r.d:n|@keys":                       `["@k","#text"]`,
		"r.s.#.@s|@reverse|0":               `"hold"`,
		"$.r['d:n']['@k']":                  `"1"`,
		`$['r']['v1.2']['b\u002ec']`:        `"dotted"`,
		"$.r.s[1]['@s']":                    `"hold"`,
		"$.r['x:t']":                        `"t"`,
		"$.r['d:n']":                        `{"@k":"1","#text":"x"}`,
		"r.x:t":                             `{"@xmlns:x":"urn:x","#text":"t"}`,
		"$.r.plain[0]":                      `"{\"a\":1}"`,
		"$.r.s[*]['@s']":                    `["ok","hold"]`,
		`.r."d:n"."@k"`:                     `"1"`,
		`.r."v1.2".["b.c"]`:                 `"dotted"`,
		".r.s[-1]":                          `"bare"`,
		".r|.s[-1]":                         `"bare"`,
		".r.none[]":                         `[null]`,
		"r.s[2]":                            `"bare"`,
		"r.s.[2]":                           `["bare"]`,
		".|@keys":                           `["r"]`,
		`r.{"a b":none}|a b`:                "null",
		"r.d:n|@k":                          `"1"`,
	} {
		p, err := ParsePath(path)
		if got := p.Get(message).Raw; err != nil || got != want {
			t.Errorf("%s gives %s, %v; want %s", path, got, err, want)
		}
	}
}

func TestConditions(t *testing.T) {
	const message = `{"r":[
		{"@id":"a","fee":"9.50","s":{"@s":"ok"},"n":"O'Brien & Sons"},
		{"@id":"b","fee":{"@lang":"en","#text":"100.00"},"s":[{"@s":"hold"},{"@s":"ok"}],"n":null,"on":"1","d":"2027-03-01"},
		{"@id":"c","fee":["free",50],"n":"9007199254740993"}]}`
	for condition, want := range map[string]string{
		`fee>50`: "b", `fee >= 50`: "bc", `fee<1e1`: "a", `fee<=9.5`: "a", `fee==100`: "b", `fee!=100`: "ac", `fee>-1`: "abc",
		`fee=="100"`: "", `fee>"50"`: "ac", `fee=free`: "c", `fee.#text=="9.50"`: "a", `fee.0==9.5`: "a",
		`n==9007199254740992`: "", `n>9007199254740992`: "c",
		`s.@s=="ok"`: "ab", `s.@s=='hold'`: "b", `s.#(@s=="ok")`: "ab", `s.#(@s=="hold")#`: "b", `s.#==1`: "a", `s`: "ab",
		`n==""`: "b", `n==null`: "b", `n==O'Brien & Sons`: "a", `n%"*&*"`: "a", `n!%"O*"`: "bc", `n=="a && b"`: "", `n=='a)'`: "",
		`d>2027`: "b", `d<2027`: "", `d<2027-04`: "b", `on==~true`: "b", `on!=~*`: "ac",
	} {
		p, err := ParsePath("r.#(" + condition + ")#.@id")
		got := ""
		for _, id := range p.Get(message).Array() {
			got += id.Str
		}
		if err != nil || got != want {
			t.Errorf("%s selects %q, %v; want %q", condition, got, err, want)
		}
	}
}

func TestPathThatCannotMatchIsRefused(t *testing.T) {
	for path, want := range map[string]string{
		`r.#(a=="1" && b=="2")#`: "&&", `r.#(a==1||b==2)`: "||", `r.#(a && b)`: "&&", `r.#(a==1 and b==2)`: "one comparison",
		`r.#(a=="1" or b)`: "one comparison", `r.#(a=="1"x)`: "follows the string", `r.#(a=~"x")`: "~true", `r.#(a===1)`: "operators are",
		`r.#(a<>1)`: "operators are", `r.#(!a)`: "operators are", `r.#(a==)`: "nothing to compare", `r.#()`: "empty", `r.#(a)x`: "follows the condition",
		`r.#(a==“x”)`: "curly", `r.#(a b==1)`: "no XML name",
		"epp/command": "--xpath", "//a": "--xpath", "$..a": "--xpath", "r.a b": "no XML name", "r | length": "no XML name", "r.#txt": "no XML name",
		"r.{a b}": "no XML name", "r.a*/b": "--xpath", "9a": "no XML name", "r.a.-2": "-1", "r.a[-2]": "-1", "@code": "root element",
		"r.#text.a": "has no keys", `r.a[@s="ok"]`: "#(", "$.r[?(@.a)]": "#(", "r.a[0:2]": "#(", "r.a[0]b": "follows",
	} {
		if _, err := ParsePath(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", path, err, want)
		}
	}
	if _, err := ParseDelete("r/a", false); err == nil {
		t.Error("--delete takes a key that no XML has")
	}
}

func TestEdit(t *testing.T) {
	for _, c := range []struct{ in, edit, want string }{
		{`null`, "r.@k=007", `{"@k":"007"}`},
		{`null`, `r.a.b= <"é">=`, `{"a":{"b":" <\"é\">="}}`},
		{`{"n":1.50,"d:x":"\u00e9"}`, "r.d:y=true", `{"n":1.50,"d:x":"\u00e9","d:y":"true"}`},
		{`{"\u0061":"1"}`, "r.a=2", `{"\u0061":"2"}`},
		{`{"a":"text"}`, "r.a.@k=1", `{"a":{"#text":"text","@k":"1"}}`},
		{`{"a":"text"}`, "r.a.#text=new", `{"a":"new"}`},
		{`{"a":{"@unit":"y","#text":"1"}}`, "r.a=2", `{"a":{"@unit":"y","#text":"2"}}`},
		{`{"a":{"#text":["x","y"],"b":null}}`, "r.a.#text=z", `{"a":{"#text":"z","b":null}}`},
		{`{"a":{"b":"1"}}`, "r.a=2", "error: has child elements"},
		{`{"a.b":"1"}`, "r.a.b=2", `{"a.b":"2"}`},
		{`null`, `r.a\.b=2`, `{"a.b":"2"}`},
		{`{"a":"1","a":"2"}`, "r.a=3", "error: occurs twice"},

		{`{"a":["1","2"]}`, "r.a.1=x", `{"a":["1","x"]}`},
		{`{"a":["1","2"]}`, "r.a.2=x", `{"a":["1","2","x"]}`},
		{`{"a":["1","2"]}`, "r.a.3=x", "error: the next index is 2"},
		{`{"a":["1","2"]}`, "r.a=x", "error: there are 2 of a"},
		{`{"a":["1","2"]}`, "r.a.@k=x", "error: there are 2 of a"},
		{`{"a":["1",null]}`, "r.a.#.@k=x", `{"a":[{"#text":"1","@k":"x"},{"@k":"x"}]}`},
		{`{"a":[{"@k":"1"}]}`, "r.a.@k=2", `{"a":[{"@k":"2"}]}`},
		{`{"a":"1"}`, "r.a.0=x", `{"a":"x"}`},
		{`{"a":{"@k":"1"}}`, "r.a.-1=x", `{"a":[{"@k":"1"},"x"]}`},
		{`null`, "r.a.-1=x", `{"a":["x"]}`},
		{`null`, "r.a.b.#=x", `null`},
		{`{"a":[{"@k":"1"},{"@k":"2"}]}`, `r.a.#(@k=="2")=x`, `{"a":[{"@k":"1"},{"@k":"2","#text":"x"}]}`},

		{`{"@k":"1","a":"2"}`, "r.@k", `{"a":"2"}`},
		{`{"@k":"1","#text":"2"}`, "r.#text", `{"@k":"1"}`},
		{`{"a":"1"}`, "r.a.#text", `{"a":null}`},
		{`{"a":"1"}`, "r.a.b.c", `{"a":"1"}`},
		{`{"a":["1","2"]}`, "r.a", `{}`},
		{`{"a":["1","2"]}`, "r.a.-1", `{"a":["1"]}`},
		{`{"a":["1","2"]}`, "r.a.2", `{"a":["1","2"]}`},
		{`{"a":"1"}`, "r.a.0", `{}`},
		{`{"a":[{"@k":"1"},"x",{"@k":"1"}]}`, `r.a.#(@k=="1")#`, `{"a":["x"]}`},
		{`{"a":[{"@k":"1"},"x",{"@k":"1"}]}`, `r.a.#(@k=="1")`, `{"a":["x",{"@k":"1"}]}`},
		{`{"@a":"1","#order":["x"]}`, "r.#order", `{"@a":"1"}`},
		{`{"a":["1","2"],"b c":1}`, "$.r['b c']", `{"a":["1","2"]}`},
		{`{"a":["1","2"]}`, "$.r.a[1]=x", `{"a":["1","x"]}`},
		{`{"a":["x","y"]}`, `r.a.#(#text=="x")`, `{"a":["y"]}`},
		{`null`, "$", "error: must start with the root"},
		{`null`, "r", "error: no root"},
		{`null`, "other.a", `null`},
		{`null`, "other.a=1", "error: root is not other"},

		{`null`, "r.a b=1", "error: no XML name"},
		{`null`, "r.@a.b=1", "error: nothing but text"},
		{`null`, "r.a.0.0=1", "error: do not nest"},
		{`null`, "r.*=1", "error: only with --get"},
		{`null`, "@a=1", "error: must start with the root"},
		{`null`, "r.a=\x01", "error: XML cannot hold"},
		{`null`, "r.a=\xe9", "error: not UTF-8"},
	} {
		parse := func(path string) (Edit, error) { return ParseDelete(path, true) }
		if at, _ := indexOutside(c.edit, "="); at < len(c.edit) {
			parse = ParseSet
		}
		var got string
		e, err := parse(c.edit)
		if err == nil {
			got, err = e.Apply(`{"r":` + c.in + `}`)
		}
		if cause, fails := strings.CutPrefix(c.want, "error: "); fails && (err == nil || !strings.Contains(err.Error(), cause)) ||
			!fails && got != `{"r":`+c.want+`}` {
			t.Errorf("%s on %s gives %s, %v; want %s", c.edit, c.in, got, err, c.want)
		}
	}
}

func TestRedact(t *testing.T) {
	const in = ` {"a": {"pw": [1234, ""], "d:authInfo": {"@k": "1", "x": {"#text": ["s"], "#order": ["#text"]}, "n": null}, "@pw": "p", "b": "open", "pin": "s3cret", "c": {"@xmlns:s": "urn:s3cret", "#text": "<s3cret>"}}}` + "\n"
	const want = `{"a":{"pw":["REDACTED",""],"d:authInfo":{"@k":"1","x":{"#text":["REDACTED"],"#order":["#text"]},"n":null},"@pw":"REDACTED","b":"open","pin":"REDACTED","c":{"@xmlns:s":"urn:s3cret","#text":"<REDACTED>"}}}`
	if got := Redact(in, nil, []string{"pin"}); got != want {
		t.Errorf("got %s", got)
	}
}

// A path that parses gives JSON or nothing, and as an edit leaves JSON.
func FuzzPath(f *testing.F) {
	for _, seed := range []string{`r.a.#(@k>=1)#.#text`, `$.r['x:b'][0]`, `.r."x:b"[]`, `r.{"n":a.#,a.-1}`, `r.a.#(#text%'x*')`, `r.a.#(!=~null)`} {
		f.Add(seed)
	}
	const message = `{"r":{"a":[{"@k":"1","#text":"x"},null,2],"x:b":"t"}}`
	f.Fuzz(func(t *testing.T, path string) {
		if p, err := ParsePath(path); err == nil && !strings.Contains(path, "|") && path[0] != '@' { // modifiers may make anything
			if got := p.Get(message); got.Exists() && !json.Valid([]byte(got.Raw)) {
				t.Errorf("--get %q gives %s", path, got.Raw)
			}
		}
		if e, err := ParseSet(path + "=v"); err == nil {
			if got, err := e.Apply(message); err == nil && !json.Valid([]byte(got)) {
				t.Errorf("--set %q gives %s", path, got)
			}
		}
	})
}
