package rest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/web/negotiate"
)

// registryCauses lists the faults that a failed response reports: one for each
// value that it objects to, or else for each result.
func (x *exchange) registryCauses(response *eppmsg.Message) (causes []cause) {
	secrets := x.secrets()
	for r := range response.Results() {
		code := cmp.Or(eppmsg.ResultCode(r), response.Code())
		message := cmp.Or(secrets.Replace(r.Child("msg").Token()), result.Text(code), "the command failed")
		before := len(causes)
		for _, detail := range r.Children {
			c, value := cause{code: code, reason: message}, detail
			if detail.Local == "extValue" {
				c.reason, value = cmp.Or(secrets.Replace(detail.Child("reason").Token()), message), detail.Child("value")
			} else if detail.Local != "value" {
				continue
			}
			if len(causes) == maxCauses {
				return causes
			}
			c.path = x.pathOf(x.quoted(value.First()))
			causes = append(causes, c)
		}
		if len(causes) == before && before < maxCauses {
			causes = append(causes, cause{code: code, reason: message})
		}
	}
	return causes
}

// quoted returns the element of the body that a registry quotes, if just one fits.
func (x *exchange) quoted(quote *eppmsg.Element) *eppmsg.Element {
	if x.message == nil || quote == nil {
		return nil
	}
	var found []*eppmsg.Element
	var search func(*eppmsg.Element)
	search = func(e *eppmsg.Element) {
		// Registries often leave the prefix of a quotation undeclared.
		if e.Local == quote.Local && (e.Space == quote.Space || quote.Space == "") && e.Token() == quote.Token() {
			found = append(found, e)
		}
		for _, child := range e.Children {
			search(child)
		}
	}
	if search(x.message.Root); len(found) != 1 {
		return nil
	}
	return found[0]
}

// blame points a failure at an element of the body.
func (x *exchange) blame(e *eppmsg.Element, f *failure) *failure {
	f.causes[0].path = x.pathOf(e)
	return f
}

// pathOf returns the JSONPath of an element of the body, or "" for nil.
func (x *exchange) pathOf(target *eppmsg.Element) string {
	if target == nil {
		return ""
	}
	if x.bodyFormat() == negotiate.XML {
		return xmlscan.Paths(x.message.XML, []int{target.Start})[0]
	}
	// The client's JSON may have an array of one where the plain form has none,
	// so follow the same names through the JSON itself.
	var index jsonscan.Index
	if index.Scan(x.body) != nil {
		return ""
	}
	node, siblings := int32(0), []*eppmsg.Element{x.message.Root}
	for {
		at := slices.IndexFunc(siblings, func(e *eppmsg.Element) bool { return e.End > target.Start })
		e := siblings[at]
		namesakes := 0
		for _, earlier := range siblings[:at] {
			if earlier.Prefix == e.Prefix && earlier.Local == e.Local {
				namesakes++
			}
		}
		node = element(&index, node, strings.TrimPrefix(e.Prefix+":"+e.Local, ":"), namesakes)
		switch {
		case node == 0:
			return fault.Path{}.String()
		case e == target:
			return index.Path(node).String()
		}
		siblings = e.Children
	}
}

// element returns the node of an object's nth child element of that name, or 0.
func element(index *jsonscan.Index, object int32, name string, nth int) int32 {
	nodes := index.Nodes
	for i := object + 1; i < nodes[object].Next; i = nodes[i].Next {
		if string(index.Key(&nodes[i])) != name {
			continue
		}
		if nodes[i].Kind == jsonscan.Array {
			for i++; nth > 0; nth-- {
				i = nodes[i].Next
			}
		}
		return i
	}
	return 0
}
