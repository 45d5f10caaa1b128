package rest

import (
	"log/slog"
	"net/http"
	"time"

	"github.com/epp2json/epp2json/schema"
)

// A Draft is one of the Internet-Drafts that map EPP to HTTP.
type Draft int

const (
	RPP05 Draft = iota // draft-wullink-rpp-core-05, at /rpp/v1 and /.well-known/rpp
	RPP01              // draft-rpp-core-01, an individual draft of 2025, at /rpp/v1
	REPP               // draft-wullink-restful-epp-01 and its JSON mapping, at /repp/v1
)

// Options configure a [Handler], through [New]. The zero value serves RPP05
// and REPP with Basic authentication.
type Options struct {
	// Drafts are the drafts to serve. RPP05 and RPP01 share a path, so they
	// exclude each other. The default is RPP05 and REPP.
	Drafts []Draft

	// Authenticators are the accepted ways to authenticate. The default is
	// [Basic] alone.
	Authenticators []Authenticator

	// BaseURL is where clients reach the handler's root, without /rpp/v1, such
	// as "https://rpp.example". It starts Location headers and discovery's
	// base_url. The default is the request's own scheme and host.
	BaseURL string

	// Schema orders and validates commands; namespaces that it lacks pass
	// unchecked. The default is [schema.EPP].
	Schema *schema.Set

	// SkipValidation leaves validation to the registry, for one that takes what
	// the schemas do not allow. JSON is still put in the schemas' order.
	SkipValidation bool

	// Namespace is the registry's own name for the epp element's namespace. A
	// body may then have either that or RFC 5730's, and so may the commands that
	// the Backend gets. Give package eppconn the same.
	Namespace string

	// AddExtensions are added to the commands that lack them, also to those that
	// the handler makes itself. Of several with one element, the first that
	// matches counts.
	AddExtensions []AddedExtension

	// Passthrough serves POST /epp, which takes any command but login and logout,
	// and answers with status 200 and the EPP response.
	Passthrough bool

	// Stable gives JSON replies the shape that depends on the schema alone.
	// Without it, a client gets that shape by the header "Prefer: stable".
	Stable bool

	// MaxSize limits a request's body, in bytes. The default is 1 MiB.
	MaxSize int

	// Logger gets backend failures, refused credentials, and once each namespace
	// that would need a schema. The default is [slog.Default].
	Logger *slog.Logger

	// TLDs and Maintenance are published in discovery.
	TLDs        []string
	Maintenance []Maintenance

	// Profiles are offered in RPP05 beside [DefaultProfile].
	Profiles []Profile

	// Collections are served beside domains, hosts and contacts.
	Collections []Collection

	// Extensions are further routes: extension routes in REPP and RPP01, and
	// processes in RPP05.
	Extensions []Extension
}

// Maintenance is a planned outage. Discovery lists it until it has ended.
type Maintenance struct {
	Start, End  time.Time
	Description string
}

// DefaultProfile is the ID of the RPP05 profile that a request gets unless it
// asks for another. Its version is 1.0, and it allows every object and
// extension.
const DefaultProfile = "urn:ietf:params:rpp:profile:epp-compatibility"

// A Profile is a named set of objects and extensions that an RPP05 request
// can limit itself to.
type Profile struct {
	ID      string // a URN, or a name in reverse domain notation
	Version string // such as "1.0"
	Name    string // for people
	URL     string // of its specification

	Objects    []string // collections, such as "domains" and "entities"
	Extensions []string // namespaces, such as "urn:ietf:params:xml:ns:secDNS-1.1"

	// Base and BaseVersion name a profile, itself without a base, whose objects
	// and extensions are allowed too. An extension listed here replaces the
	// base's other versions of it.
	Base, BaseVersion string
}

// A Collection is a kind of EPP object whose commands are shaped like those of
// RFC 5731. It gets every route.
type Collection struct {
	// Name is its path segment, such as "orgs". The name of a built-in
	// collection replaces that one, for a registry with its own namespace. In
	// JSON, an undeclared prefix such as domain: then stands for that namespace.
	Name string

	Namespace string // such as "urn:ietf:params:xml:ns:epp:org-1.0"
	Key       string // the local name of the element that identifies an object, such as "id"

	// DomainNames says that identifiers are domain names: case does not matter,
	// and a U-label in a URL is sent as its A-label. It always holds for domains
	// and hosts.
	DomainNames bool

	// PlainAuthInfo says that authInfo holds the password as text, without pw.
	PlainAuthInfo bool
}

// An AddedExtension is an element that a registry wants in the extension of
// each command, or of some.
type AddedExtension struct {
	// Collections limits it to commands about these, such as "domains".
	Collections []string

	// TLDs limits it to commands with a name that ends in one of these, such as
	// "com" or "co.uk". They are written as A-labels.
	TLDs []string

	// Element is a document in JSON or XML, whose root is the element.
	Element []byte
}

// An Extension is a route of the user's own. With a Collection it is served at
//
//	/{collection}/{id}/processes/PATH     in RPP05
//	/{collection}/{id}/extension/PATH     in REPP and RPP01
//	/extensions/{collection}/{id}/PATH    in REPP and RPP01
//
// and without one at /extensions/PATH, in REPP and RPP01 only.
type Extension struct {
	Method     string
	Collection string

	// Path is one or more segments, such as "restores" or
	// "restores/{process_id}". A segment in braces matches any value.
	Path string

	// Command returns the EPP command for a request, in XML or JSON. It finds
	// the object in r.PathValue("id"), and the request's body, if any, in body,
	// as UTF-8. The command is validated like any other. An error that is a
	// [*schema.Error] gives 400 with its Code and Message; any other gives 500.
	//
	// If Command is nil, the request's body is the command.
	Command func(r *http.Request, body []byte) ([]byte, error)
}
