package gotypes

import (
	"cmp"
	_ "embed"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

//go:embed notes.txt
var notesText string

// notes say what the grammar cannot: what a type or a field is for. The keys are "package", "Type", "Type.Field" and
// ".Field".
type notes map[string]string

// notesFor returns the sections of notes.txt that are for all namespaces, or for this one.
func notesFor(uri string) notes {
	n, applies := notes{}, false
	for line := range strings.Lines(notesText) {
		if key, text, _ := strings.Cut(strings.TrimSpace(line), " "); key == "#" {
			applies = text == "*" || slices.Contains(strings.Fields(text), uri)
		} else if applies {
			n[key] = text
		}
	}
	return n
}

func (n notes) onPackage(ns *grammar.Namespace) string {
	return cmp.Or(n["package"], "has the elements of "+ns.URI+".")
}

func (n notes) onType(ns *grammar.Namespace, t *goType) string {
	text := cmp.Or(n[t.name], describe(ns, t))
	if t.values != nil {
		return text
	}
	for _, choice := range alternatives(t.xsd.Particle) {
		var list []string
		for _, f := range t.fields {
			if f.element != nil && slices.ContainsFunc(choice, child{Element: f.element}.sameName) {
				list = append(list, f.name)
			}
		}
		if len(list) > 1 {
			text += " Set only one of " + join(list, "and") + "."
		}
	}
	return text
}

// describe is for a type that has no note.
func describe(ns *grammar.Namespace, t *goType) string {
	use := t.uses[0]
	if t.values != nil {
		return "is a value of " + strings.Replace(use, "@", "the attribute ", 1) + " in [" + t.owner.name + "]."
	} else if t.global == nil {
		return "is the content of " + join(t.uses, "or") + "."
	}
	text := "is the element " + strings.TrimPrefix(ns.Prefix+":", ":") + use
	verbs := map[string]string{
		"chkData": "check", "creData": "create", "delData": "delete", "infData": "info",
		"renData": "renew", "trnData": "transfer", "upData": "update", "updData": "update",
	}
	for _, verb := range verbs {
		if verb == use {
			return text + ", for the command " + verb + "."
		}
	}
	if verb := verbs[use]; verb != "" {
		return text + ", for the response to the command " + verb + "."
	}
	return text + "."
}

func (n notes) onField(t *goType, f *field) string {
	text := cmp.Or(n[t.name+"."+f.name], n["."+f.name])
	switch {
	case text != "":
		return "// " + text
	case f.empties != nil:
		return "// " + f.path + " is there, but empty"
	case f.basic == "bool" && f.shape == "" && f.fallback != "" && strings.Contains(f.path, "@"):
		return "// false is written, although the schema's default is true"
	case f.basic == "epp.Raw" && f.element != nil && !slices.Contains(f.options, "inner"):
		return "// the whole element"
	}
	return ""
}

func join(list []string, conjunction string) string {
	if len(list) == 1 {
		return list[0]
	}
	return strings.Join(list[:len(list)-1], ", ") + " " + conjunction + " " + list[len(list)-1]
}
