package main

import (
	"fmt"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/schema"
)

// A verbChecker finds a command whose verb and object disagree, as in <delete><domain:create>.
// The schemas allow that, since a verb takes any element of another namespace.
type verbChecker struct {
	xml  xmlscan.Scanner
	json jsonscan.Index
}

// check returns a warning for a valid message, or nil.
func (c *verbChecker) check(message []byte) *schema.Error {
	find, paths, format := c.inXML, xmlscan.Paths, "<%s>"
	if charset.IsJSON(message) {
		find, paths, format = c.inJSON, jsonscan.Paths, `"%s"`
	}
	verb, object, offset := find(message)
	if !disagree(localName(verb), localName(object)) {
		return nil
	}
	spell := func(name []byte) string { return fmt.Sprintf(format, fault.Clip(name)) }
	text := fmt.Sprintf("the verb %s and its object %s disagree; give both the same name", spell(verb), spell(object))
	return fault.Locate[schema.Error]([]fault.Fault{{Offset: offset, Code: result.SyntaxError, Message: text}}, message, paths)[0]
}

// disagree accepts an object with a name of its own, as in <update><x:release>, which registries do use.
func disagree(verb, object []byte) bool {
	return isVerb(verb) && string(verb) != string(object) && (isVerb(object) || isAnswer(object))
}

func isVerb(name []byte) bool {
	return isOneOf(name, "check create delete info renew transfer update")
}

func isAnswer(name []byte) bool {
	return isOneOf(name, "chkData creData infData panData renData trnData")
}

func isOneOf(name []byte, words string) bool {
	for word := range strings.FieldsSeq(words) {
		if word == string(name) {
			return true
		}
	}
	return false
}

func localName(name []byte) []byte {
	_, local := xmlns.Split(name)
	return local
}

// inXML returns the names of a command's verb and object, which are its first tags, and the offset of the object.
func (c *verbChecker) inXML(message []byte) (verb, object []byte, offset int) {
	s := &c.xml
	s.Reset(message)
	enter := func(name string) bool { return s.Next() == xmlscan.Start && string(localName(s.Name)) == name }
	if !enter("epp") || !enter("command") || s.Next() != xmlscan.Start {
		return nil, nil, 0
	}
	if verb = s.Name; s.Next() != xmlscan.Start {
		return nil, nil, 0
	}
	return verb, s.Name, s.TagOffset
}

func (c *verbChecker) inJSON(message []byte) (verb, object []byte, offset int) {
	x := &c.json
	if x.Scan(message) != nil {
		return nil, nil, 0
	}
	node := int32(0)
	for _, wanted := range [...]func([]byte) bool{
		func(name []byte) bool { return string(name) == "epp" },
		func(name []byte) bool { return string(name) == "command" },
		isVerb,
		func([]byte) bool { return true },
	} {
		if x.Nodes[node].Kind == jsonscan.Array && x.Nodes[node].Next > node+1 {
			node++ // an array of one
		}
		end := x.Nodes[node].Next
		for node++; node < end; node = x.Nodes[node].Next {
			if n := &x.Nodes[node]; n.Initial != '@' && n.Initial != '#' && wanted(localName(x.Key(n))) {
				break
			}
		}
		if node == end {
			return nil, nil, 0
		}
		verb, object = object, x.Key(&x.Nodes[node])
	}
	return verb, object, int(x.Nodes[node].Offset)
}
