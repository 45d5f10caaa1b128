package epp

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"
)

// A node is an element, and the fields of one struct that hold its parts. A struct's tags spell out a tree of nodes;
// docs/reference/go-types.md lists them.
type node struct {
	xmlName
	whole    *field // holds the element; if it is nil, text and children do
	empty    *field // says that the element is there although whole is unset
	text     *field
	attrs    []attribute
	children []*node
}

// An xmlName is in the namespace of the outermost struct, unless it is foreign.
type xmlName struct {
	local, space string
	foreign      bool
}

// wildcard is the name of the node that takes the children which no other does.
const wildcard = "*"

type attribute struct {
	xmlName
	*field
}

// A field is a struct's field: one value of its kind, a pointer to one, or a list.
type field struct {
	index    int
	goName   string
	kind     kind
	record   reflect.Type
	list     bool
	pointer  bool
	required bool
	fallback string // the schema's default
}

type kind uint8

const (
	token  kind = iota // a string whose white space is collapsed
	spaced             // a string that keeps it
	boolean
	flag // a bool that says whether the element is there
	signed
	unsigned
	decimal
	dateTime
	date
	raw   // the element as XML
	inner // its content as XML
	record
)

// counts reports whether the zero value is a value, and so cannot stand for one that is missing.
func (k kind) counts() bool { return k == boolean || k == signed || k == unsigned }

var plans sync.Map // of reflect.Type to *node

// planOf returns the tree of a struct's tags. A type that breaks their rules is a mistake in the program, and panics.
func planOf(t reflect.Type) *node {
	if known, ok := plans.Load(t); ok {
		return known.(*node)
	}
	root := &node{}
	for f := range t.Fields() {
		if _, ok := f.Tag.Lookup("epp"); ok {
			root.add(f)
		}
	}
	plans.Store(t, root)
	return root
}

func (n *node) add(sf reflect.StructField) {
	options := strings.Split(sf.Tag.Get("epp"), ",")
	path, f := strings.Split(options[0], "/"), newField(sf, options[1:])
	var name xmlName
	name.space, name.foreign = sf.Tag.Lookup("xmlns")
	for _, name.local = range path {
		switch {
		case name.local == "#text":
			n.text = f
			return
		case strings.HasPrefix(name.local, "@"):
			name.local, name.foreign = name.local[1:], name.foreign && len(path) == 1
			n.attrs = append(n.attrs, attribute{name, f})
			return
		}
		n = n.child(name)
	}
	if slices.Contains(options[1:], "empty") {
		n.empty = f
	} else {
		n.whole = f
	}
}

func (n *node) child(name xmlName) *node {
	for _, c := range n.children {
		if c.xmlName == name {
			return c
		}
	}
	n.children = append(n.children, &node{xmlName: name})
	return n.children[len(n.children)-1]
}

func newField(sf reflect.StructField, options []string) *field {
	t := sf.Type
	f := &field{
		index: sf.Index[0], goName: sf.Name, list: t.Kind() == reflect.Slice, pointer: t.Kind() == reflect.Pointer,
		required: slices.Contains(options, "required"), fallback: sf.Tag.Get("default"),
	}
	if f.list || f.pointer {
		t = t.Elem()
	}
	either := func(usual kind, option string, other kind) kind {
		if slices.Contains(options, option) {
			return other
		}
		return usual
	}
	switch zero := reflect.Zero(t); {
	case t == reflect.TypeFor[Raw]():
		f.kind = either(raw, "inner", inner)
	case t == reflect.TypeFor[Decimal]():
		f.kind = decimal
	case t == reflect.TypeFor[time.Time]():
		f.kind = either(dateTime, "date", date)
	case t.Kind() == reflect.String:
		f.kind = either(token, "spaces", spaced)
	case t.Kind() == reflect.Bool:
		f.kind = either(boolean, "flag", flag)
	case zero.CanInt():
		f.kind = signed
	case zero.CanUint():
		f.kind = unsigned
	case t.Kind() == reflect.Struct:
		f.kind, f.record = record, t
	default:
		panic(fmt.Sprintf("epp: the field %s has the type %s, which no element or attribute can have", sf.Name, sf.Type))
	}
	return f
}

// in returns the field of the struct v.
func (f *field) in(v reflect.Value) reflect.Value { return v.Field(f.index) }

// isSet reports whether the field of the struct v has something to write. A list without items has not.
func (f *field) isSet(v reflect.Value) bool {
	if f == nil {
		return false
	}
	switch v = f.in(v); {
	case f.list:
		return v.Len() > 0
	case v.Kind() != reflect.Struct:
		return !v.IsZero()
	case f.kind == record:
		return planOf(f.record).isSet(v)
	}
	return !v.Interface().(time.Time).IsZero()
}

// isSet reports whether any field for a part of the element is set in the struct v.
func (n *node) isSet(v reflect.Value) bool {
	return n.whole.isSet(v) || n.empty.isSet(v) || n.text.isSet(v) ||
		slices.ContainsFunc(n.attrs, func(a attribute) bool { return a.isSet(v) }) ||
		slices.ContainsFunc(n.children, func(c *node) bool { return c.isSet(v) })
}

// requiresCount reports whether the element, or a part of it, is a required number or boolean. Zero fields then do not
// show that it is missing.
func (n *node) requiresCount() bool {
	if f := n.whole; f != nil && (!f.required || f.list || f.pointer) {
		return false
	}
	return n.whole.requiresCount() || n.text.requiresCount() ||
		slices.ContainsFunc(n.attrs, attribute.requiresCount) || slices.ContainsFunc(n.children, (*node).requiresCount)
}

func (f *field) requiresCount() bool {
	return f != nil && f.required && (f.kind.counts() || f.kind == record && planOf(f.record).requiresCount())
}
