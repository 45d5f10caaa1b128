package notation

import (
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/decl"
)

// qualify turns the notation's short names into full ones.
func (s *Schema) qualify() {
	for _, e := range s.decls.Elements {
		s.qualifyElement(e)
	}
	for _, t := range s.decls.Types {
		s.qualifyType(&t.Base)
		for i := range t.Members {
			s.qualifyType(&t.Members[i])
		}
		for _, a := range t.Attributes.List {
			s.qualifyType(&a.Type)
		}
		if t.Particle != nil {
			s.qualifyParticle(t.Particle)
		}
	}
	for _, t := range s.decls.Types {
		if t.Name.Space = s.uri; t.Name.Local[0] == '#' {
			t.Name = decl.Name{}
		}
	}
	s.decls.Types = slices.DeleteFunc(s.decls.Types, func(t *decl.Type) bool { return t.Name.Local == "" })
}

func (s *Schema) qualifyElement(e *decl.Element) {
	e.Name.Space = s.uri
	s.qualifyType(&e.Type)
	s.qualifyName(&e.Head)
	for _, c := range e.Constraints {
		c.Name.Space = s.uri
		c.Selector.Paths[0].Steps[0].Space = s.uri
	}
}

func (s *Schema) qualifyParticle(p *decl.Particle) {
	switch p.Kind {
	case decl.OneElement:
		s.qualifyElement(p.Element)
	case decl.ElementRef:
		s.qualifyName(&p.Ref)
	case decl.AnyElement:
		if p.Wildcard.URIs != nil {
			p.Wildcard.URIs = []string{s.uri, ""}
		}
	}
	for _, item := range p.Items {
		s.qualifyParticle(item)
	}
}

func (s *Schema) qualifyType(ref *decl.TypeRef) {
	if strings.HasPrefix(ref.Name.Local, "#") {
		*ref = decl.TypeRef{Inline: s.decls.Type(ref.Name.Local)}
	}
	s.qualifyName(&ref.Name)
}

func (s *Schema) qualifyName(name *decl.Name) {
	switch prefix, local, prefixed := strings.Cut(name.Local, ":"); {
	case name.Local == "":
	case !prefixed:
		name.Space = s.uri
	case prefix == "xs":
		*name = decl.Name{Space: decl.XS, Local: local}
	default:
		*name = decl.Name{Space: s.uriOf(prefix), Local: local}
	}
}
