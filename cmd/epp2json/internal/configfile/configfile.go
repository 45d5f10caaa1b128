// Package configfile reads JSON configuration strictly, so that a slip is an
// error at start-up and not a setting that silently does nothing.
package configfile

import (
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
)

// Read fills a struct of strings, booleans, counts, slices, structs, pointers to
// these, and objects kept as [json.RawMessage]. Each field has a json tag, or is
// an embedded struct. Unlike encoding/json, it refuses keys that are unknown, repeated or in
// another letter case, and null. An error gives FILE:LINE:COLUMN and quotes
// no value of the file, which may hold passwords.
func Read[T any](path string, into *T) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	text, bad := charset.JSON(data, nil, new([]byte))
	var index jsonscan.Index
	if bad == nil {
		bad = index.Scan(text)
	}
	if bad != nil {
		bad.Message = reword(bad.Message)
	} else {
		bad = check(&index, 0, reflect.TypeFor[T]())
	}
	if bad != nil {
		line, column := fault.Position(text, bad.Offset)
		return fmt.Errorf("%s:%d:%d: %s", path, line, column, bad.Message)
	}
	return json.Unmarshal(text, into)
}

// reword fits a scanner's message to a file that is no EPP message, and to which no flag applies.
func reword(message string) string {
	return strings.NewReplacer(
		"the input", "the file", "JSON message", "JSON", "send UTF-8", "save it as UTF-8", "; repeat an element with an array", "",
	).Replace(fault.ForClient(message))
}

// check reports the first value at or below a node that does not fit t.
func check(index *jsonscan.Index, at int32, t reflect.Type) *fault.Fault {
	node := &index.Nodes[at]
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	} else if t == reflect.TypeFor[json.RawMessage]() {
		if node.Kind == jsonscan.Object {
			return nil
		}
		t = reflect.TypeFor[struct{}]()
	}
	if want := mismatch(index, node, t); want != "" {
		return &fault.Fault{Offset: int(node.Offset), Message: "expected " + want}
	}
	for i := at + 1; i < node.Next; i = index.Nodes[i].Next {
		var bad *fault.Fault
		if t.Kind() == reflect.Slice {
			bad = check(index, i, t.Elem())
		} else {
			bad = checkMember(index, i, t)
		}
		if bad != nil {
			return bad
		}
	}
	return nil
}

func checkMember(index *jsonscan.Index, at int32, t reflect.Type) *fault.Fault {
	var keys []string
	fields := slices.DeleteFunc(reflect.VisibleFields(t), func(f reflect.StructField) bool { return f.Anonymous })
	for _, field := range fields {
		keys = append(keys, field.Tag.Get("json"))
	}
	node := &index.Nodes[at]
	i := slices.Index(keys, string(index.Key(node)))
	if i < 0 {
		advice := "expected one of " + strings.Join(keys, ", ")
		if near := fault.Nearest(string(index.Key(node)), keys); near != "" {
			advice = "did you mean " + near + "?"
		}
		return &fault.Fault{Offset: int(node.Offset), Message: "unknown key; " + advice}
	}
	return check(index, at, fields[i].Type)
}

// mismatch names the kind of value that t needs, or returns "" if node is one.
func mismatch(index *jsonscan.Index, node *jsonscan.Node, t reflect.Type) string {
	switch text := string(index.Text(node)); {
	case t.Kind() == reflect.Struct && node.Kind != jsonscan.Object:
		return "an object"
	case t.Kind() == reflect.Slice && node.Kind != jsonscan.Array:
		return "an array"
	case t.Kind() == reflect.String && node.Kind != jsonscan.String:
		return "a string"
	case t.Kind() == reflect.Bool && (node.Kind != jsonscan.Literal || text != "true" && text != "false"):
		return "true or false"
	case t.Kind() == reflect.Int:
		if _, err := strconv.ParseUint(text, 10, 31); err != nil || node.Kind == jsonscan.String {
			return "a whole number, not below 0"
		}
	}
	return ""
}
