package openapi

import (
	"cmp"
	"encoding/json"
	"net/http"
	"regexp"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/rest/internal/compose"
	"github.com/epp2json/epp2json/rest/internal/route"
)

// The examples of a collection are all about the object that its create makes, so they run one after another.

// examplePassword is the one that package example gives an object.
const examplePassword = "open-sesame"

// exampleXML returns the endpoint's object in a command, or nil if no schema has one.
func (e endpoint) exampleXML(verb string) []byte {
	for _, x := range e.examples {
		if element := x.Element(); element.Name == verb && element.Namespace.URI == e.collection.Namespace {
			return x.XML(false)
		}
	}
	return nil
}

func (e endpoint) exampleID() string {
	if e.collection == nil {
		return "1"
	}
	var id string
	if m, fault := eppmsg.Parse(e.exampleXML("create")); fault == nil {
		id = m.Verb().First().Child(e.collection.Key).Token()
	}
	return cmp.Or(id, "example")
}

// exampleBody returns nil where the parameters make a better example.
func (e endpoint) exampleBody() json.RawMessage {
	c := compose.Command{Op: e.route.Op, ID: e.exampleID()}
	if e.collection != nil {
		c.Mapping = e.collection.Mapping
	}
	var xml []byte
	switch verb, _ := c.Op.Verb(); {
	case c.Op == route.Passthrough:
		c.Op, c.ID = route.Poll, ""
	case e.takesDuration():
		return json.RawMessage(`{"duration": "P1Y"}`)
	case c.Op == route.Create, c.Op == route.Update:
		if xml = e.exampleXML(verb); c.Mapping.PlainAuthInfo {
			xml = regexp.MustCompile(`</?[^<>:]+:pw>`).ReplaceAll(xml, nil)
		}
	case c.Op == route.Custom, c.Op == route.Renew, e.route.Method != http.MethodPost && e.route.Method != http.MethodPut:
		return nil // a renewal's body needs the true expiry date
	}

	// By way of XML, so that the JSON is as plain as a person would write it.
	converter, err := convert.New(convert.Options{Schema: e.Schema, Validate: !c.Mapping.PlainAuthInfo, Lax: !c.Mapping.PlainAuthInfo})
	if err == nil && xml == nil {
		xml, err = converter.AppendXML(nil, c.JSON())
	}
	if err != nil {
		return nil
	}
	text, err := converter.AppendJSON(nil, xml)
	if err != nil { // a loaded schema asks for more than an example can know
		return nil
	}
	return text
}
