package openapi

import (
	"strings"

	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/rest/internal/headers"
	"github.com/epp2json/epp2json/rest/internal/route"
)

func (e endpoint) parameters() (list []parameter) {
	for _, segment := range route.Segments(e.path()) {
		if name := strings.Trim(segment, "{}"); name != segment {
			list = append(list, e.variable(name))
		}
	}
	for _, p := range append(e.query(), e.requestHeaders()...) {
		if _, defined := e.Components.Parameters[p.Name]; !defined || p.Example == e.Components.Parameters[p.Name].Example {
			e.Components.Parameters[p.Name] = p
			p = parameter{Ref: "#/components/parameters/" + p.Name}
		}
		list = append(list, p)
	}
	return list
}

func (e endpoint) variable(name string) parameter {
	p := parameter{Name: name, In: "path", Required: true, Schema: text()}
	switch {
	case name != "id":
	case e.collection == nil:
		p.Description, p.Example = "The message's id, from `msgQ`.", e.exampleID()
	default:
		p.Description, p.Example = "The object's "+e.collection.Key+".", e.exampleID()
	}
	return p
}

func (e endpoint) query() (list []parameter) {
	add := func(name string, s shape, description, example string) {
		list = append(list, parameter{Name: name, In: "query", Schema: s, Description: description, Example: example})
	}
	op := e.route.Op
	if op == route.Info && e.collection.Name == "domains" {
		add("hosts", text("all", "del", "sub", "none"), "Which hosts to list.", "all")
		if e.mount.Parameters {
			add("filter", text("hosts"), "With `val`, the draft's way to say `hosts`.", "")
			add("val", text("all", "del", "sub", "none"), "The value for `filter`.", "")
		}
	}
	if op == route.Renew {
		add("current-date", matching(`[0-9]{4}-[0-9]{2}-[0-9]{2}.*`), "The current expiry date, such as 2031-01-15. It makes a retry safe.", "")
	}
	if e.takesPeriod() {
		unit, value := "y", "1"
		if e.takesDuration() { // the example's body has the period
			unit, value = "", ""
		}
		add("unit", text("y", "m"), "The unit of the period: years or months.", unit)
		add("value", matching(`[0-9]+`), "The length of the period, from 1 to 99. It needs `unit`.", value)
	}
	return list
}

// takesPeriod is false for a contact's transfer, since what cannot be renewed does not expire.
func (e endpoint) takesPeriod() bool {
	return (e.route.Op == route.Renew || e.route.Op == route.Transfer) && e.collection.defines("renew")
}

func (e endpoint) requestHeaders() (list []parameter) {
	add := func(name string, description, example string) {
		list = append(list, parameter{Name: name, In: "header", Schema: text(), Description: description, Example: example})
	}
	// Generators copy a parameter's description into each operation, but not that of its schema.
	addCommon := func(name string, description, example string) {
		list = append(list, parameter{Name: name, In: "header", Schema: text().about(description), Example: example})
	}
	prefix := e.mount.Prefix
	addCommon("Prefer", "`stable` asks for the form of JSON that the types of replies describe.", negotiate.Stable)
	addCommon(prefix+"Cltrid", "Your id for the transaction, of 3 to 64 characters, unless the body has one.", "")
	switch verb, _ := e.route.Op.Verb(); {
	case verb != "info" && verb != "transfer" || !e.collection.defines("transfer"):
	case e.mount.Authorization:
		add(prefix+"Authorization", "The object's password, as `authinfo value=BASE64`. `, roid=ROID` may follow.",
			headers.AuthInfo{Password: examplePassword}.Header())
	default:
		add(prefix+"AuthInfo", "The object's password.", examplePassword)
		add(prefix+"Roid", "The object that the password belongs to, if that is not the one in the URL.", "")
	}
	if e.mount.Profiles {
		addCommon(prefix+"Profile", "The profile to keep to, as `profile=ID;version=1.0`. Discovery lists them.", "")
	}
	addCommon(prefix+"Svcs", "Namespaces of objects that the registry must offer, separated by commas.", "")
	addCommon(prefix+"Svcs-Ext", "Namespaces of extensions that the registry must offer, separated by commas.", "")
	addCommon("Accept-Language", "The language of the registry's messages, if it offers that.", "")
	return list
}
