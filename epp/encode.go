package epp

import (
	"cmp"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/schema"
)

// An encoder turns values into their JSON form, of which package convert makes the XML. It keeps its first error.
type encoder struct {
	schemas *schema.Set // of the first element that has its own
	err     error

	skipValidation bool
}

// A scope is what the names inside an element are written against.
type scope struct {
	home       Name   // of the outermost struct
	unprefixed string // the default namespace
	depth      int
}

func (enc *encoder) fail(format string, args ...any) {
	if enc.err == nil {
		enc.err = fmt.Errorf("epp: "+format, args...)
	}
}

// xml converts and validates. A namespace without a schema can only come from a Raw or a type written by hand, and passes.
func (enc *encoder) xml(root *object) ([]byte, error) {
	c, err := convert.New(convert.Options{Schema: enc.schemas, Validate: !enc.skipValidation, Lax: !enc.skipValidation})
	if err := cmp.Or(enc.err, err); err != nil {
		return nil, err
	}
	xml, err := c.AppendXML(nil, []byte(root.json()))
	return xml, withoutPositions(err)
}

func (enc *encoder) lossless(xml []byte) ([]byte, error) {
	c, err := convert.New(convert.Options{Schema: enc.schemas, Lossless: true})
	if err != nil {
		return nil, err
	}
	return c.AppendJSON(nil, xml)
}

// anywhere is the default namespace around an element whose parent is not known. It equals no real one.
const anywhere = " "

// addElement adds v to an element with that default namespace.
func (enc *encoder) addElement(parent *object, v Element, unprefixed string) {
	parent.ordered = true
	value := reflect.Indirect(reflect.ValueOf(v))
	if r, ok := value.Interface().(Raw); ok {
		enc.addRaw(parent, string(r), false)
		return
	}
	name := v.EPPName()
	if name.Schema != nil {
		set, err := name.Schema()
		if err != nil {
			enc.fail("the schemas of %s: %w", name, err)
		}
		if enc.schemas = cmp.Or(enc.schemas, set); enc.schemas != set {
			r, err := encode(v, enc.skipValidation) // by its own schemas, which the message's do not include
			enc.err = cmp.Or(enc.err, err)
			enc.addRaw(parent, string(r), false)
			return
		}
	}
	var o object
	in := scope{home: name, unprefixed: unprefixed}
	if name.Prefix == "" {
		in.unprefixed = name.Space
	}
	if name.Prefix != "" || name.Space != unprefixed {
		o.attribute(declarationOf(name.Prefix), name.Space)
	}
	enc.content(&o, planOf(value.Type()), value, in)
	parent.child(name.String(), &o)
}

// content writes the fields of the struct v that n names.
func (enc *encoder) content(o *object, n *node, v reflect.Value, in scope) {
	if in.depth++; in.depth > xmlscan.MaxDepth {
		enc.fail("%s is nested more than %d deep", in.home, xmlscan.MaxDepth)
	}
	if isNil := enc.attributes(o, n, v); enc.err != nil || isNil && !hasContent(n, v) {
		return
	}
	if f := n.text; f.isSet(v) || f != nil && f.required {
		o.text(formatScalar(f.kind, reflect.Indirect(f.in(v))))
	}
	for _, c := range n.children {
		switch f := c.whole; {
		case f == nil && c.isSet(v):
			key, child, in := open(c, in)
			enc.content(child, c, v, in)
			o.child(key, child)
		case f == nil:
		case f.list:
			for _, item := range f.in(v).Seq2() {
				enc.element(o, c, v, item, in)
			}
		case c.local == wildcard:
			enc.addRaw(o, f.in(v).String(), n.text != nil)
		case c.empty != nil && !c.empty.isSet(v) && f.kind == token && f.isSet(v) && collapse(f.in(v).String()) == "":
			enc.fail("%s.%s is only white space, which counts as empty; if that is meant, set %s", v.Type(), f.goName, c.empty.goName)
		case f.isSet(v) || c.empty.isSet(v) || c.requiresCount():
			enc.element(o, c, v, f.in(v), in)
		case f.required && c.empty == nil && !enc.skipValidation: // so that validation names the field
			enc.element(o, c, v, f.in(v), in)
		case c.isSet(v):
			enc.fail("%s.%s is not set, but an attribute of it is", v.Type(), f.goName)
		}
	}
}

func hasContent(n *node, v reflect.Value) bool {
	return (&node{text: n.text, children: n.children}).isSet(v)
}

// attributes reports whether they say that the element is nil.
func (enc *encoder) attributes(o *object, n *node, v reflect.Value) (isNil bool) {
	for i, a := range n.attrs {
		// A false that is left out would be read as the default.
		value := reflect.Indirect(a.in(v))
		if !value.IsValid() || !a.isSet(v) && !a.required && (a.kind != boolean || a.fallback == "") {
			continue
		}
		prefix := ""
		switch {
		case !a.foreign:
		case a.space == xmlns.XML:
			prefix = "xml"
		case a.space == xmlns.XSI:
			prefix, isNil = "xsi", isNil || a.local == "nil"
		default:
			prefix = "ns" + strconv.Itoa(i+1)
		}
		if prefix != "" && prefix != "xml" {
			o.attribute(declarationOf(prefix), a.space)
		}
		text := formatScalar(a.kind, value)
		if a.kind == boolean { // as the RFCs spell avail, since some clients read no other way
			text = map[string]string{"true": "1", "false": "0"}[text]
		}
		o.attribute(qualified(prefix, a.local), text)
	}
	return isNil
}

// open starts the element of n. A foreign one has no prefix, so none can clash.
func open(n *node, in scope) (key string, o *object, inside scope) {
	o, space := &object{}, n.space
	if !n.foreign && in.home.Prefix != "" {
		return qualified(in.home.Prefix, n.local), o, in
	} else if !n.foreign {
		space = in.home.Space
	}
	if space != in.unprefixed {
		o.attribute("xmlns", space)
		in.unprefixed = space
	}
	return n.local, o, in
}

// element writes one value of n.whole. Its attributes may be further fields of the struct v.
func (enc *encoder) element(parent *object, n *node, v, value reflect.Value, in scope) {
	if value = reflect.Indirect(value); !value.IsValid() {
		return
	}
	key, o, in := open(n, in)
	enc.attributes(o, n, v)
	switch f := n.whole; f.kind {
	case raw:
		enc.addRaw(parent, value.String(), false)
		return
	case inner:
		enc.addRaw(o, value.String(), true)
	case record:
		enc.content(o, planOf(f.record), value, in)
	case flag:
	default:
		o.text(formatScalar(f.kind, value))
	}
	parent.child(key, o)
}

// addRaw adds the elements and the text of some XML. White space between them counts only in mixed content.
func (enc *encoder) addRaw(o *object, xml string, mixed bool) {
	if xml == "" {
		return
	}
	o.ordered = true
	wrapped := []byte("<raw>" + withoutDeclaration(xml) + "</raw>")
	var s xmlscan.Scanner
	s.Reset(wrapped)
	s.Next()
	for start := 0; ; {
		kind, depth := s.Next(), s.Depth()
		switch {
		case kind == xmlscan.Done:
			return
		case kind == xmlscan.Failed:
			enc.fail("a Raw value is not well-formed XML: %w", s.Fault())
			return
		case kind == xmlscan.Start && depth == 2, kind == xmlscan.End && depth == 0:
			if start = s.TagOffset; mixed || !s.Blank {
				o.text(string(s.Text))
			}
		case kind == xmlscan.End && depth == 1:
			json, err := enc.lossless(wrapped[start:s.Offset()])
			if err != nil {
				enc.fail("a Raw value: %w", err)
				return
			}
			_, value, _ := strings.Cut(string(json[:len(json)-len("}")]), `":`)
			o.content = append(o.content, member{string(s.Name), value})
		}
	}
}
