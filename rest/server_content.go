package rest

import (
	"net/http"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/schema"
)

// negotiate picks the reply's media type and profile. When it fails, it leaves
// ones that the refusal can be written in.
func (x *exchange) negotiate() *failure {
	offer := &x.draft.offer
	prefer, sent := x.draft.Types[0], offer.FormatOf(x.contentType.Name)
	if sent != 0 {
		prefer = x.contentType.Name
	}
	accept := x.r.Header.Values("Accept")
	usable, acceptable := accept, true
	if x.draft.Profiles {
		usable, acceptable = x.profiles.filter(accept)
	}

	var ok bool
	if x.draft.SameFormat && sent != 0 {
		x.reply, ok = offer.ChooseIn(sent, usable, prefer)
	} else {
		x.reply, ok = offer.Choose(usable, prefer)
	}
	if !ok {
		x.reply, _ = offer.Choose(nil, prefer)
	}
	if x.draft.Profiles {
		if f := x.chooseProfile(accept); f != nil {
			return f
		}
	}
	switch {
	case !acceptable:
		return unknownProfile(http.StatusNotAcceptable, "Accept")
	case ok:
		return nil
	case x.draft.SameFormat && sent != 0:
		return refuse(http.StatusNotAcceptable, result.SyntaxError, "%s answers in the format of the request, so Accept must allow %s", x.draft.Name, x.reply.Type)
	}
	return refuse(http.StatusNotAcceptable, result.SyntaxError, "Accept must allow one of %s", strings.Join(x.draft.Types, ", "))
}

func (x *exchange) bodyFormat() negotiate.Format { return x.draft.offer.FormatOf(x.contentType.Name) }

// readBody reads the body, if there is one, into UTF-8.
func (x *exchange) readBody() *failure {
	body, refusal := negotiate.ReadBody(nil, x.r.Body, x.r.ContentLength, x.r.Header, x.maxSize)
	switch {
	case refusal != nil:
		return refuse(refusal.Status, result.SyntaxError, "%s", fault.ForClient(refusal.Message))
	case len(body) == 0:
		return nil
	case x.untyped():
		// Several examples in the drafts send a body so.
		x.contentType.Name = x.draft.Type(formatOf(body))
		if f := x.negotiate(); f != nil {
			return f
		}
	case x.bodyFormat() == 0:
		return refuse(http.StatusUnsupportedMediaType, result.SyntaxError, "Content-Type must be one of %s", strings.Join(x.draft.Types, ", "))
	}
	encoding, refusal := x.contentType.Encoding()
	if refusal != nil {
		return refuse(refusal.Status, result.SyntaxError, "%s", refusal.Message)
	}
	var err *schema.Error
	if x.body, err = negotiate.Decode(body, x.bodyFormat(), encoding); err != nil {
		return invalid(err, true)
	}
	return nil
}

func (x *exchange) untyped() bool { return x.r.Header.Get("Content-Type") == "" }

// form returns the shape for the JSON of the reply.
func (x *exchange) form() form {
	if x.stabilized = negotiate.PrefersStable(x.r.Header["Prefer"]); x.stabilized {
		return x.stable
	}
	return x.usual
}
