package epp

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// Raw is XML that has no type: a signed mark, an extension that is known only by example, or the content of an element
// that allows anything. It declares the prefixes that it uses. Its names, text and order pass through a message
// unchanged, so a signature stays valid.
type Raw string

// EPPName returns the name of the element that r is, or the zero Name if it is not one element.
func (r Raw) EPPName() Name {
	_, p, _ := r.locate()
	return p.name
}

func (r Raw) locate() (source, part, error) {
	doc, err := openDocument([]byte(r))
	if err != nil {
		return source{}, part{}, err
	}
	defer doc.release()
	return doc.source, part{r, nameOf(doc.root), doc.root.Start}, nil
}

// Decode reads r into the struct that v points to, as [Get] would. The error is [ErrAbsent] if r is another element.
func (r Raw) Decode(v Element) error {
	target := reflect.ValueOf(v)
	if target.Kind() != reflect.Pointer || target.Elem().Kind() != reflect.Struct {
		return fmt.Errorf("epp: Decode needs a pointer to a struct, not %T", v)
	}
	src, p, err := r.locate()
	if err != nil {
		return err
	}
	name := v.EPPName()
	if !matches(p.name, name) {
		return absent(name, []Name{p.name})
	}
	target.Elem().SetZero()
	return src.decode(p.start, name.Space, v)
}

// Encode validates one element and returns its XML, for a field of the type Raw.
func Encode(v Element) (Raw, error) {
	if isNil(v) {
		return "", errors.New("epp: Encode needs an element, not nil")
	}
	return encode(v, false)
}

func encode(v Element, skipValidation bool) (Raw, error) {
	enc := encoder{skipValidation: skipValidation}
	var root object
	enc.addElement(&root, v, anywhere)
	xml, err := enc.xml(&root)
	return Raw(withoutDeclaration(string(xml))), err
}

func withoutDeclaration(xml string) string {
	if xml = strings.TrimPrefix(xml, "\uFEFF"); xmlscan.HasDeclaration([]byte(xml)) {
		_, xml, _ = strings.Cut(xml, "?>")
	}
	return xml
}

// isNil also knows a nil pointer of any type, so that an optional extension can be passed as it is.
func isNil(v Element) bool {
	value := reflect.ValueOf(v)
	return v == nil || value.Kind() == reflect.Pointer && value.IsNil()
}
