package fit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/schema"
)

// An Addition is an extension that the registry wants. A rest.AddedExtension converts to one, and documents the fields.
type Addition struct {
	Collections, TLDs []string
	Element           []byte
}

// An addition is an Addition that has been checked.
type addition struct {
	namespaces []string // of the objects that it is for; none for all
	suffixes   []string // of their names, in lower case, such as ".com"
	element    *eppmsg.Element
	xml        []byte
}

func (r *Registry) newAddition(a Addition, collections []Collection) (checked addition, err error) {
	for _, name := range a.Collections {
		c := cmp.Or(named(collections, name), named(Standard(), name))
		if c == nil {
			return checked, fmt.Errorf("there is no collection %q", name)
		}
		checked.namespaces = append(checked.namespaces, c.Namespace)
	}
	for _, tld := range a.TLDs {
		name := strings.ToLower(strings.Trim(tld, "."))
		if name == "" || strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r == ',' || r == '*' || r >= utf8.RuneSelf }) {
			return checked, fmt.Errorf("%q is not a TLD in ASCII, such as com or xn--p1ai", tld)
		}
		checked.suffixes = append(checked.suffixes, "."+name)
	}
	checked.element, checked.xml, err = r.readElement(a.Element)
	// The places of faults would be in a text that the user has not seen.
	if first, ok := errors.AsType[*schema.Error](err); ok {
		err = errors.New(first.Message)
	}
	return checked, err
}

func (r *Registry) readElement(document []byte) (*eppmsg.Element, []byte, error) {
	if len(document) == 0 {
		return nil, nil, errors.New("it has no element")
	}
	if charset.IsJSON(document) {
		converter, err := convert.New(convert.Options{Schema: r.Schema})
		if err == nil {
			document, err = converter.AppendXML(nil, document)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	m, malformed := eppmsg.Parse(document)
	switch {
	case malformed != nil:
		return nil, nil, malformed
	case m.Root.Space == "":
		return nil, nil, errors.New("its element must declare a namespace")
	}
	xml := slices.Clone(m.XML[m.Root.Start:m.Root.End])
	return m.Root, xml, r.Validate(fmt.Appendf(nil, `<epp xmlns=%q><command><poll op="req"/><extension>%s</extension></command></epp>`, eppmsg.Namespace, xml))
}

// Extend returns a well-formed command with each matching addition that it lacks. All its other bytes stay.
// If the caller has parsed these bytes, parsed spares doing that again; it may be nil.
func (r *Registry) Extend(xml []byte, parsed *eppmsg.Message) []byte {
	if len(r.additions) == 0 {
		return xml
	}
	m, malformed := parsed.Reparse(xml)
	if malformed != nil || m.Verb() == nil {
		return xml
	}
	command := m.Body("command")
	extension := command.Child("extension")
	present := slices.Clone(extension.Elements())
	var added []byte
	for _, a := range r.additions {
		if a.matches(m.Verb().First()) && !slices.ContainsFunc(present, a.isNamesake) {
			present, added = append(present, a.element), append(added, a.xml...)
		}
	}
	if added == nil {
		return xml
	}
	from, to := command.Close, command.Close
	switch clTRID := command.Child("clTRID"); {
	case len(extension.Elements()) > 0:
		return slices.Concat(m.XML[:extension.Close], added, m.XML[extension.Close:])
	case extension != nil: // which may have no end tag
		from, to = extension.Start, extension.End
	case clTRID != nil:
		from, to = clTRID.Start, clTRID.Start
	}
	name := strings.TrimPrefix(command.Prefix+":extension", ":")
	return slices.Concat(m.XML[:from], fmt.Appendf(nil, "<%s>%s</%[1]s>", name, added), m.XML[to:])
}

func (a addition) isNamesake(e *eppmsg.Element) bool {
	return e.Space == a.element.Space && e.Local == a.element.Local
}

// matches takes the object of a command, which a poll lacks.
func (a addition) matches(object *eppmsg.Element) bool {
	if a.namespaces != nil && (object == nil || !slices.Contains(a.namespaces, object.Space)) {
		return false
	}
	for e := range object.All("name") {
		name := strings.ToLower(strings.TrimSuffix(e.Token(), "."))
		if slices.ContainsFunc(a.suffixes, func(suffix string) bool { return strings.HasSuffix(name, suffix) }) {
			return true
		}
	}
	return a.suffixes == nil
}
