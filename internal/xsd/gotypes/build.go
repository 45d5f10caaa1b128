package gotypes

import (
	"cmp"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// A model is the types of one package, before they have names.
type model struct {
	ns      *grammar.Namespace
	types   []*goType
	structs map[structKey]*goType
	enums   map[*datatype.Type]*goType
}

type structKey struct {
	*grammar.Type
	nillable bool
}

// A goType is a struct, or with values an enumeration.
type goType struct {
	name     string
	global   *grammar.Element // that it stands for, or nil
	xsd      *grammar.Type
	uses     []string // the names of its elements, or that of its attribute
	owner    *goType  // of an enumeration: the first struct that uses it
	fields   []*field
	building bool

	values, constants []string
}

type field struct {
	name, path string
	element    *grammar.Element // if the field holds one
	space      *grammar.Namespace
	shape      string  // "", "*" or "[]"
	basic      string  // the type, unless it is named
	named      *goType // a struct or an enumeration
	options    []string
	fallback   string
	empties    *field // the field whose empty element this one asks for
}

func (f *field) option(name string, when bool) {
	if when && name != "" {
		f.options = append(f.options, name)
	}
}

func build(ns *grammar.Namespace) *model {
	m := &model{ns: ns, structs: map[structKey]*goType{}, enums: map[*datatype.Type]*goType{}}
	for _, e := range ns.Elements() {
		if isConcrete(e) {
			m.fill(&goType{global: e, uses: []string{e.Name}}, e)
		}
	}
	m.name()
	return m
}

// fill gives t the fields for the parts of e.
func (m *model) fill(t *goType, e *grammar.Element) {
	m.types, t.xsd, t.building = append(m.types, t), e.Type, true
	defer func() { t.building = false }()
	switch xsd := e.Type; {
	case xsd.Simple != nil:
		f := m.simple(t, "Value", "#text", e.Name, xsd.Simple)
		if f.basic == "string" && slices.ContainsFunc(xsd.Attributes, isLanguage) {
			f.name = "Text"
		} else if name := exported(e.Name); f.basic == "string" && (name == "Contact" || strings.HasSuffix(name, "ID")) {
			f.name = "ID"
		}
		f.option("required", scalarOf(xsd.Simple).counts())
		if e.Value != nil && t.global != nil {
			f.fallback = e.Value.Text
		}
	case isOpaque(xsd):
		if xsd.Mixed {
			t.fields = append(t.fields, &field{name: "Text", path: "#text", basic: "string", options: []string{"spaces"}})
		}
		t.fields = append(t.fields, &field{name: "XML", path: "*", basic: "epp.Raw"})
	default:
		for _, c := range childrenOf(xsd.Particle) {
			m.addChild(t, c)
		}
	}
	for _, a := range e.Type.Attributes {
		m.addAttribute(t, a, "", "")
	}
	if e.Nillable {
		t.fields = append(t.fields, &field{name: "Nil", path: "@nil", basic: "bool", space: &grammar.Namespace{URI: xmlns.XSI}})
	}
	slices.SortStableFunc(t.fields, func(a, b *field) int { return cmp.Compare(a.group(), b.group()) })
}

// group puts first what says most, and last the fields that ask for empty elements. Children keep their order.
func (f *field) group() int {
	switch {
	case f.path == "#text" && f.name != "Text":
		return 0
	case f.path[0] == '@' && slices.Contains(f.options, "required"):
		return 1
	case f.empties == nil:
		return 2
	}
	return 3
}

func isLanguage(a *grammar.Attribute) bool { return a.Type.Describe().Builtin == "language" }

// simple adds a field for a text, which is that of the element or attribute named use.
func (m *model) simple(t *goType, name, path, use string, simple *datatype.Type) *field {
	s := scalarOf(simple)
	f := &field{name: name, path: path, basic: s.goType}
	f.option(s.option, true)
	if values := simple.Describe().Enumeration; values != nil && s.goType == "string" {
		if m.enums[simple] == nil {
			m.enums[simple] = &goType{values: values, owner: t, uses: []string{use}}
			m.types = append(m.types, m.enums[simple])
		}
		f.basic, f.named = "", m.enums[simple]
	}
	t.fields = append(t.fields, f)
	return f
}

func (m *model) addAttribute(t *goType, a *grammar.Attribute, namePrefix, pathPrefix string) {
	f := m.simple(t, namePrefix+exported(a.Name), pathPrefix+"@"+a.Name, "@"+a.Name, a.Type)
	f.option("required", a.Required)
	if a.Namespace.URI != "" {
		f.space = a.Namespace
	}
	// A language is left as it came, so that a status equals one that a program makes.
	if a.Value != nil && !isLanguage(a) && (f.basic != "bool" || isTrueByDefault(a)) {
		f.fallback = a.Value.Text
	}
	if !a.Required && zeroOfSimple(a.Type) == telling && (f.basic != "bool" || a.Value == nil) {
		f.shape = "*"
	}
}

func (m *model) addChild(t *goType, c child) {
	if c.Element == nil {
		t.fields = append(t.fields, &field{name: "XML", path: "*", basic: "epp.Raw"})
		return
	}
	at := len(t.fields)
	z := m.addElement(t, c)
	f := t.fields[at]
	if f.element = c.Element; c.Namespace != m.ns {
		for _, f := range t.fields[at:] {
			f.space = c.Namespace
		}
	}
	f.option("required", c.required)
	switch {
	case c.most > 1:
		f.shape = "[]"
	case f.named != nil && f.named.building, z == telling && !c.required:
		f.shape = "*"
	case z == blank:
		t.fields = append(t.fields, &field{path: f.path, space: f.space, basic: "bool", options: []string{"empty"}, empties: f})
	}
}

// addElement adds the field for c, and any for its attribute. It returns what the field's zero value would say.
func (m *model) addElement(t *goType, c child) zero {
	name, xsd := exported(c.Name), c.Type
	add := func(f field) {
		f.name, f.path = name, c.Name
		t.fields = append(t.fields, &f)
	}
	switch {
	case c.Global && c.Namespace != m.ns && xsd.HasChildren(), xsd.Abstract:
		add(field{basic: "epp.Raw"}) // such as a signed mark, or what needs an xsi:type
		return invalid
	case c.Nillable:
	case isFlag(t, c):
		add(field{basic: "bool", options: []string{"flag"}})
		return invalid
	case xsd.Simple != nil && (len(xsd.Attributes) == 0 || fitsBeside(c)):
		if f := m.simple(t, name, c.Name, c.Name, xsd.Simple); c.Value != nil {
			f.fallback = c.Value.Text
		}
		for _, a := range xsd.Attributes {
			// An attribute of a name or an id is about the whole object.
			if c.Name == "name" || c.Name == "id" || !isVague(a.Name) {
				name = ""
			}
			m.addAttribute(t, a, name, c.Name+"/")
		}
		return zeroOfSimple(xsd.Simple)
	case isOpaque(xsd) && !xsd.Mixed && len(xsd.Attributes) == 0:
		add(field{basic: "epp.Raw", options: []string{"inner"}})
		return zeroOf(xsd, 0)
	}
	key := structKey{xsd, c.Nillable}
	if m.structs[key] == nil {
		m.structs[key] = &goType{}
		m.fill(m.structs[key], c.Element)
	}
	named := m.structs[key]
	if !slices.Contains(named.uses, c.Name) {
		named.uses = append(named.uses, c.Name)
	}
	add(field{named: named})
	return zeroOf(xsd, 0)
}

// isFlag reports whether an element says all by being there. The RFCs give no type to those that they mean so.
func isFlag(parent *goType, c child) bool {
	if c.Type.Any {
		return c.most == 1 && (c.Name == "null" || strings.HasPrefix(parent.xsd.Name, "disclose"))
	}
	return c.most == 1 && c.Type.Simple == nil && c.Type.Particle == nil && !c.Type.Mixed && len(c.Type.Attributes) == 0
}

// fitsBeside reports whether an element is a text with one minor attribute, which is two fields and needs no struct.
func fitsBeside(c child) bool {
	a := c.Type.Attributes[0]
	return c.most == 1 && len(c.Type.Attributes) == 1 && a.Namespace.URI == "" && scalarOf(c.Type.Simple).goType == "string" &&
		(!a.Required || scalarOf(a.Type).goType == "bool")
}
