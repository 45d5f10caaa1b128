package rest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/schema"
)

// A Mux is a [Backend] that gives each command to the function that [Handle] has added for it. It answers a hello,
// refuses what is invalid or not implemented, and copies the clTRID to the response. Add all functions before the
// first command.
type Mux struct {
	greeting epp.Greeting
	login    func(context.Context, Credentials) error
	commands map[elementName]func(context.Context, Credentials, *epp.Message) (*epp.Message, error)
}

type elementName struct{ space, local string }

// NewMux returns a Mux without commands. The greeting needs an SvID, and in ExtURI each extension that a command may
// have; [Handle] adds the objects. login is called before each command, and returns [ErrLoginRefused] for wrong
// credentials.
func NewMux(greeting epp.Greeting, login func(context.Context, Credentials) error) *Mux {
	if login == nil {
		panic("rest: NewMux needs a function that checks the login")
	}
	greeting.ObjURI = slices.Clone(greeting.ObjURI)
	return &Mux{greeting, login, map[elementName]func(context.Context, Credentials, *epp.Message) (*epp.Message, error){}}
}

// Handle makes f answer the commands whose object is a T, such as domain.Check or epp.Poll. f also gets the whole
// command, for its extensions and the Op of a transfer. It returns an [epp.NewResponse], or an [*epp.Error] to refuse.
// Any other error means that there is no answer, as for a [Backend].
//
// Handle panics if T has a function already.
func Handle[T epp.Element](m *Mux, f func(ctx context.Context, creds Credentials, cmd *epp.Message, object *T) (*epp.Message, error)) {
	name := (*new(T)).EPPName()
	key := elementName{name.Space, name.Local}
	if m.commands[key] != nil {
		panic("rest: " + name.String() + " is handled twice")
	}
	if name.Space != epp.Namespace && name.Local != "command" && !slices.Contains(m.greeting.ObjURI, name.Space) {
		m.greeting.ObjURI = append(m.greeting.ObjURI, name.Space)
	}
	m.commands[key] = func(ctx context.Context, creds Credentials, cmd *epp.Message) (*epp.Message, error) {
		if err := validateAs(name, cmd); err != nil {
			return nil, err
		}
		object, err := epp.Get[T](cmd)
		if err != nil {
			return nil, refusalOf(err)
		}
		return f(ctx, creds, cmd, object)
	}
}

func validateAs(name epp.Name, cmd *epp.Message) error {
	set := schema.EPP()
	if name.Schema != nil {
		var err error
		if set, err = name.Schema(); err != nil {
			return err
		}
	}
	return refusalOf(set.ValidateLax([]byte(cmd.Source)))
}

// refusalOf turns a fault in a command into the answer to it.
func refusalOf(err error) error {
	if e, ok := errors.AsType[*schema.Error](err); ok {
		return &epp.Error{Code: cmp.Or(e.Code, result.SyntaxError), Reasons: []string{e.Path + ": " + fault.ForClient(e.Message)}}
	}
	return err
}

// Do runs one command, as [Backend] describes.
func (m *Mux) Do(ctx context.Context, creds Credentials, command []byte) ([]byte, error) {
	cmd, err := epp.Parse(command)
	isHello := err == nil && cmd.Verb == "hello"
	if creds.ClientID != "" {
		if err := m.login(ctx, creds); err != nil {
			return nil, err
		}
	} else if !isHello {
		return nil, ErrLoginRefused
	}
	if isHello {
		return (&epp.Message{Greeting: &m.greeting}).XML()
	}

	var answer *epp.Message
	if err = refusalOf(err); err == nil {
		answer, err = m.run(ctx, creds, cmd)
	}
	if refusal, ok := errors.AsType[*epp.Error](err); ok {
		answer = refusal.Response()
	} else if err != nil {
		return nil, err
	} else if answer == nil || answer.Code() == 0 {
		return nil, fmt.Errorf("rest: the function for a %s command returned no response", cmd.Verb)
	}
	response := *answer // which a function may return again
	if cmd != nil && isClTRID(cmd.ClTRID) {
		response.ClTRID = cmd.ClTRID
	}
	return response.XML()
}

// isClTRID reports whether a response may repeat the id (RFC 5730, section 4.1).
func isClTRID(id string) bool { n := len([]rune(id)); return 3 <= n && n <= 64 }

func (m *Mux) run(ctx context.Context, creds Credentials, cmd *epp.Message) (*epp.Message, error) {
	objects, extensions := cmd.Objects, cmd.Extensions
	if cmd.Verb == "" && cmd.Code() == 0 { // a protocol extension
		objects, extensions = extensions, nil
	}
	if len(objects) != 1 || cmd.Code() != 0 {
		return nil, &epp.Error{Code: result.SyntaxError, Reasons: []string{"expected a command with one object"}}
	}
	name := objects[0].EPPName()
	f := m.commands[elementName{name.Space, name.Local}]
	switch {
	case f == nil && name.Space != epp.Namespace && cmd.Verb != "" && !slices.Contains(m.greeting.ObjURI, name.Space):
		return nil, &epp.Error{Code: result.UnimplementedObject}
	case f == nil:
		return nil, &epp.Error{Code: result.UnimplementedCommand}
	}
	// The schema lets any verb hold any object, but an info must never run a delete.
	if verb := epp.NewCommand(objects[0]).Verb; verb != cmd.Verb && verb != "" {
		return nil, &epp.Error{Code: result.SyntaxError, Reasons: []string{"the object does not fit the verb"}}
	}
	for _, extension := range extensions {
		if space := extension.EPPName().Space; !slices.Contains(m.greeting.ExtURI, space) {
			return nil, &epp.Error{Code: result.UnimplementedExtension, Reasons: []string{"the greeting does not offer " + space}}
		}
	}
	return f(ctx, creds, cmd)
}
