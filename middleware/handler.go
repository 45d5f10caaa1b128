package middleware

import (
	"cmp"
	"log/slog"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/internal/web/negotiate"
)

// A mapping is what differs between EPP and RDAP.
type mapping interface {
	// admit negotiates x, and puts its request's body in the handler's format.
	admit(x *exchange) *negotiate.Refusal
	// replyFormat returns the format of a reply's media type, or zero to leave the reply alone.
	replyFormat(name string) negotiate.Format
	// rewrites reports whether a reply changes on its way from one format to another.
	rewrites(from, to negotiate.Format) bool
	// appendReply appends the rewritten body of x's reply.
	appendReply(dst, body []byte, x *exchange) ([]byte, error)
	// replyType returns the Content-Type under which the client gets x's reply.
	replyType(x *exchange) string
	// errorBody describes a refusal to the client of x.
	errorBody(x *exchange, r *negotiate.Refusal) (contentType string, body []byte)
}

// terms are the settings that the code common to all mappings needs.
type terms struct {
	offer      negotiate.Offer
	native     negotiate.Format // the handler's
	nativeType string
	maxReply   replyLimit
	hasStable  bool // a client can prefer the stable form of JSON
	tagSuffixes
}

type handler struct {
	*terms
	mapping mapping
	logger  *slog.Logger // may be nil
	next    http.Handler
}

func wrapper(m mapping, t *terms, logger *slog.Logger) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler { return &handler{t, m, logger, next} }
}

// An exchange is one request and its reply, in one allocation. Only its buffers
// are pooled, so a handler that keeps the request or the writer for too long
// can never reach another exchange.
type exchange struct {
	*handler
	request http.Request // as the handler sees it
	body    heldBody
	want    negotiate.Choice
	stable  bool // the client wants JSON, and prefers its stable form

	w     http.ResponseWriter
	reply reply
	// codedOutside says that w came with a Content-Encoding: middleware around
	// us compresses what we write, so the coding and the length are its affair.
	codedOutside bool

	values [10]string // storage for the header values that we set
	used   int
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	x := &exchange{handler: h, request: *r, w: w, codedOutside: w.Header()["Content-Encoding"] != nil}
	// The values stay shared: we replace them, and never change one in place.
	if x.request.Header = maps.Clone(r.Header); r.Header == nil {
		x.request.Header = http.Header{}
	}
	defer x.body.Close()

	if refusal := h.mapping.admit(x); refusal != nil {
		x.log(slog.LevelInfo, "request refused", refusal.Status, refusal)
		x.refuse(refusal)
		return
	}
	x.askForNative()

	returned := false
	defer func() {
		if !returned {
			x.abandon(recover())
		}
	}()
	h.next.ServeHTTP((*replyWriter)(x), &x.request)
	returned = true
	x.finish()
}

// choose picks the reply's type. Among equals it takes prefer.
func (x *exchange) choose(prefer string) *negotiate.Refusal {
	var ok bool
	if x.want, ok = x.offer.Choose(x.request.Header["Accept"], prefer); ok {
		x.stable = x.mayBeStable() && negotiate.PrefersStable(x.request.Header["Prefer"])
		return nil
	}
	return &negotiate.Refusal{
		Status:  http.StatusNotAcceptable,
		Message: "the Accept header rules out all of " + strings.Join(x.offer.Types, ", "),
	}
}

// rewriting reports whether a reply in the handler's format would be changed.
func (x *exchange) rewriting() bool { return x.rewrites(x.native) }

func (x *exchange) rewrites(from negotiate.Format) bool {
	return x.stable || x.mapping.rewrites(from, x.want.Format)
}

func (x *exchange) mayBeStable() bool { return x.hasStable && x.want.Format == negotiate.JSON }

// ownTagSuffix marks the tag of the representation that the client gets.
func (x *exchange) ownTagSuffix() string {
	if x.stable {
		return x.stableJSON
	}
	return x.tagSuffix(x.want.Format)
}

// confirmStable says that the body has the stable form, if it has.
func (x *exchange) confirmStable(h http.Header) {
	if x.stable && !lists(h["Preference-Applied"], negotiate.Stable) {
		x.add(h, "Preference-Applied", negotiate.Stable)
	}
}

// askForNative makes the request one for a reply that we can work with.
func (x *exchange) askForNative() {
	h := x.request.Header
	x.set(h, "Accept", x.want.Range.Rename(x.nativeType, "q", "charset", "level"))
	x.restoreTags(h, "If-Match")
	if !x.rewriting() {
		return
	}
	askForWhole(h)
	if x.request.Method != http.MethodGet && x.request.Method != http.MethodHead {
		x.restoreTags(h, "If-None-Match")
	} else if h["If-None-Match"] != nil {
		keepOwnTags(h, x.ownTagSuffix())
	}
}

// refuse answers in the handler's stead.
func (x *exchange) refuse(r *negotiate.Refusal) {
	contentType, body := x.mapping.errorBody(x, r)
	h := x.w.Header()
	dropRepresentation(h)
	x.dropCoding(h)
	x.vary(h)
	h.Set("Content-Type", contentType)
	x.setLength(h, len(body))
	h.Set("Cache-Control", "no-store")
	h.Set("X-Content-Type-Options", "nosniff")
	if r.Status == http.StatusUnsupportedMediaType {
		// RFC 9110, section 12.5.3: Accept-Encoding says that the coding was at fault.
		if _, bad := negotiate.Gzipped(x.request.Header); bad != nil {
			h.Set("Accept-Encoding", "gzip")
		} else {
			h.Set("Accept", strings.Join(x.offer.Types, ", "))
		}
	}
	x.w.WriteHeader(r.Status)
	x.w.Write(body)
}

func (x *exchange) log(level slog.Level, message string, status int, err error) {
	cmp.Or(x.logger, slog.Default()).LogAttrs(x.request.Context(), level, message,
		slog.String("method", x.request.Method),
		slog.String("path", x.request.URL.Path),
		slog.Int("status", status),
		slog.String("error", err.Error()))
}

// set is Header.Set for a canonical key, without the allocation.
func (x *exchange) set(h http.Header, key, value string) {
	if x.used == len(x.values) {
		h[key] = []string{value}
		return
	}
	x.values[x.used] = value
	x.used++
	h[key] = x.values[x.used-1 : x.used : x.used]
}

// add is Header.Add for a canonical key. It leaves the earlier values, which may be shared, as they are.
func (x *exchange) add(h http.Header, key, value string) {
	start := x.used
	lines := append(append(x.values[start:start], h[key]...), value)
	x.used = min(start+len(lines), len(x.values))
	h[key] = slices.Clip(lines)
}

func (x *exchange) setLength(h http.Header, length int) {
	if !x.codedOutside {
		x.set(h, "Content-Length", strconv.Itoa(length))
	}
}

// dropCoding removes the handler's Content-Encoding.
func (x *exchange) dropCoding(h http.Header) {
	if !x.codedOutside {
		delete(h, "Content-Encoding")
	}
}

// vary adds Accept to the Vary header, and Prefer where that has a say.
func (x *exchange) vary(h http.Header) {
	switch lines := h["Vary"]; {
	case len(lines) == 0:
		x.set(h, "Vary", "Accept")
	case !lists(lines, "Accept") && !lists(lines, "*"):
		x.set(h, "Vary", strings.Join(lines, ", ")+", Accept")
	}
	if lines := h["Vary"]; x.mayBeStable() && !lists(lines, "Prefer") && !lists(lines, "*") {
		x.add(h, "Vary", "Prefer")
	}
}
