package middleware_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/middleware"
)

var (
	commands = map[string]string{eppXML: commandXML, eppJSON: commandJSON}
	replies  = map[string]string{eppXML: replyXML, eppJSON: replyJSON}
)

func TestTypes(t *testing.T) {
	specific := map[string]string{
		eppXML: eppXML, "application/xml": eppXML, "Text/XML": eppXML,
		eppJSON: eppJSON, "application/json": eppJSON, `Application/EPP+JSON ; Charset="UTF-8"`: eppJSON,
	}
	overBothProtocols(t, func(p protocol) {
		for native, add := range map[string]func(http.Handler) http.Handler{eppXML: middleware.AddJSON, eppJSON: middleware.AddXML} {
			s := p.start(add(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				r.Header.Set("Content-Type", strings.TrimSuffix(r.Header.Get("Content-Type"), `;Charset="UTF-8"`))
				speaking(p.T, native, commands[native], replies[native])(w, r)
			})))
			for sent, sentAs := range specific {
				for accepted, want := range specific {
					s.do("POST", commands[sentAs], "Content-Type: "+sent, "Accept: "+accepted).
						is(200, "Content-Type: "+want).says(replies[want])
				}
			}
		}
	})
}

func TestGenericAndUnlabelledReplies(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		for _, h := range []http.HandlerFunc{
			replying(200, replyXML, "Content-Type: TEXT/XML"),
			replying(200, replyJSON, "Content-Type: "+eppJSON),
			func(w http.ResponseWriter, _ *http.Request) {
				io.WriteString(w, "\n")
				io.WriteString(w, replyXML)
			},
		} {
			s := p.serve(middleware.Options{}, h)
			for mediaType, reply := range replies {
				s.do("GET", "", "Accept: "+mediaType).is(200, "Content-Type: "+mediaType).mentions(reply)
			}
		}
	})
}

func TestCharset(t *testing.T) {
	latin1 := strings.NewReplacer("é", "\xe9", "è", "\xe8").Replace
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{Format: middleware.JSON}, speaking(p.T, eppJSON, commandJSON, replyJSON))
		s.do("POST", latin1(commandXML), "Content-Type: text/xml; charset=ISO-8859-1").is(200)
		s.do("POST", `<?xml version="1.0" encoding="latin1"?>`+latin1(commandXML), "Content-Type: text/xml").is(200)
		s.do("POST", `<?xml version="1.0" encoding="latin1"?>`+commandXML, "Content-Type: text/xml; charset=utf-8").is(200)
		s.do("POST", latin1(commandXML), "Content-Type: text/xml").is(400)
		s.do("POST", commandXML, "Content-Type: text/xml; charset=klingon").is(415)

		s = p.serve(middleware.Options{}, replying(200, latin1(replyXML), "Content-Type: text/xml; charset=latin1"))
		s.do("GET", "", "Accept: "+eppJSON).is(200, "Content-Type: "+eppJSON).says(replyJSON)
		s.do("GET", "").is(200, "Content-Type: "+eppXML+";charset=latin1").says(latin1(replyXML))

		// The Encoding option is for XML alone: the client's JSON stays UTF-8.
		s = p.serve(middleware.Options{Convert: convert.Options{Encoding: "latin1"}}, speaking(p.T, eppXML, commandXML, latin1(replyXML)))
		s.do("POST", commandJSON, "Content-Type: "+eppJSON).is(200).says(replyJSON)
	})
}

func TestAccept(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{}, speaking(p.T, eppXML, commandXML, replyXML))
		for _, tt := range []struct{ sent, accept, want string }{
			{"", "", eppXML},
			{"", "*/*", eppXML},
			{eppJSON, "", eppJSON},
			{eppJSON, "application/*", eppJSON},
			{eppJSON, eppXML + ", " + eppJSON, eppJSON},
			{"", eppJSON + ", " + eppXML, eppXML},
			{"", eppXML + ";q=0.8, " + eppJSON + ";q=0.9", eppJSON},
			{"", eppXML + ";q=0, */*", eppJSON},
			{eppJSON, eppJSON + ";q=0.1, */*;q=0.2", eppXML},
			{"", "application/json, text/plain, */*", eppJSON},
			{"", "text/html\n" + eppXML + ";q=0.5\n" + eppJSON, eppJSON},
		} {
			req := s.request("PUT", strings.NewReader(commands[tt.sent]), "Content-Type: "+tt.sent)
			if tt.accept != "" {
				req.Header["Accept"] = strings.Split(tt.accept, "\n")
			}
			s.send(req).is(200, "Content-Type: "+tt.want).says(replies[tt.want])
		}
	})
}

func TestFurtherMediaTypes(t *testing.T) {
	const rppJSON, profile = "application/rpp+json", `;profile="urn:example"`
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{MediaTypes: []string{"application/RPP+json"}}, speaking(p.T, eppXML+profile, commandXML, replyXML))
		s.do("POST", commandJSON, "Content-Type: "+rppJSON+profile, "Accept: "+rppJSON+profile+";q=0.5").
			is(200, "Content-Type: "+rppJSON+profile).says(replyJSON)

		for _, handlerType := range []string{rppJSON, "application/json"} {
			s = p.serve(middleware.Options{Format: middleware.JSON, HandlerType: handlerType}, speaking(p.T, handlerType, commandJSON, replyJSON))
			s.do("POST", commandXML, "Content-Type: "+eppXML).is(200, "Content-Type: "+eppXML).says(replyXML)
			s.do("POST", commandJSON, "Content-Type: "+eppJSON).is(200, "Content-Type: "+eppJSON).says(replyJSON)
		}
	})
}

func TestConvertOptionsApply(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{Convert: convert.Options{Stable: true}}, speaking(p.T, eppXML, "", replyXML))
		s.do("GET", "", "Accept: "+eppJSON).is(200).mentions(`"result":[{`, `"msg":{"#text":"Très bien"}`)
	})
}

func TestBadOptions(t *testing.T) {
	for want, o := range map[string]middleware.Options{
		"XML or JSON":  {Format: 7},
		"negative":     {MaxSize: -1},
		"Redact":       {Convert: convert.Options{Redact: true}},
		"klingon":      {Convert: convert.Options{Encoding: "klingon"}},
		"text/html":    {MediaTypes: []string{"text/html"}},
		"a/b+xml;v=1":  {MediaTypes: []string{"a/b+xml;v=1"}},
		"type for XML": {HandlerType: eppJSON},
	} {
		if _, err := middleware.New(o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want an error with %q", o, err, want)
		}
	}
}

func TestCallersRequestIsNotChanged(t *testing.T) {
	mux := http.NewServeMux()
	req := httptest.NewRequest("POST", "/domains/a.example", strings.NewReader(commandJSON))
	req.Header.Set("Content-Type", eppJSON)
	name := ""
	mux.Handle("/domains/{name}", middleware.AddJSON(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		name = r.PathValue("name")
	})))
	mux.ServeHTTP(httptest.NewRecorder(), req)
	checkHeader(t, req.Header, "Content-Type: "+eppJSON, "Accept:")
	if name != "a.example" || req.ContentLength != int64(len(commandJSON)) {
		t.Errorf("path value %q, length %d", name, req.ContentLength)
	}
}

// Such a reply comes from something in front of the EPP code, such as a check of tokens.
func TestGenericReplyInTheOtherFormatIsNotEPP(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		for _, tt := range []struct {
			handler         middleware.Format
			mediaType, body string
		}{
			{middleware.XML, "application/json", `{"error":"invalid_token","why":"expired"}`},
			{middleware.JSON, "application/xml", `<Error><Code>AccessDenied</Code></Error>`},
		} {
			s := p.serve(middleware.Options{Format: tt.handler}, replying(401, tt.body, "Content-Type: "+tt.mediaType))
			for accepted := range replies {
				s.do("GET", "", "Accept: "+accepted).is(401, "Content-Type: "+tt.mediaType).says(tt.body)
			}
		}
	})
}
