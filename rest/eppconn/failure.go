package eppconn

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/internal/receipt"
)

// maxQuoted is the most characters of a registry's text in an error or a log line.
const maxQuoted = 300

// A reworded error wraps others whose own words would mislead.
type reworded struct {
	text   string
	causes []error
}

func (e *reworded) Error() string   { return e.text }
func (e *reworded) Unwrap() []error { return e.causes }

// explained returns an error for the log, with a reason that an HTTP client may see.
func explained(reason, format string, args ...any) error {
	return &receipt.Explained{Reason: reason, Err: fmt.Errorf(format, args...)}
}

// unanswered keeps a registry that has greeted from being called unreachable.
func unanswered(what string, err error) error {
	if _, ok := errors.AsType[*receipt.Explained](err); ok || errors.Is(err, errNotRun) {
		return err
	}
	return explained("the registry did not answer "+what, "no answer to %s: %w", what, err)
}

// failure gives an error one of the kinds of [rest.Backend]. Their words say that
// the registry was silent or full, so an explained error keeps its own.
func failure(kind, err error) error {
	if _, ok := errors.AsType[*receipt.Explained](err); !ok {
		return fmt.Errorf("%w: %w", kind, err)
	}
	text := err.Error()
	if kind == rest.ErrOutcomeUnknown {
		text = "the command may have run: " + text
	}
	return &reworded{text, []error{kind, err}}
}

// harmlessFailure is the failure of a command that has changed nothing.
func harmlessFailure(err error) error {
	switch {
	case errors.Is(err, rest.ErrLoginRefused):
		return err
	case errors.Is(err, errSessionLimit), errors.Is(err, errPaced):
		return failure(rest.ErrBusy, err)
	}
	return failure(rest.ErrUnreachable, err)
}

// outcome gives the code, text and svTRID of a response to command, which is nil
// in place of a greeting. After the login the text is RFC 5730's: the registry's own
// could repeat a secret of an earlier command, which the pool no longer knows.
func (m *message) outcome(command *message) string {
	if m.code == 0 {
		return "none"
	}
	text := result.Text(m.code)
	if command == nil || command.verb == "login" && m.answers(command) {
		text = cmp.Or(command.hide(m.words()), text)
	}
	return fmt.Sprintf("%d %q (svTRID %q)", m.code, text, command.hide(m.parsed.SvTRID()))
}

// words returns the messages and reasons of a response's results.
func (m *message) words() string {
	var texts []string
	for r := range m.parsed.Results() {
		texts = append(texts, r.Child("msg").Token())
		for extValue := range r.All("extValue") {
			texts = append(texts, extValue.Child("reason").Token())
		}
	}
	return strings.Join(slices.DeleteFunc(texts, func(s string) bool { return s == "" }), "; ")
}

// hide clips a text of the registry, and takes out the secrets of the command m, which may be nil.
func (m *message) hide(text string) string {
	if m != nil {
		var echoes secret.Echoes
		for _, s := range m.parsed.Root.Secrets() {
			eppmsg.AddSecret(&echoes, s)
			quoted := strconv.Quote(s) // as net/http writes it
			echoes.Add([]byte(quoted[1 : len(quoted)-1]))
			if s = strings.TrimSpace(s); s != "" && len(s) < 4 { // which Echoes passes over
				text = strings.ReplaceAll(text, s, secret.Redacted)
			}
		}
		text = echoes.Replace(text)
	}
	return fmt.Sprintf("%.*s", maxQuoted, text)
}
