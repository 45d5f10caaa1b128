// Package uritemplate expands RFC 6570 templates whose variables are strings.
package uritemplate

import (
	"fmt"
	"strconv"
	"strings"
)

// An operator is a row of the table in RFC 6570, appendix A.
type operator struct {
	first, separator string
	named, reserved  bool
}

func cutOperator(expression string) (operator, string) {
	if expression == "" {
		return operator{}, ""
	}
	switch sign, rest := expression[:1], expression[1:]; sign {
	case "+":
		return operator{separator: ",", reserved: true}, rest
	case "#":
		return operator{first: sign, separator: ",", reserved: true}, rest
	case ".", "/":
		return operator{first: sign, separator: sign}, rest
	case ";":
		return operator{first: sign, separator: sign, named: true}, rest
	case "?", "&":
		return operator{first: sign, separator: "&", named: true}, rest
	}
	return operator{separator: ","}, expression
}

// Expand fills in a template. A variable that is absent or empty is undefined.
func Expand(template string, vars map[string]string) (string, error) {
	var out strings.Builder
	for rest := template; ; {
		literal, after, found := strings.Cut(rest, "{")
		out.WriteString(literal)
		if !found {
			return out.String(), nil
		}
		var expression string
		if expression, rest, found = strings.Cut(after, "}"); !found || !expand(&out, expression, vars) {
			return "", fmt.Errorf("%q is not a URI template", template)
		}
	}
}

func expand(out *strings.Builder, expression string, vars map[string]string) bool {
	op, list := cutOperator(expression)
	lead := op.first
	for spec := range strings.SplitSeq(list, ",") {
		name, length, cut := strings.Cut(strings.TrimSuffix(spec, "*"), ":")
		value := vars[name]
		if n, err := strconv.Atoi(length); name == "" || cut && (err != nil || n < 1) {
			return false
		} else if runes := []rune(value); cut && n < len(runes) {
			value = string(runes[:n])
		}
		if value == "" {
			continue
		}
		out.WriteString(lead)
		lead = op.separator
		if op.named {
			out.WriteString(name + "=")
		}
		escape(out, value, op.reserved)
	}
	return true
}

func escape(out *strings.Builder, value string, reserved bool) {
	// A segment of "." or ".." would lead to another resource.
	dots := value == "." || value == ".."
	for _, c := range []byte(value) {
		plain := 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || strings.IndexByte("-._~", c) >= 0
		if plain && !dots || reserved && strings.IndexByte(":/?#[]@!$&'()*+,;=", c) >= 0 {
			out.WriteByte(c)
		} else {
			fmt.Fprintf(out, "%%%02X", c)
		}
	}
}
