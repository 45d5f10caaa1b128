package rest

import (
	"cmp"
	"strings"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/rest/internal/compose"
)

// declaration replaces the client's, whose encoding may no longer hold.
const declaration = `<?xml version="1.0" encoding="UTF-8"?>`

// A splice puts an element, given as a JSON document, in place of a range of a
// message's bytes. The range is empty for an element that is new.
type splice struct {
	from, to int
	json     []byte
}

func insertAt(offset int, json []byte) splice { return splice{offset, offset, json} }

// merge returns, in document order, what the query and the headers add to the
// object of a body. They may repeat a value of the body, but not contradict it.
func (x *exchange) merge(c compose.Command, object *eppmsg.Element) (added []splice, f *failure) {
	differs := func(e *eppmsg.Element, what string) *failure {
		return x.blame(e, badRequest(result.SyntaxError, "%s differs from that in the body; give it once", what))
	}
	key, expiry, period := object.Child(c.Mapping.Key), object.Child("curExpDate"), object.Child("period")
	switch {
	case c.Hosts == "", c.Hosts == key.Attr("hosts"):
	case key.Attrs != nil:
		return nil, differs(key, "the hosts filter in the query string")
	default:
		added = append(added, splice{key.Start, key.End, compose.Filtered(key, c.Hosts)})
	}
	if c.Expiry != "" && c.Expiry != expiry.Token() {
		return nil, differs(expiry, "the date in the query string")
	}
	switch {
	case c.Value == "":
	case period == nil:
		added = append(added, insertAt(cmp.Or(expiry, key).End, compose.Period(object, c.Unit, c.Value)))
	case c.Unit != period.Attr("unit") || c.Value != period.Token():
		return nil, differs(period, "the period in the query string")
	}
	authInfo := object.Child("authInfo")
	pw := authInfo.Child("pw")
	if c.Mapping.PlainAuthInfo {
		pw = authInfo
	}
	switch {
	case c.AuthInfo.Password == "":
	case authInfo == nil:
		added = append(added, insertAt(object.Close, c.AuthInfoFor(object)))
	case x.draft.Authorization: // core-05 forbids even a repetition
		return nil, badRequest(result.SyntaxError, "the object's password is in both a header and the body")
	case pw == nil || c.AuthInfo.Password != pw.Text || c.AuthInfo.ROID != pw.Attr("roid"):
		return nil, differs(authInfo, "the object's password in the headers")
	}
	return added, nil
}

// finish returns a valid message as it goes to the registry, with a clTRID. The
// client's bytes are kept, so that its order and any signed marks stay intact.
func (x *exchange) finish(m *eppmsg.Message, splices ...splice) ([]byte, *failure) {
	if f := x.profile.checkExtensions(m); f != nil {
		return nil, f
	}
	if command := m.Body("command"); command != nil && command.Child("clTRID") == nil {
		splices = append(splices, insertAt(command.Close, compose.ClTRID(command, x.clTRID)))
	}
	xml := append(make([]byte, 0, len(m.XML)+256), declaration...)
	done := m.Root.Start
	for _, s := range splices {
		document, err := x.converter.AppendXML(nil, s.json)
		if err != nil {
			return nil, invalid(err, false)
		}
		_, element, _ := strings.Cut(string(document), "?>")
		xml = append(append(xml, m.XML[done:s.from]...), strings.TrimSpace(element)...)
		done = s.to
	}
	xml = append(xml, m.XML[done:m.Root.End]...)
	if splices != nil {
		if err := x.registry.Validate(xml); err != nil {
			return nil, invalid(err, false)
		}
	}
	return xml, nil
}
