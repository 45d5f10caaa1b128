package main

import (
	"bytes"
	"encoding/xml"
	"io"
	"log"
	"slices"

	xml2json "github.com/basgys/goxml2json"
	"github.com/clbanning/mxj/v2"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/schema"
)

func lineUp(messages [][]byte, xsd string) ([]*race, error) {
	// Make mxj read and write the same keys as we do, and escape text as it must.
	mxj.SetAttrPrefix("@")
	mxj.XMLEscapeChars(true)

	validate := schema.EPP().Validate
	valid := slices.DeleteFunc(slices.Clone(messages), func(m []byte) bool { return validate(m) != nil })
	var asJSON, sorted [][]byte
	for _, m := range valid {
		text, err := convert.ToJSON(m)
		if err != nil {
			return nil, err
		}
		members, err := mxj.NewMapJson(text)
		if err != nil {
			return nil, err
		}
		fromMap, err := members.Json()
		if err != nil {
			return nil, err
		}
		asJSON, sorted = append(asJSON, text), append(sorted, fromMap)
	}

	toJSON, toXML := (*convert.Converter).AppendJSON, (*convert.Converter).AppendXML
	races := []*race{
		{"XML to JSON", valid, append(pugixml(valid),
			ours("epp2json", toJSON, convert.Options{}),
			ours("epp2json --validate", toJSON, convert.Options{Validate: true}),
			ours("epp2json --stable", toJSON, convert.Options{Stable: true}),
			ours("epp2json --lossless", toJSON, convert.Options{Lossless: true}),
		)},
		{"JSON to XML", asJSON, append(simdjson(asJSON),
			ours("epp2json", toXML, convert.Options{}),
			ours("epp2json --validate", toXML, convert.Options{Validate: true}),
		)},
		{"The usual converters, to JSON", valid, append([]*contender{
			{name: "mxj", run: mxjToJSON},
			ours("epp2json", toJSON, convert.Options{}),
			{name: "goxml2json", run: goxml2json},
			{name: "encoding/xml, tokens only", run: tokenize},
		}, scriptPeers(valid)...)},
		{"The usual converters, to XML from sorted keys", sorted, []*contender{{name: "mxj", run: mxjToXML}, ours("epp2json", toXML, convert.Options{})}},
	}

	peer, err := libxml2Validator(xsd)
	if err != nil {
		log.Printf("libxml2 is left out: %v", err)
	}
	for _, r := range []*race{{job: "Validate", messages: messages}, {job: "Validate, valid messages only", messages: valid}} {
		if peer != nil {
			r.contenders = append(r.contenders, &contender{name: "libxml2", run: peer})
		}
		r.contenders = append(r.contenders, &contender{name: "epp2json", run: validate})
		races = append(races, r)
	}
	return slices.DeleteFunc(races, func(r *race) bool { return len(r.messages) == 0 }), nil
}

func ours(name string, method func(*convert.Converter, []byte, []byte) ([]byte, error), o convert.Options) *contender {
	c, err := convert.New(o)
	if err != nil {
		log.Fatal(err)
	}
	var buf []byte
	return &contender{name: name, run: func(message []byte) (err error) {
		buf, err = method(c, buf[:0], message)
		return err
	}}
}

func mxjToJSON(message []byte) error {
	members, err := mxj.NewMapXml(message)
	if err == nil {
		_, err = members.Json()
	}
	return err
}

func mxjToXML(message []byte) error {
	members, err := mxj.NewMapJson(message)
	if err == nil {
		_, err = members.Xml()
	}
	return err
}

func goxml2json(message []byte) error {
	_, err := xml2json.Convert(bytes.NewReader(message))
	return err
}

func tokenize(message []byte) error {
	for decoder := xml.NewDecoder(bytes.NewReader(message)); ; {
		if _, err := decoder.Token(); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}
