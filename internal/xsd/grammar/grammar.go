package grammar

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/epp2json/epp2json/internal/xsd/decl"
)

// A Grammar is a set of namespaces. It must have no exported field: the public
// schema.Set is defined as a Grammar, and would export it too.
type Grammar struct {
	none, xml, xsi, xs *Namespace
	anyType            *Type

	list     []*Namespace
	byURI    map[string]*Namespace
	byPrefix map[string]*Namespace

	mu     sync.Mutex // guards linker
	linker linker
}

// New returns a grammar of trusted sources, each linked when it is first
// needed. Of two sources with one prefix, the later one gets it.
func New(builtin []decl.Source) *Grammar {
	g := &Grammar{
		byURI:    make(map[string]*Namespace, len(builtin)+4),
		byPrefix: make(map[string]*Namespace, len(builtin)+4),
	}
	g.linker = newLinker(g)
	g.none = g.add(decl.Source{})
	g.xml = g.add(decl.Source{URI: decl.XML, Prefix: "xml", Schema: xmlSchema})
	g.xsi = g.add(decl.Source{URI: decl.XSI, Prefix: "xsi", Schema: xsiSchema})
	g.xs = g.add(decl.Source{URI: decl.XS, Prefix: "xs"})
	g.anyType = newAnyType(g.xs)
	for _, source := range builtin {
		g.add(source)
	}
	return g
}

// Load returns a grammar in which the loaded sources join or replace the
// built-in ones. It links and compiles everything, to find every mistake now.
// A loaded source takes the prefix that is built in for its URI, else its own,
// else one made from the URI.
func Load(builtin, loaded []decl.Source) (*Grammar, error) {
	g := New(builtin)
	loaded = slices.Clone(loaded)
	slices.SortStableFunc(loaded, func(a, b decl.Source) int { return compareVersions(a.URI, b.URI) })
	for _, source := range loaded {
		if !usablePrefix(source.Prefix) {
			source.Prefix = prefixFor(source.URI)
		}
		g.add(source)
	}
	if err := g.linker.linkAll(); err != nil {
		return nil, err
	}
	return g, nil
}

func (g *Grammar) add(source decl.Source) *Namespace {
	ns := g.byURI[source.URI]
	if ns == nil {
		ns = &Namespace{URI: source.URI, Prefix: source.Prefix, grammar: g}
		g.byURI[ns.URI] = ns
		g.list = append(g.list, ns)
	}
	ns.source, ns.replaced = lazySchema{load: source.Schema}, ns.source
	ns.HasSchema = source.Schema != nil
	if ns.Prefix != "" {
		g.byPrefix[ns.Prefix] = ns
	}
	return ns
}

// mention returns the namespace of a URI that a wildcard lists, and adds one
// without a schema if there is none, so that names can be matched by pointer.
func (g *Grammar) mention(uri string) *Namespace {
	if ns := g.byURI[uri]; ns != nil {
		return ns
	}
	ns := &Namespace{URI: uri, Prefix: prefixFor(uri), grammar: g}
	g.byURI[uri] = ns
	g.list = append(g.list, ns)
	if g.byPrefix[ns.Prefix] == nil {
		g.byPrefix[ns.Prefix] = ns
	}
	return ns
}

// None returns the namespace of unqualified names.
func (g *Grammar) None() *Namespace { return g.none }

// XML returns the namespace of xml:lang.
func (g *Grammar) XML() *Namespace { return g.xml }

// XSI returns the namespace of xsi:type.
func (g *Grammar) XSI() *Namespace { return g.xsi }

// XS returns the namespace of XSD's own types.
func (g *Grammar) XS() *Namespace { return g.xs }

// AnyType returns xs:anyType.
func (g *Grammar) AnyType() *Type { return g.anyType }

// Namespace returns the namespace with that URI, or nil. The empty URI is always known.
func (g *Grammar) Namespace(uri []byte) *Namespace { return g.byURI[string(uri)] }

// Prefixed returns the namespace whose usual prefix that is, or nil. Where
// several share a prefix, a loaded one wins, then the newest.
func (g *Grammar) Prefixed(prefix []byte) *Namespace { return g.byPrefix[string(prefix)] }

// Namespaces returns all namespaces, in a fixed order.
func (g *Grammar) Namespaces() []*Namespace { return g.list }

// A Namespace holds global declarations.
type Namespace struct {
	URI    string
	Prefix string // the usual one; empty only for the empty URI
	// HasSchema is false for a namespace that is known only by name.
	HasSchema bool

	grammar  *Grammar
	source   lazySchema
	replaced lazySchema // the built-in declarations, when source is loaded
	globals  atomic.Pointer[globals]
}

// LacksSchema reports whether ns is a namespace, known or not, for which no schema is loaded. ns may be nil.
func (ns *Namespace) LacksSchema() bool { return ns == nil || !ns.HasSchema && ns.URI != "" }

type globals struct {
	elements   []*Element
	attributes []*Attribute
	types      []*Type

	elementIndex, attributeIndex, typeIndex nameIndex
}

func (ns *Namespace) linked() *globals {
	if g := ns.globals.Load(); g != nil {
		return g
	}
	return ns.link()
}

func (ns *Namespace) link() *globals {
	g := ns.grammar
	g.mu.Lock()
	defer g.mu.Unlock()
	if err := g.linker.link(ns); err != nil {
		// Load has linked everything that a user supplied.
		panic("grammar: " + err.Error())
	}
	return ns.globals.Load()
}

// Element returns the global element of that name, or nil. ns may be nil.
func (ns *Namespace) Element(local []byte) *Element {
	if ns == nil {
		return nil
	}
	g := ns.linked()
	if i := g.elementIndex.find(ns, local); i >= 0 {
		return g.elements[i]
	}
	return nil
}

// Attribute returns the global attribute of that name, or nil. ns may be nil.
func (ns *Namespace) Attribute(local []byte) *Attribute {
	if ns == nil {
		return nil
	}
	g := ns.linked()
	if i := g.attributeIndex.find(ns, local); i >= 0 {
		return g.attributes[i]
	}
	return nil
}

// Type returns the named type, or nil. ns may be nil.
func (ns *Namespace) Type(local []byte) *Type {
	if ns == nil {
		return nil
	}
	g := ns.linked()
	if i := g.typeIndex.find(ns, local); i >= 0 {
		return g.types[i]
	}
	return nil
}

// Elements returns the global elements in the order of their declaration.
func (ns *Namespace) Elements() []*Element { return ns.linked().elements }

// Attributes returns the global attributes in the order of their declaration.
func (ns *Namespace) Attributes() []*Attribute { return ns.linked().attributes }

// Types returns the named types in the order of their declaration.
func (ns *Namespace) Types() []*Type { return ns.linked().types }
