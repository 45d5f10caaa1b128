package rest

import (
	"net/http"
	"strings"

	"github.com/epp2json/epp2json/internal/charset"
	"github.com/epp2json/epp2json/internal/negotiate"
	"github.com/epp2json/epp2json/internal/result"
)

// negotiate picks the reply's media type and profile. When it fails, it leaves
// ones that the refusal can be written in.
func (x *exchange) negotiate() *failure {
	offer := &x.draft.offer
	x.contentType, _ = negotiate.ParseMediaType(x.r.Header.Get("Content-Type"))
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
		return refuse(refusal.Status, result.SyntaxError, "%s", refusal.Message)
	case len(body) == 0:
		return nil
	case x.bodyFormat() == 0:
		return refuse(http.StatusUnsupportedMediaType, result.SyntaxError, "Content-Type must be one of %s", strings.Join(x.draft.Types, ", "))
	}
	var forced *charset.Encoding
	if name := x.contentType.Param("charset"); name != "" {
		var err error
		if forced, err = charset.Lookup(name); err != nil {
			return refuse(http.StatusUnsupportedMediaType, result.SyntaxError, "Content-Type names an %v", err)
		}
	}
	decode := charset.XML
	if x.bodyFormat() == negotiate.JSON {
		decode = charset.JSON
	}
	text, fault := decode(body, forced, new([]byte))
	if fault != nil {
		return malformed(text, fault)
	}
	x.body = text
	return nil
}
