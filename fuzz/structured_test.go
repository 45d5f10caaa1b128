package fuzz

import (
	"flag"
	"math/rand/v2"
	"strings"
	"testing"
)

// Mutating bytes seldom reaches a well-formed message of a new shape, so these tests build such messages from parts.

var structured = flag.Int("structured", 1000, "number of messages that each structured test builds")

type parts struct{ *rand.Rand }

func (p parts) pick(choices ...string) string { return choices[p.IntN(len(choices))] }

func (p parts) element() string {
	return p.pick("epp", "command", "clTRID", "logout", "extension", "check", "a", "x:a", "signedMark", "value", "result", "response",
		"domain:renew", "domain:name", "domain:period", "domain:curExpDate", "renew", "name", "period", "ds:SPKIData", "ds:SPKISexp")
}

func (p parts) attribute() (name, value string) {
	name = p.pick("xmlns", "xmlns:domain", "xmlns:x", "xmlns:xsi", "unit", "a", "x:a", "domain:a", "xsi:type", "xsi:nil", "xml:space")
	if strings.HasPrefix(name, "xmlns") {
		return name, p.pick("urn:x", "urn:ietf:params:xml:ns:epp-1.0", "urn:ietf:params:xml:ns:domain-1.0", "http://www.w3.org/2001/XMLSchema-instance", "")
	}
	return name, p.pick("", " y ", "é", "preserve", "domain:renewType", "renewType")
}

func (p parts) xml(depth int) string {
	name := p.element()
	out := "<" + name
	for p.IntN(2) == 0 {
		attribute, value := p.attribute()
		out += " " + attribute + `="` + value + `"`
	}
	out += ">"
	for p.IntN(4) > 0 {
		if depth > 0 && p.IntN(3) > 0 {
			out += p.xml(depth - 1)
		} else {
			out += p.pick("\n ", "\r\n", " ", "7", "é", "&#13;", "&lt;", "<!---->", "<![CDATA[ ]]>")
		}
	}
	return out + "</" + name + ">"
}

func (p parts) json(depth int, inArray bool) string {
	var list []string
	switch kind := p.IntN(6); {
	case kind == 0 && !inArray:
		for p.IntN(4) > 0 {
			list = append(list, p.json(depth, true))
		}
		return "[" + strings.Join(list, p.pick(",", " , ")) + "]"
	case kind < 2 || depth == 0:
		return p.pick(`null`, `""`, `"null"`, `"a"`, `-1.50`, `true`, `"é<\"\n"`, `" \\"`)
	}
	for p.IntN(3) == 0 {
		attribute, value := p.attribute()
		list = append(list, `"@`+attribute+`":"`+value+`"`)
	}
	if p.IntN(6) == 0 {
		list = append(list, `"#text": `+p.json(0, false))
	}
	for p.IntN(3) > 0 {
		list = append(list, `"`+p.element()+`":`+p.json(depth-1, false))
	}
	if p.IntN(8) == 0 {
		p.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	}
	return "{" + strings.Join(list, p.pick(",", ",\n")) + p.pick("}", " }")
}

func TestStructuredXML(t *testing.T) {
	p, check := parts{rand.New(rand.NewPCG(1, 1))}, xmlProperties(t)
	for range *structured {
		check(t, []byte(`<epp xmlns:x="urn:x" xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">`+p.xml(2)+`</epp>`))
		check(t, []byte(p.xml(1)))
	}
}

func TestStructuredJSON(t *testing.T) {
	p, check := parts{rand.New(rand.NewPCG(2, 2))}, jsonProperties(t)
	for range *structured {
		check(t, []byte(`{"epp":{"@xmlns:x":"urn:x","command":`+p.json(2, false)+`}}`))
		check(t, []byte(`{"`+p.element()+`":`+p.json(3, false)+`}`))
	}
}
