// Package rest maps HTTP to EPP and back, as three Internet-Drafts describe:
// RESTful EPP (REPP) and its successor, the RESTful Provisioning Protocol, in
// the revisions core-01 and core-05.
//
// A [Handler] turns each request into a schema-valid EPP command for a
// [Backend], and the response into a status, headers and a body. A registry
// written in Go implements Backend itself. Package eppconn is a Backend for any
// EPP server, and package resttest has one for tests. [Options] fit the handler
// to a registry that departs from the RFCs.
//
// A [Client] does the reverse: it sends an EPP command as the right HTTP
// request and returns the EPP response, also when that came as headers alone.
// [Bootstrap] and [Discover] find an RPP server and its URLs.
//
// Bodies are whole epp messages, in XML or in the JSON of package convert. They
// are not the data-object JSON that later RPP drafts define.
//
// # Security
//
// The handler keeps no client state and does no TLS: serve it with TLS 1.3.
// Every request but discovery must pass an [Authenticator]. The default one
// only reads Basic credentials, and the Backend must check them.
//
// Text from a URL, a header or a registry is never pasted into XML or a header.
// A body must be the route's command for the route's object, and login and
// logout never reach the Backend. No secret of a request is logged or put in an
// error, even where the registry repeats it.
package rest
