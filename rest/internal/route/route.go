// Package route holds all that differs between the drafts, as data: their
// routes, headers, media types and statuses. The handler reads a table from
// request to command, and the client from command to request.
package route

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// An Op is what a route does.
type Op uint8

// The operations. Those up to Query change nothing.
const (
	Hello Op = iota
	Discover
	Check
	Info
	Poll
	Query
	Ack
	Create
	Delete
	Update
	Renew
	Transfer
	Approve
	Cancel
	Reject
	ByRole        // Cancel or Reject, depending on who asks
	Custom        // a route of the user's
	Passthrough   // whichever command the body holds
	Unimplemented // a route that the draft has and EPP cannot serve
)

// Verb returns the EPP command element of an operation, and its op attribute.
func (op Op) Verb() (name, attr string) {
	verbs := [...][2]string{
		Check: {"check"}, Info: {"info"}, Create: {"create"}, Delete: {"delete"}, Update: {"update"}, Renew: {"renew"},
		Poll: {"poll", "req"}, Ack: {"poll", "ack"},
		Query: {"transfer", "query"}, Transfer: {"transfer", "request"}, Approve: {"transfer", "approve"},
		Cancel: {"transfer", "cancel"}, Reject: {"transfer", "reject"}, ByRole: {"transfer"},
		Unimplemented: {},
	}
	return verbs[op][0], verbs[op][1]
}

// OpOf is the inverse of Verb.
func OpOf(name, attr string) (Op, bool) {
	for op := Check; op <= Reject; op++ {
		if n, a := op.Verb(); n == name && a == attr {
			return op, true
		}
	}
	return Unimplemented, false
}

// Serves reports whether a route for op takes a command that does other.
func (op Op) Serves(other Op) bool {
	return op == other || op == ByRole && (other == Cancel || other == Reject)
}

// Safe reports whether op leaves the registry as it was.
func (op Op) Safe() bool { return op <= Query }

// A Route maps a method and a path to an operation.
type Route struct {
	Op     Op
	Method string // empty for any
	Path   string // a URI template below the draft's root; a last segment of * matches the rest
	Name   string // in discovery; empty if it is not advertised

	Status   int    // for a completed command, if not 200
	Location string // a template like Path, for the header of that name
	NoBody   bool   // success is told in headers alone

	Collection string // the only collection that has this route, if any
	Custom     int    // which of the user's routes this is
}

// A Table is a list of routes. Where several fit, the first counts.
type Table []Route

// A Match is a route with the values of its variables, as name and value pairs.
type Match struct {
	*Route
	Vars [][2]string
}

// Var returns the value of a variable, or "".
func (m Match) Var(name string) string {
	for _, v := range m.Vars {
		if v[0] == name {
			return v[1]
		}
	}
	return ""
}

// Segments splits an escaped path and unescapes each part, so that an
// identifier can hold a slash. A trailing slash changes nothing.
func Segments(escaped string) []string {
	if escaped = strings.TrimSuffix(escaped, "/"); escaped == "" {
		return nil
	}
	segments := strings.Split(strings.TrimPrefix(escaped, "/"), "/")
	for i, s := range segments {
		segments[i], _ = url.PathUnescape(s) // an empty segment matches nothing
	}
	return segments
}

// Find returns the route for a request. If there is none, allow lists the
// methods that the path does have.
func (t Table) Find(method string, segments []string, isCollection func(string) bool) (m Match, allow []string) {
	for i := range t {
		r := &t[i]
		switch {
		case !r.match(segments, isCollection, nil):
		case r.Method == method, r.Method == "" && allow == nil:
			m = Match{r, make([][2]string, 0, len(segments))}
			r.match(segments, isCollection, &m.Vars)
			return m, nil
		case r.Op != Unimplemented && !slices.Contains(allow, r.Method):
			allow = append(allow, r.Method)
		}
	}
	slices.Sort(allow)
	return Match{}, allow
}

// match adds the values of the route's variables to vars, unless that is nil.
func (r *Route) match(segments []string, isCollection func(string) bool, vars *[][2]string) bool {
	for rest := strings.TrimPrefix(r.Path, "/"); rest != ""; segments = segments[1:] {
		var pattern string
		if pattern, rest, _ = strings.Cut(rest, "/"); pattern == "*" {
			return true
		}
		if len(segments) == 0 || segments[0] == "" {
			return false
		}
		switch s := segments[0]; {
		case pattern == "{collection}" && (!isCollection(s) || r.Collection != "" && r.Collection != s):
			return false
		case pattern[0] != '{' && pattern != s:
			return false
		case pattern[0] == '{' && vars != nil:
			*vars = append(*vars, [2]string{pattern[1 : len(pattern)-1], s})
		}
	}
	return len(segments) == 0
}

// For returns the route by which a client sends op, or nil. With a body it
// prefers a method that is meant to have one, and never takes HEAD.
func (t Table) For(op Op, body bool) *Route {
	var found *Route
	for i := range t {
		switch r := &t[i]; {
		case !r.Op.Serves(op), body && r.Method == http.MethodHead:
		case !body || r.Method == http.MethodPost && op.Safe():
			return r
		case found == nil:
			found = r
		}
	}
	return found
}

// WithHead returns the table with a HEAD route behind each GET route that lacks one.
func (t Table) WithHead() (all Table) {
	for _, r := range t {
		all = append(all, r)
		if r.Method == http.MethodGet {
			if r.Method, r.Name = http.MethodHead, ""; !slices.ContainsFunc(t, r.Repeats) {
				all = append(all, r)
			}
		}
	}
	return all
}

// Repeats reports whether a working route takes the very requests that r does.
func (r Route) Repeats(other Route) bool {
	return other.Op != Unimplemented && r.Method == other.Method &&
		(other.Collection == "" || other.Collection == r.Collection) &&
		slices.EqualFunc(Segments(r.Path), Segments(other.Path), func(a, b string) bool {
			return a == b || a[0] == '{' && b[0] == '{'
		})
}
