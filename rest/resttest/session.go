package resttest

import (
	"net"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/stream"
)

// maxFailedLogins is how many wrong passwords end a connection (RFC 5730, section 2.9.1.1).
const maxFailedLogins = 3

// A session is the state of one connection.
type session struct {
	server       *Server
	clientID     string // empty until a login
	failedLogins int
}

func (s *session) run(conn net.Conn) {
	defer s.logout()
	registry := s.server.registry
	answer, last := registry.greeting(), false
	for stream.WriteFrame(conn, answer) == nil && !last {
		message, err := stream.ReadFrame(conn, nil, 0)
		if err != nil {
			return
		}
		registry.observe(s.clientID, message)
		req, rep := registry.read(message)
		if req.hello {
			answer = registry.greeting()
			continue
		}
		if rep == nil {
			rep = s.handle(req)
		}
		answer = registry.respond(req, rep)
		last = rep.code == result.EndingSession || rep.code >= result.FailedClosing
	}
}

func (s *session) handle(req request) *reply {
	switch verb := req.verb.name(); {
	case s.clientID == "" && verb == "login":
		return s.login(req.verb)
	case s.clientID == "":
		return refuse(result.UseError, "log in first")
	case verb == "logout":
		s.logout()
		return &reply{code: result.EndingSession}
	}
	return s.server.registry.run(s.clientID, req)
}

func (s *session) login(e *element) *reply {
	registry, clientID := s.server.registry, e.child("clID").token()
	if !registry.authenticate(clientID, e.child("pw").token()) {
		if s.failedLogins++; s.failedLogins == maxFailedLogins {
			return &reply{code: result.AuthenticationClosing}
		}
		return &reply{code: result.AuthenticationError}
	}
	if !strings.EqualFold(e.child("options").child("lang").token(), "en") {
		return refuse(result.UnimplementedOption, "the only language is en")
	}
	for _, uri := range e.child("svcs").all("objURI") {
		if kindOf(uri.token()) == "" {
			return refuse(result.UnimplementedObject, "the greeting does not offer %s", uri.token())
		}
	}
	for _, uri := range e.child("svcs").child("svcExtension").all("extURI") {
		if !slices.Contains(registry.extensions, uri.token()) {
			return refuse(result.UnimplementedExtension, "the greeting does not offer %s", uri.token())
		}
	}
	if !s.server.admit(clientID) {
		return &reply{code: result.SessionLimit}
	}
	if password := e.child("newPW").token(); password != "" {
		registry.setPassword(clientID, password)
	}
	s.clientID = clientID
	return success(nil)
}

func (s *session) logout() {
	if s.clientID != "" {
		s.server.dismiss(s.clientID)
		s.clientID = ""
	}
}
