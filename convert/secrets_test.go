package convert_test

import (
	"strings"
	"testing"

	"github.com/epp2json/epp2json/convert"
)

func TestSecretsAndEchoes(t *testing.T) {
	o := convert.Options{Redact: true, Secrets: []string{"pin", "x:answer"}}
	for _, c := range []conversion{
		{"by rule", `<a><domain_password>1</domain_password><authCode>2</authCode><codeMark><code>3</code></codeMark><code>4</code></a>`,
			`<a><domain_password>REDACTED</domain_password><authCode>REDACTED</authCode><codeMark><code>REDACTED</code></codeMark><code>4</code></a>`},
		{"named", `<a pin="1" otp="" b="2"><pin><c>3</c></pin><answer>4</answer></a>`, `<a pin="REDACTED" otp="" b="2"><pin><c>REDACTED</c></pin><answer>REDACTED</answer></a>`},
		{"DNSSEC keys stay", `<keyData><keyTag>12345</keyTag><pubKey>AQPJ////4Q==</pubKey></keyData>`, `<keyData><keyTag>12345</keyTag><pubKey>AQPJ////4Q==</pubKey></keyData>`},
		{"echoes", `<a b="is s3&amp;cr3t">s3&amp;cr3t<c>Too weak: s3&amp;cr3t &lt;</c><pw>s3&amp;cr3t</pw><d token="t0k3n-1">t0k3n-1</d></a>`,
			`<a b="is REDACTED">REDACTED<c>Too weak: REDACTED &lt;</c><pw>REDACTED</pw><d token="REDACTED">REDACTED</d></a>`},
		{"namespaces stay", `<a xmlns="urn:example" xmlns:x="urn:example"><pw>example</pw></a>`, `<a xmlns="urn:example" xmlns:x="urn:example"><pw>REDACTED</pw></a>`},
		{"the last message's secret is forgotten", `<a>example</a>`, `<a>example</a>`},
	} {
		xmlToJSON.check(t, o, []conversion{{c.name, c.in, toJSON(t, convert.Options{}, c.want)}})
		jsonToXML.check(t, o, []conversion{{c.name, toJSON(t, convert.Options{}, c.in), c.want}})
	}
	o.Numbers = true
	xmlToJSON.check(t, o, []conversion{{"an echo is no number", `<a><b>471108</b><c>7</c><pin>471108</pin></a>`, `{"a":{"b":"REDACTED","c":7,"pin":"REDACTED"}}`}})
}

func TestErrorsHideTheSameSecrets(t *testing.T) {
	o := convert.Options{Secrets: []string{"my.pin"}, Validate: true}
	for _, name := range []string{"domain_password", "my.pin", "domain:my.pin"} {
		for _, in := range []string{
			`<a><NAME>ab<s3cr3t>cd</NAME></a>`, `<a><NAME>ab&s3cr3t;</NAME></a>`, "<a><NAME>\x1e</NAME></a>", `<a><NAME/><NAME><s3cr3t x="" x=""/></NAME></a>`,
			`<epp xmlns="EPP" xmlns:domain="DOMAIN"><hello><NAME><s3cr3t:a/></NAME></hello></epp>`,
			`{"a":{"NAME":{"s3cr3t!":1}}}`, `{"a":{"NAME":"\u001e"}}`, `{"a":{"NAME":{"s3cr3t:a":1}}}`, `{"a":{"NAME":"ab"“cd"}}`,
		} {
			d := xmlToJSON
			if in = expand(strings.ReplaceAll(in, "NAME", name)); in[0] == '{' {
				d = jsonToXML
			}
			if _, err := d.run(t, o, in); err == nil || !strings.Contains(err.Path, name) ||
				strings.Contains(err.Message+err.Path, "s3cr3t") || strings.Contains(err.Message, "U+") {
				t.Errorf("%q: %#v", in, err)
			}
		}
	}
	xmlToJSON.refuse(t, o, []refusal{{`<a><my.pin/><b>&c;</b></a>`, "1:16", "&c;", "$.a.b"}})
}
