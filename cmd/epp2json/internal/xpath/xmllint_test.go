package xpath

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

// A generator makes documents, and expressions that often find something in them.
type generator struct {
	*rand.Rand
	elements int
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

// element gives each element an attribute i with a bit of its own, so that a sum tells which ones a set has.
func (g *generator) element(depth int) string {
	name := g.pick("a", "a", "b", "b", "c", "div", "p:a")
	s := fmt.Sprintf(`<%s i="%d"`, name, 1<<g.elements)
	g.elements++
	if depth == 0 {
		s += ` xmlns:p="urn:p"`
	}
	s += g.pick("", ` t="x"`, ` t="1"`, ` t="2" p:t="y"`, ` t="" u="2"`, ` xml:lang="en-GB"`) + ">"
	texts := []string{"", "", "1", "2", "2", " 3 ", "-1.5", "x", "x  y", "é1"}
	s += g.pick(texts...)
	for g.elements < 28 && (depth == 0 || depth < 4 && g.IntN(2) == 0) {
		s += g.element(depth+1) + g.pick("", "", g.pick(texts...))
	}
	return s + "</" + name + ">"
}

// expand replaces each of the capitals N, S, D and B by a node-set, string, number or boolean, P by a predicate, R by
// a relative path, T by a step and V by any value.
func (g *generator) expand(template string, depth int, inPredicate bool) string {
	var b strings.Builder
	for _, symbol := range template {
		simple, nested := rules(symbol, inPredicate)
		if simple == nil {
			b.WriteRune(symbol)
			continue
		}
		if depth > 0 && nested != nil && g.IntN(4) > 0 {
			b.WriteString(g.expand(g.pick(nested...), depth-1, inPredicate || symbol == 'P'))
		} else {
			b.WriteString(g.expand(g.pick(simple...), depth, inPredicate || symbol == 'P'))
		}
	}
	return b.String()
}

// rules avoids two faults of libxml2: it leaves an element's children out of what follows its attributes, and it
// prints most fractions with too few digits.
func rules(symbol rune, inPredicate bool) (simple, nested []string) {
	list := func(s string) []string { return strings.Split(s, "; ") }
	switch symbol {
	case 'V':
		return list("N; N; S; D; B"), nil
	case 'X':
		return append(list("; ; ; ; "), "self::", "child::", "descendant::", "descendant-or-self::", "following-sibling::",
			"parent::", "ancestor::", "ancestor-or-self::", "preceding::", "preceding-sibling::", "self::*/following::"), nil
	case 'T':
		return list("Xa; Xb; X*; X*; X*; Xnode(); Xtext(); Xdiv; X*[namespace-uri()]; @t; @*; attribute::node(); ..; ."),
			list("XaP; XbP; X*P; X*P; X*PP; Xnode()P; Xtext()P; @*P; Xcomment()")
	case 'R':
		return list("T"), list("T; T; T/T; T//T; T / R")
	case 'P':
		return list("[1]; [2]; [last()]; [last()-1]; [position()<3]; [position()>1]; [2<=position()]; [@t]; [a]; [position() mod 2=0]"),
			list("[B]; [B]; [B]; [N]; [D]; [S]; [position() O D]; [D O position()]; [. O V]")
	case 'O':
		return list("=; =; !=; <; <=; >; >="), nil
	case 'N':
		if inPredicate {
			return list("R; R; R; .; //T"), list("R; R; R; ../R; //R; (N | N); (N)P; (N)/R")
		}
		return list("//T; //a; //*; /*/T; //*/T"), list("//R; //*/R; //*/R; /*/R; (N | N); (N)P; (N)PP; (N)/R; (N)//T; (/)//R")
	case 'S':
		return list(`"x"; ""; '1'; "2"; " 3 "; "é"; "x y"; string(N); string(); name(); normalize-space()`),
			list("string(N); string(B); string(count(N)); name(N); local-name(N); namespace-uri(N); concat(S, N); concat(S,S,B); " +
				"substring(N, D); substring(S, D, D); substring-before(N, S); substring-after(N, S); normalize-space(N); translate(N, S, S)")
	case 'D':
		if simple = list("0; 1; 2; 3; 1.5; .5; -1; count(N); number(); string-length()"); inPredicate {
			simple = append(simple, "position()", "last()")
		}
		return simple, list("count(N); sum(N); number(V); string-length(S); floor(D); ceiling(D); round(D); -D; (V + V); D - D; " +
			"D * D; D div D; (D mod D); D + D * D")
	case 'B':
		return list(`true(); false(); boolean(N); lang("en"); (N O V)`),
			list("(V O V); (N O V); (V O N); (N O N); (D O D O V); not(V); boolean(V); (V and V); (V or V); (B or B and B); " +
				"contains(N, S); contains(S, N); starts-with(N, S)")
	}
	return nil, nil
}

// describe returns the expressions whose strings tell a value from others.
func describe(expression string, t Type) string {
	if t != NodeSet {
		return expression
	}
	return strings.ReplaceAll(`count(E), " ", sum(E/self::*/@i), " ", sum(E[not(self::*)]/../@i), " ", name(E), " ", E`, "E", "("+expression+")")
}

func TestAgreesWithXmllint(t *testing.T) {
	const documents, each = 100, 100
	g := generator{Rand: rand.New(rand.NewPCG(1, 2))}
	var sets, empty int
	for range documents {
		g.elements = 0
		xml := g.element(0)
		d := parse(t, xml, false)
		var expressions, batch, ours []string
		for range each {
			expression := g.expand(g.pick("N", "N", "N", "S", "D", "B"), 3, false)
			v := evaluate(t, d, expression)
			if v.Type == NodeSet {
				if sets++; len(v.Nodes) == 0 {
					empty++
				}
				if !slices.IsSorted(v.Nodes) {
					t.Errorf("%s is out of order in %s", expression, xml)
				}
			}
			described := describe(expression, v.Type)
			expressions, batch = append(expressions, expression), append(batch, described)
			ours = append(ours, evaluate(t, d, `concat("", `+described+")").String)
		}
		command := exec.Command(testenv.Tool(t, "xmllint"), "--nonet", "--xpath", "concat("+strings.Join(batch, `, "~", `)+`, "~")`, "-")
		command.Stdin = strings.NewReader(xml)
		output, err := command.CombinedOutput()
		theirs := strings.Split(string(output), "~")
		if err != nil || len(theirs) != each+1 {
			t.Fatalf("xmllint: %v\n%.500s", err, output)
		}
		for i, got := range ours {
			if got != theirs[i] && !sameNumber(got, theirs[i]) {
				t.Errorf("%s gives %q, and in xmllint %q, on\n%s", expressions[i], got, theirs[i], xml)
			}
		}
	}
	if empty > sets/2 {
		t.Errorf("%d of %d node-sets are empty, which shows little", empty, sets)
	}
}

// sameNumber compares the 15 digits that libxml2 prints.
func sameNumber(a, b string) bool {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	return errX == nil && errY == nil && len(a) > 9 && fmt.Sprintf("%.12e", x) == fmt.Sprintf("%.12e", y)
}
