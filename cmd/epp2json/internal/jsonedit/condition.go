package jsonedit

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tidwall/gjson"
	"github.com/tidwall/match"
)

// A condition is what stands in #(...).
type condition struct {
	path     Path   // from the item
	operator string // empty if the path need only exist
	literal  string
	quoted   bool
}

const operatorBytes = "=!<>%"

var operators = [...]string{"==", "!=", "<=", ">=", "!%", "=", "<", ">", "%"}

func (r parser) condition(text string) (*condition, error) {
	if joint := findJoint(text); joint != "" {
		return nil, fmt.Errorf("a condition is one comparison, without %s; for both, write a.#(...)#|#(...)#, or use --xpath", joint)
	}
	at, err := indexOutside(text, operatorBytes)
	if err != nil {
		return nil, err
	}
	var c condition
	if path := strings.TrimSpace(text[:at]); path != "" {
		c.path, err = r.path(path, strings.HasPrefix(path, "@this"))
	} else if at == len(text) {
		err = errors.New("the condition is empty")
	}
	if err != nil || at == len(text) {
		return &c, err
	}
	if i := slices.IndexFunc(operators[:], func(op string) bool { return strings.HasPrefix(text[at:], op) }); i >= 0 {
		c.operator = operators[i]
	}
	return &c, c.setLiteral(strings.TrimSpace(text[at+len(c.operator):]))
}

// findJoint returns the word that joins two comparisons, or "".
func findJoint(text string) string {
	for start := 0; start < len(text); start++ {
		n, err := indexOutside(text[start:], "&| ")
		if start += n; err != nil {
			break
		}
		for _, joint := range [...]string{"&&", "||", " and ", " or "} {
			// Words can also be part of a bare literal, as in name==Smith and Sons.
			after, ok := strings.CutPrefix(text[start:], joint)
			if ok && (joint[0] != ' ' || strings.ContainsAny(after, operatorBytes+"@") || strings.Contains(text[:start], `"`)) {
				return strings.TrimSpace(joint)
			}
		}
	}
	return ""
}

func (c *condition) setLiteral(text string) error {
	var rest string
	if c.literal, rest, c.quoted = unquote(text); !c.quoted {
		c.literal = text
	}
	switch {
	case c.quoted && rest != "":
		return fmt.Errorf("%+q follows the string in the condition", rest)
	case c.quoted:
	case text == "":
		return errors.New(`the condition has nothing to compare with; the empty string is ""`)
	case strings.ContainsAny(text[:1], operatorBytes):
		return errors.New("the operators are ==, !=, <, <=, >, >=, % and !%")
	case strings.IndexAny(text, "“”‘’") == 0:
		return errors.New("the condition has curly quotes; write straight ones")
	case text[0] == '~' && !slices.Contains([]string{"~true", "~false", "~null", "~*"}, text):
		return errors.New(`"~" goes only with ~true, ~false, ~null and ~*; match a pattern as in %"*.example"`)
	}
	return nil
}

func (c *condition) holds(item gjson.Result) bool {
	found := c.path.from(item)
	switch {
	case c.operator == "":
		return len(items(found)) > 0
	case !c.quoted && c.literal[0] == '~' && !found.Exists():
		return c.holdsInGJSON("")
	}
	return c.holdsForAny(found)
}

func (c *condition) holdsForAny(v gjson.Result) bool {
	switch {
	case v.IsArray() || !v.Exists():
		return slices.ContainsFunc(items(v), c.holdsForAny)
	case v.IsObject() && v.Get(`\`+textKey).Exists():
		return c.holdsForAny(v.Get(`\` + textKey))
	case !c.quoted && c.literal[0] == '~':
		return c.holdsInGJSON(`"v":` + v.Raw)
	}
	text := v.Raw
	if v.Type == gjson.String || v.Type == gjson.JSON || v.Type == gjson.Null && (c.quoted || c.literal != "null") {
		text = v.Str // an element without text has ""
	}
	if strings.HasSuffix(c.operator, "%") {
		return match.Match(text, c.literal) == (c.operator == "%")
	}
	order := strings.Compare(text, c.literal)
	isYearOfDate := len(c.literal) == 4 && len(text) >= len(time.DateOnly) && text[4] == '-' && text[7] == '-'
	if (!c.quoted || v.Type == gjson.Number) && isNumber(c.literal) && !isYearOfDate {
		if text = strings.TrimSpace(text); !isNumber(text) {
			return c.operator == "!="
		}
		order = compareNumbers(text, c.literal)
	}
	if c.operator == "!=" {
		return order != 0
	}
	return strings.Contains(c.operator, [...]string{"<", "=", ">"}[order+1])
}

// holdsInGJSON leaves it to gjson what counts as ~true and the like.
func (c *condition) holdsInGJSON(member string) bool {
	return gjson.Get("[{"+member+"}]", "#(v"+c.operator+c.literal+")").Exists()
}

func isNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil && strings.Trim(text, "0123456789+-.eE") == "" // no NaN, infinity or hexadecimal
}

// compareNumbers is exact, since floats would take long identifiers that differ for equal.
func compareNumbers(a, b string) int {
	x, _ := strconv.ParseFloat(a, 64)
	y, _ := strconv.ParseFloat(b, 64)
	if x != y || x == 0 { // zero may have any exponent, which would be costly
		return cmp.Compare(x, y)
	}
	p, okP := new(big.Rat).SetString(a)
	q, okQ := new(big.Rat).SetString(b)
	if !okP || !okQ {
		return 0
	}
	return p.Cmp(q)
}
