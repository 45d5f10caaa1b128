package route

import (
	"net/http"
	"strconv"

	"github.com/epp2json/epp2json/internal/web/negotiate"
)

// Media types.
const (
	EPPXML  = "application/epp+xml"
	EPPJSON = "application/epp+json"
	RPPJSON = "application/rpp+json"
	Problem = "application/problem+json"
)

// WellKnown is where core-05 has its discovery document, at the server's root.
const WellKnown = "/.well-known/rpp"

// A Draft describes one mapping of EPP to HTTP.
type Draft struct {
	Name   string
	Root   string // the first path segment; "v1" follows
	Routes Table

	// Where the user's routes go: those of an object, and the others.
	ObjectExtensions, ProtocolExtensions []string

	Prefix     string   // of its headers
	CodeHeader string   // holds the result code
	Contacts   string   // the collection of contacts
	Types      []string // the first is the default
	Mismatch   int      // the status for a body about another object

	SameFormat    bool // a reply must be in the format of the request
	Parameters    bool // it has query parameters for periods, dates and hosts
	Services      bool // a client names its object's namespace in Svcs
	Durations     bool // it has the body {"duration": "P2Y"}
	Authorization bool // passwords are in RPP-Authorization, not AuthInfo and Roid
	Problems      bool // results set the status, and errors are problem documents
	Profiles      bool
	HeadAsGet     bool // HEAD is taken wherever GET is, and is not a check
}

const (
	object  = "/{collection}/{id}"
	message = "/messages/{id}"
)

// REPP joins draft-wullink-restful-epp-01 and the later routes of its JSON mapping.
func REPP() *Draft {
	const latest = object + "/transfers/latest"
	return &Draft{
		Name: "REPP", Root: "repp", Prefix: "REPP-", CodeHeader: "REPP-Eppcode", Contacts: "contacts",
		Types: []string{EPPXML, EPPJSON, RPPJSON}, Mismatch: http.StatusPreconditionFailed, Parameters: true, Services: true,
		ObjectExtensions:   []string{object + "/extension", "/extensions" + object, "/extension" + object},
		ProtocolExtensions: []string{"/extensions", "/extension"},
		Routes: Table{
			{Op: Hello, Method: "OPTIONS", Path: "/"},
			{Op: Poll, Method: "GET", Path: "/messages"},
			{Op: Ack, Method: "DELETE", Path: message},
			{Op: Create, Method: "POST", Path: "/{collection}", Status: 201, Location: object},
			{Op: Check, Method: "HEAD", Path: object, NoBody: true},
			{Op: Info, Method: "GET", Path: object},
			{Op: Info, Method: "POST", Path: object},
			{Op: Delete, Method: "DELETE", Path: object},
			{Op: Update, Method: "PUT", Path: object},
			{Op: Update, Method: "PATCH", Path: object},
			{Op: Renew, Method: "POST", Path: object + "/renewals", Location: object},
			{Op: Renew, Method: "PUT", Path: object + "/period", Location: object},
			{Op: Renew, Method: "POST", Path: object + "/period", Location: object},
			{Op: Transfer, Method: "POST", Path: object + "/transfers", Status: 201, Location: latest},
			{Op: Query, Method: "GET", Path: latest},
			{Op: Query, Method: "POST", Path: latest},
			{Op: Approve, Method: "PUT", Path: latest},
			{Op: ByRole, Method: "DELETE", Path: latest},
			{Op: Unimplemented, Path: object + "/extension/*"},
			{Op: Unimplemented, Path: "/extensions/*"},
			{Op: Unimplemented, Path: "/extension/*"},
		},
	}
}

// RPP01 is draft-rpp-core-01.
func RPP01() *Draft {
	const transfer, latest = object + "/transfer", object + "/transfers/latest"
	return &Draft{
		Name: "RPP core-01", Root: "rpp", Prefix: "RPP-", CodeHeader: "RPP-Code", Contacts: "contacts",
		Types: []string{RPPJSON, EPPJSON, EPPXML}, Mismatch: http.StatusBadRequest, Parameters: true, SameFormat: true,
		ObjectExtensions:   []string{object + "/extension", "/extensions" + object, "/extension" + object},
		ProtocolExtensions: []string{"/extensions", "/extension"},
		Routes: Table{
			{Op: Hello, Method: "OPTIONS", Path: "/"},
			{Op: Poll, Method: "GET", Path: "/messages"},
			{Op: Ack, Method: "DELETE", Path: message, NoBody: true},
			{Op: Create, Method: "POST", Path: "/{collection}", Location: object},
			{Op: Check, Method: "HEAD", Path: object, NoBody: true},
			{Op: Info, Method: "GET", Path: object},
			{Op: Delete, Method: "DELETE", Path: object},
			{Op: Update, Method: "PATCH", Path: object},
			{Op: Renew, Method: "POST", Path: object + "/renewal", Location: object},
			{Op: Transfer, Method: "POST", Path: transfer, Location: transfer},
			{Op: Query, Method: "GET", Path: transfer},
			{Op: Approve, Method: "PUT", Path: transfer},
			{Op: ByRole, Method: "DELETE", Path: transfer},
			{Op: Query, Method: "GET", Path: latest},
			{Op: Approve, Method: "PUT", Path: latest},
			{Op: ByRole, Method: "DELETE", Path: latest},
			{Op: Unimplemented, Path: object + "/extension/*"},
			{Op: Unimplemented, Path: "/extensions/*"},
			{Op: Unimplemented, Path: "/extension/*"},
		},
	}
}

// RPP05 is draft-wullink-rpp-core-05.
func RPP05() *Draft {
	const processes = object + "/processes"
	const transfers, latest = processes + "/transfers", processes + "/transfers/latest"
	return &Draft{
		Name: "RPP core-05", Root: "rpp", Prefix: "RPP-", CodeHeader: "RPP-Code", Contacts: "entities",
		Types: []string{RPPJSON, EPPJSON, EPPXML}, Mismatch: http.StatusBadRequest,
		Durations: true, Authorization: true, Problems: true, Profiles: true, HeadAsGet: true,
		ObjectExtensions: []string{processes},
		Routes: Table{
			{Op: Poll, Method: "GET", Path: "/messages", Name: "poll"},
			{Op: Ack, Method: "DELETE", Path: message, Name: "poll_ack", Status: 204, NoBody: true},
			{Op: Create, Method: "POST", Path: "/{collection}", Name: "create", Status: 201, Location: object},
			{Op: Info, Method: "GET", Path: object, Name: "info"},
			{Op: Delete, Method: "DELETE", Path: object, Name: "delete", Status: 204},
			{Op: Update, Method: "PATCH", Path: object, Name: "update"},
			{Op: Check, Method: "GET", Path: object + "/availability", Name: "availability"},
			{Op: Check, Method: "HEAD", Path: object + "/availability"},
			{Op: Renew, Method: "POST", Path: processes + "/renewals", Name: "renewal", Location: object},
			{Op: Transfer, Method: "POST", Path: transfers, Name: "transfer", Status: 201, Location: latest},
			{Op: Query, Method: "GET", Path: latest, Name: "transfer_status"},
			{Op: Query, Method: "GET", Path: transfers},
			{Op: Approve, Method: "POST", Path: transfers + "/approval", Name: "transfer_approval"},
			{Op: Reject, Method: "POST", Path: transfers + "/rejection", Name: "transfer_rejection"},
			{Op: Cancel, Method: "POST", Path: transfers + "/cancelation", Name: "transfer_cancelation"},
			{Op: Cancel, Method: "DELETE", Path: latest},
			{Op: Unimplemented, Method: "GET", Path: processes + "/renewals"},
			{Op: Unimplemented, Path: processes + "/*"},
		},
	}
}

// PassthroughPath is where a server may take any command, outside the drafts.
const PassthroughPath = "/epp"

// EPP describes PassthroughPath. It has the headers and media types of REPP.
func EPP() *Draft {
	repp := REPP()
	return &Draft{
		Name: "POST " + PassthroughPath, Prefix: repp.Prefix, CodeHeader: repp.CodeHeader, Types: repp.Types,
		Routes: Table{{Op: Passthrough, Method: "POST"}},
	}
}

// Base returns the path that the draft's routes are below.
func (d *Draft) Base() string { return "/" + d.Root + "/v1" }

// Type returns the draft's own media type for a format.
func (d *Draft) Type(f negotiate.Format) string {
	return (&negotiate.Offer{Types: d.Types}).Default(f)
}

// Code writes a result code as the draft does. Core-05 has five digits, and no
// codes that end a session.
func (d *Draft) Code(code int) string {
	if !d.Problems {
		return strconv.Itoa(code)
	}
	switch code {
	case 1500:
		code = 1000
	case 2501:
		code = 2200
	case 2500, 2502:
		code = 2400
	}
	return "0" + strconv.Itoa(code)
}

// Status returns the HTTP status for a result on a route. In core-05 that is
// its Table 1; the other drafts keep EPP's errors out of the status.
func (d *Draft) Status(r *Route, code int) int {
	switch {
	case r.Status != 0 && (code == 1000 || code < 2000 && !d.Problems):
		return r.Status
	case !d.Problems:
		return http.StatusOK
	case code == 1001:
		return http.StatusAccepted
	case code < 2000:
		return http.StatusOK
	case 2100 <= code && code <= 2103:
		return http.StatusNotImplemented
	case 2200 <= code && code <= 2202, code == 2501:
		return http.StatusForbidden
	case code == 2302:
		return http.StatusConflict
	case code == 2303:
		return http.StatusNotFound
	case code < 2400:
		return http.StatusBadRequest
	case code == 2502:
		return http.StatusServiceUnavailable
	}
	return http.StatusInternalServerError
}
