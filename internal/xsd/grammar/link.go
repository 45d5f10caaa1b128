package grammar

import (
	"errors"
	"slices"

	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/pack"
)

// A linker resolves declarations into the model. It makes each component once,
// and only those that the namespaces asked for can reach.
//
// After a mistake it carries on with a harmless stand-in, and keeps the first of each file.
type linker struct {
	g      *Grammar
	err    error
	broken []string // the files that err names

	// A nil entry marks a component in the making, and so finds cycles.
	types       map[*decl.Type]*Type
	groups      map[*decl.Group]*linkedGroup
	attrGroups  map[*decl.AttributeGroup]*attributeSet
	elements    map[*decl.Element]*Element
	constraints map[decl.Name]*Constraint
	xsTypes     map[string]*Type

	wanted  []*Namespace  // to be linked whole
	untyped []pendingType // elements wait for their types, since those may hold them
	checks  []func()      // run when all is linked
	models  []pendingModel
}

type pendingType struct {
	element *Element
	decl    *decl.Element
}

type pendingModel struct {
	t   *Type
	pos decl.Pos
}

func newLinker(g *Grammar) linker {
	return linker{
		g:           g,
		types:       map[*decl.Type]*Type{},
		groups:      map[*decl.Group]*linkedGroup{},
		attrGroups:  map[*decl.AttributeGroup]*attributeSet{},
		elements:    map[*decl.Element]*Element{},
		constraints: map[decl.Name]*Constraint{},
		xsTypes:     map[string]*Type{},
	}
}

func (l *linker) fail(pos decl.Pos, format string, args ...any) {
	// A built-in declaration can only fail as the echo of a file's mistake.
	if l.err == nil || pos.File != "" && !slices.Contains(l.broken, pos.File) {
		l.err, l.broken = errors.Join(l.err, pos.Errorf(format, args...)), append(l.broken, pos.File)
	}
}

// linkAll links every namespace and compiles the content models that were loaded.
func (l *linker) linkAll() error {
	if err := l.link(l.g.list...); err != nil {
		return err
	}
	for _, m := range l.models {
		if err := m.t.compile(); err != nil {
			l.fail(m.pos, "%w", err)
		}
	}
	l.models = nil
	return l.err
}

// link publishes the globals of the namespaces, and of those whose elements they refer to.
func (l *linker) link(namespaces ...*Namespace) error {
	l.wanted = append(l.wanted[:0], namespaces...)
	done := map[*Namespace]*globals{}
	for i := 0; i < len(l.wanted); i++ {
		ns := l.wanted[i]
		if done[ns] == nil && ns.globals.Load() == nil {
			done[ns] = l.globals(ns)
		}
		for j := 0; j < len(l.untyped); j++ {
			l.untyped[j].element.setType(l.elementType(l.untyped[j].decl))
		}
		l.untyped = l.untyped[:0]
	}
	if l.err == nil { // else they would judge the stand-ins
		for i := 0; i < len(l.checks); i++ {
			l.checks[i]()
		}
	}
	l.checks = nil
	if l.err != nil {
		return l.err
	}
	for ns, g := range done {
		ns.globals.Store(g)
	}
	return nil
}

func (l *linker) globals(ns *Namespace) *globals {
	s := ns.source.get()
	g := &globals{}
	if ns == l.g.xs {
		g.types = l.allXSTypes()
	}
	for _, d := range s.Types {
		g.types = append(g.types, l.typeOf(d))
	}
	for _, d := range s.Elements {
		g.elements = append(g.elements, l.element(d, true))
	}
	for _, d := range s.Attributes {
		g.attributes = append(g.attributes, l.attribute(d))
	}
	for _, d := range s.Groups {
		l.group(d)
	}
	for _, d := range s.AttributeGroups {
		l.attributeGroup(d)
	}
	g.typeIndex = indexOf(ns, g.types, func(t *Type) string { return t.Name })
	g.elementIndex = indexOf(ns, g.elements, func(e *Element) string { return e.Name })
	g.attributeIndex = indexOf(ns, g.attributes, func(a *Attribute) string { return a.Name })
	return g
}

func indexOf[T any](ns *Namespace, items []T, name func(T) string) nameIndex {
	index := newNameIndex(len(items))
	for i, item := range items {
		if local := name(item); local != "" { // a stand-in may have none
			index.add(ns, local, i)
		}
	}
	return index
}

// A lazySchema fetches the declarations of a namespace on first use.
type lazySchema struct {
	load   func() *decl.Schema
	schema *decl.Schema
}

func (s *lazySchema) get() *decl.Schema {
	if s.schema == nil {
		if s.load != nil {
			s.schema = s.load()
		} else {
			s.schema = &decl.Schema{}
		}
	}
	return s.schema
}

// resolve finds the global declaration that a reference at pos names, or fails.
func resolve[T any](l *linker, pos decl.Pos, kind string, name decl.Name, in func(*decl.Schema, string) *T) *T {
	ns := l.g.byURI[name.Space]
	if ns == nil || !ns.HasSchema && ns != l.g.xs {
		advice := "add its XSD, or the folder that holds it"
		if name := pack.Of(name.Space); name != "" {
			advice = "add it with " + pack.Flag(name) + ", or " + advice
		}
		l.fail(pos, "%s %s is not declared: no schema for its namespace %q is loaded; %s", kind, name.Local, name.Space, advice)
		return nil
	}
	d := in(ns.source.get(), name.Local)
	if d == nil && pos == (decl.Pos{}) {
		// A registry may have cut from its copy what a built-in namespace needs.
		d = in(ns.replaced.get(), name.Local)
	}
	if d == nil {
		l.fail(pos, "%s %s is not declared", kind, name)
	}
	return d
}
