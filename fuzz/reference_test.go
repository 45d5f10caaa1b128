package fuzz

import (
	"encoding/xml"
	"regexp"
	"slices"
	"strings"

	"github.com/antchfx/xmlquery"
)

// This file is a plain, slow converter on a tree that shares no code with ours.

// colon stands in for ":" while xmlquery parses, so that it leaves prefixes as written, declared or not.
const colon = "ǃ"

var declaration = regexp.MustCompile(`^\s*(<\?xml\s[^>]*>)?`)

// referenceTree returns the root element of a UTF-8 document.
func referenceTree(document string) (*xmlquery.Node, error) {
	// encoding/xml knows neither version 1.1 nor the padding that we pass over.
	document = declaration.ReplaceAllString(document, "")
	document = strings.NewReplacer(":", colon, "\x00", "").Replace(document)
	top, err := xmlquery.Parse(strings.NewReader(document))
	if err != nil {
		return nil, err
	}
	// Without a declaration, xmlquery may hang what comes first beside the document node.
	for _, n := range []*xmlquery.Node{top.FirstChild, top.NextSibling} {
		for ; n != nil; n = n.NextSibling {
			if n.Type == xmlquery.ElementNode {
				return n, nil
			}
		}
	}
	return nil, &xml.SyntaxError{Msg: "no root element"}
}

func restore(s string) string { return strings.ReplaceAll(s, colon, ":") }

// flatten hides the normalisation of attribute values, which encoding/xml leaves out.
var flatten = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ").Replace

// contentOf returns an element's children, and the text before, between and after them.
func contentOf(n *xmlquery.Node) (children []*xmlquery.Node, segments []string) {
	segments = []string{""}
	for c := n.FirstChild; c != nil; c = c.NextSibling {
		switch c.Type {
		case xmlquery.ElementNode:
			children, segments = append(children, c), append(segments, "")
		case xmlquery.TextNode, xmlquery.CharDataNode:
			segments[len(segments)-1] += restore(c.Data)
		}
	}
	return children, segments
}

const space = " \t\r\n"

var layout = regexp.MustCompile(`\A[ \t]*[\r\n][ \t\r\n]*|[ \t]*[\r\n][ \t\r\n]*\z`)

// referenceValue returns an element's plain JSON value, as encoding/json would decode it.
func referenceValue(n *xmlquery.Node) any {
	members := map[string][]any{}
	for _, a := range n.Attr {
		members["@"+restore(a.Name.Local)] = []any{flatten(restore(a.Value))}
	}
	children, segments := contentOf(n)
	for _, c := range children {
		members[restore(c.Data)] = append(members[restore(c.Data)], referenceValue(c))
	}
	for _, text := range segments {
		if len(children) == 0 {
			text = layout.ReplaceAllString(text, "")
		} else {
			text = strings.Trim(text, space)
		}
		if text != "" {
			members["#text"] = append(members["#text"], text)
		}
	}

	if len(members) == 0 {
		return nil
	}
	if len(members) == 1 && members["#text"] != nil {
		return members["#text"][0]
	}
	object := map[string]any{}
	for key, values := range members {
		if object[key] = values; len(values) == 1 {
			object[key] = values[0]
		}
	}
	return object
}

// flattenAttributes applies flatten to the attributes in a decoded JSON value.
func flattenAttributes(v any) any {
	switch v := v.(type) {
	case []any:
		for _, item := range v {
			flattenAttributes(item)
		}
	case map[string]any:
		for key, member := range v {
			if text, ok := flattenAttributes(member).(string); ok && key[0] == '@' {
				v[key] = flatten(text)
			}
		}
	}
	return v
}

// outline lists what Lossless promises to keep: names, attributes, text and order.
func outline(n *xmlquery.Node, signed bool) []string {
	name := restore(n.Data)
	signed = signed || name == "signedMark" || strings.HasSuffix(name, ":signedMark")
	list := []string{"<" + name}
	for _, a := range n.Attr {
		// Lossless spells out that a root epp has no namespace.
		if a.Name.Local != "xmlns" || a.Value != "" || name != "epp" {
			list = append(list, "@"+a.Name.Local+"="+flatten(a.Value))
		}
	}
	children, segments := contentOf(n)
	for i, text := range segments {
		if signed || len(children) == 0 || strings.Trim(text, space) != "" {
			list = append(list, "#"+text)
		}
		if i < len(children) {
			list = append(list, outline(children[i], signed)...)
		}
	}
	return append(list, ">")
}

// namespaceCorrect reports whether every prefix in use is declared, that of an xsi:type value too.
func namespaceCorrect(n *xmlquery.Node, outer []string) bool {
	declared, used := outer[:len(outer):len(outer)], []string{restore(n.Data)}
	for _, a := range n.Attr {
		name := restore(a.Name.Local)
		if prefix, ok := strings.CutPrefix(name, "xmlns:"); ok {
			declared = append(declared, prefix)
		} else if used = append(used, name); strings.HasSuffix(name, ":type") {
			used = append(used, strings.Trim(restore(a.Value), space))
		}
	}
	for _, name := range used {
		if prefix, _, ok := strings.Cut(name, ":"); ok && prefix != "xml" && !slices.Contains(declared, prefix) {
			return false
		}
	}
	children, _ := contentOf(n)
	return !slices.ContainsFunc(children, func(c *xmlquery.Node) bool { return !namespaceCorrect(c, declared) })
}
