package resttest

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"sync"
)

// ServerOptions configure [Registry.Listen]. The zero value is plain TCP on a free port.
type ServerOptions struct {
	// Addr is the loopback address to listen on. The default is 127.0.0.1:0.
	Addr string

	// TLS, if set, is the server's side of TLS, such as [Certificates.ServerTLS].
	TLS *tls.Config

	// MaxSessions, if not 0, is how many sessions each registrar may have.
	// A further login is answered with 2502.
	MaxSessions int
}

// A Server serves a [Registry] over RFC 5734.
type Server struct {
	registry    *Registry
	listener    net.Listener
	tls         *tls.Config
	maxSessions int
	running     sync.WaitGroup

	mu       sync.Mutex
	conns    map[net.Conn]struct{}
	sessions map[string]int // by client id
	closed   bool
}

// Listen starts a server, which runs until it is closed. A registry may have several.
func (r *Registry) Listen(o ServerOptions) (*Server, error) {
	if o.MaxSessions < 0 {
		return nil, errors.New("resttest: MaxSessions is negative")
	}
	addr, err := net.ResolveTCPAddr("tcp", cmp.Or(o.Addr, "127.0.0.1:0"))
	if err != nil {
		return nil, fmt.Errorf("resttest: %w", err)
	}
	if !addr.IP.IsLoopback() {
		return nil, fmt.Errorf("resttest: the sandbox listens on loopback only, not on %s", o.Addr)
	}
	listener, err := net.ListenTCP("tcp", addr)
	if err != nil {
		return nil, fmt.Errorf("resttest: %w", err)
	}
	s := &Server{registry: r, listener: listener, tls: o.TLS, maxSessions: o.MaxSessions,
		conns: map[net.Conn]struct{}{}, sessions: map[string]int{}}
	s.running.Go(s.accept)
	return s, nil
}

// Addr returns the server's address as host:port.
func (s *Server) Addr() string { return s.listener.Addr().String() }

// CloseConnections cuts every connection without a word, as a network failure would.
// The server goes on listening.
func (s *Server) CloseConnections() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for conn := range s.conns {
		conn.Close()
	}
}

// Close stops the server and cuts its connections. The registry keeps its objects.
func (s *Server) Close() {
	s.mu.Lock()
	s.closed = true
	s.mu.Unlock()
	s.listener.Close()
	s.CloseConnections()
	s.running.Wait()
}

func (s *Server) accept() {
	for {
		conn, err := s.listener.Accept()
		if err != nil {
			return
		}
		s.running.Go(func() { s.serve(conn) })
	}
}

func (s *Server) serve(raw net.Conn) {
	conn := raw
	if s.tls != nil {
		conn = tls.Server(raw, s.tls)
	}
	defer conn.Close()
	if s.track(raw) {
		defer s.forget(raw)
		(&session{server: s}).run(conn)
	}
}

// track reports false if the server was closed meanwhile.
func (s *Server) track(conn net.Conn) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.closed {
		s.conns[conn] = struct{}{}
	}
	return !s.closed
}

func (s *Server) forget(conn net.Conn) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.conns, conn)
}

// admit counts a new session of a registrar, unless it has all it may.
func (s *Server) admit(clientID string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.maxSessions > 0 && s.sessions[clientID] >= s.maxSessions {
		return false
	}
	s.sessions[clientID]++
	return true
}

func (s *Server) dismiss(clientID string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sessions[clientID]--
}
