package rest

import (
	"net/http"

	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/rest/internal/route"
)

// passThrough sends the body, and delivers the response whatever it says.
func (x *exchange) passThrough() *failure {
	switch {
	case len(x.body) == 0:
		return badRequest(result.MissingParameter, "this route needs the command in the body")
	case x.r.URL.RawQuery != "":
		return badRequest(result.SyntaxError, "this route takes no query parameters; put all in the command")
	}
	m, f := x.readMessage()
	if f != nil {
		return f
	}
	op := route.Custom
	if m.Body("hello") != nil {
		op = route.Hello
	} else if f := checkSendable(m); f != nil {
		return f
	} else if verb := m.Verb(); verb != nil {
		op, _ = route.OpOf(verb.Local, verb.Attr("op"))
	}
	if f := x.checkCondition(op); f != nil {
		return f
	}
	command, f := x.finish(m)
	if f != nil {
		return f
	}
	response, f := x.send(op, command)
	if f != nil {
		return f
	}
	code := resultOf(op, response)
	if code == 0 {
		return x.respondWithoutResult(op, response)
	}
	return x.deliver(http.StatusOK, code, response)
}
