package rest

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/rest/internal/compose"
	"github.com/epp2json/epp2json/rest/internal/headers"
	"github.com/epp2json/epp2json/rest/internal/route"
)

// parameters gathers what the path, the query and the headers say about the command.
func (x *exchange) parameters() (compose.Command, *failure) {
	c := compose.Command{Op: x.route.Op, ID: x.id, ClTRID: x.clTRID}
	if x.collection != nil {
		c.Mapping = x.collection.Mapping
	}
	f := x.readQuery(&c)
	// Only what can be transferred has a password.
	if verb, _ := c.Op.Verb(); f == nil && (verb == "info" || verb == "transfer") && x.collection.defines("transfer") {
		c.AuthInfo, f = x.readAuthInfo()
	}
	if f == nil && c.AuthInfo.ROID != "" && c.Mapping.PlainAuthInfo {
		f = badRequest(result.UnimplementedOption, "this registry takes a password without a roid")
	}
	return c, f
}

// refuseLostPassword refuses an object's password in a header that the draft does not read.
func (x *exchange) refuseLostPassword() *failure {
	own := []string{x.draft.keys["AuthInfo"], x.draft.keys["Roid"]}
	if x.draft.Authorization {
		own = []string{x.draft.keys["Authorization"]}
	}
	for _, key := range []string{"Repp-Authinfo", "Repp-Authorization", "Repp-Roid", "Rpp-Authinfo", "Rpp-Authorization", "Rpp-Roid"} {
		if x.r.Header[key] == nil || x.draft != x.passthrough && slices.Contains(own, key) {
			continue
		}
		place := x.draft.Prefix + "AuthInfo"
		if x.draft == x.passthrough {
			place = "the command"
		} else if x.draft.Authorization {
			place = `"RPP-Authorization: authinfo value=BASE64"`
		}
		return badRequest(result.SyntaxError, "%s does not read the header %s; put the object's password in %s", x.draft.Name, key, place)
	}
	return nil
}

func (x *exchange) readQuery(c *compose.Command) *failure {
	if x.r.URL.RawQuery == "" {
		return nil
	}
	// The drafts' own examples join parameters with a second question mark.
	query, err := url.ParseQuery(strings.ReplaceAll(x.r.URL.RawQuery, "?", "&"))
	if err != nil {
		return badRequest(result.SyntaxError, "the query string is malformed")
	}
	var filter, val string
	var known map[string]*string
	switch c.Op {
	case route.Info:
		known = map[string]*string{"hosts": &c.Hosts, "filter": &filter, "val": &val}
	case route.Renew:
		known = map[string]*string{"current-date": &c.Expiry, "unit": &c.Unit, "value": &c.Value}
	case route.Transfer:
		known = map[string]*string{"unit": &c.Unit, "value": &c.Value}
	}
	for _, name := range slices.Sorted(maps.Keys(query)) {
		switch values := query[name]; {
		case known[name] == nil && c.Op.Safe():
		case known[name] == nil:
			// Passing over a misspelt period would renew for the wrong time.
			return badRequest(result.SyntaxError, "this route has no query parameter %.40q", name)
		case len(values) > 1 || values[0] == "" || !compose.IsText(values[0]):
			return badRequest(result.ValueSyntax, "the query parameter %s must have one value, without control characters", name)
		default:
			*known[name] = values[0]
		}
	}
	switch {
	case (c.Unit == "") != (c.Value == ""):
		return badRequest(result.MissingParameter, "a period needs both unit and value")
	case (filter == "") != (val == ""):
		return badRequest(result.MissingParameter, "a filter needs both filter and val")
	case filter != "" && (filter != "hosts" || c.Hosts != ""):
		return badRequest(result.ValueSyntax, "the only filter is hosts, and it is given once")
	}
	c.Hosts = cmp.Or(c.Hosts, val)
	return nil
}

func (x *exchange) readAuthInfo() (a headers.AuthInfo, f *failure) {
	if x.draft.Authorization {
		header, f := x.header("Authorization")
		if header == "" || f != nil {
			return a, f
		}
		a, err := headers.ParseAuthInfo(header)
		if err != nil {
			return a, badRequest(result.ValueSyntax, "the header RPP-Authorization is malformed: %v", err)
		}
		return a, checkText("the password in RPP-Authorization", a.Password)
	}
	if a.Password, f = x.header("AuthInfo"); f != nil {
		return a, f
	}
	if a.ROID, f = x.header("Roid"); a.ROID != "" && a.Password == "" {
		return a, badRequest(result.MissingParameter, "the header %[1]sRoid needs %[1]sAuthInfo", x.draft.Prefix)
	}
	return a, f
}

// readDuration reads core-05's short body, {"duration": "P2Y"}, and reports
// whether the body is one. An empty object is one too.
func (x *exchange) readDuration(c *compose.Command) (bool, *failure) {
	if !x.draft.Durations || c.Op != route.Renew && c.Op != route.Transfer || x.bodyFormat() != negotiate.JSON {
		return false, nil
	}
	// A longer body is a message, and gjson would recurse into it without bound.
	const maxShortBody = 1 << 10
	if len(x.body) > maxShortBody || !gjson.ValidBytes(x.body) {
		return false, nil
	}
	body, members := gjson.ParseBytes(x.body), 0
	body.ForEach(func(_, _ gjson.Result) bool { members++; return true })
	duration := body.Get("duration")
	if !duration.Exists() {
		return body.IsObject() && members == 0, nil
	}
	unit, value, ok := period(duration.Str)
	var f *failure
	switch {
	case members > 1:
		f = badRequest(result.SyntaxError, "a body with a duration holds nothing else; for more, send a whole epp message")
	case c.Value != "":
		f = badRequest(result.SyntaxError, "the period is in both the query string and the body")
	case !ok:
		f = badRequest(result.ValueSyntax, "the duration must be whole years or months, such as P2Y or P18M")
	case value < 1 || value > maxPeriod:
		f = badRequest(result.ValueRange, "the duration must be 1 to %d years, or as many months", maxPeriod)
	default:
		c.Unit, c.Value = unit, strconv.Itoa(value)
		return true, nil
	}
	f.causes[0].path = "$.duration"
	return true, f
}

// maxPeriod is the limit of pLimitType in RFC 5731.
const maxPeriod = 99

// period turns an ISO 8601 duration of years and months into EPP's terms.
func period(duration string) (unit string, value int, ok bool) {
	rest, ok := strings.CutPrefix(duration, "P")
	cut := func(designator string) int {
		digits, after, found := strings.Cut(rest, designator)
		n, err := strconv.ParseUint(digits, 10, 16)
		if !found || err != nil {
			return 0
		}
		rest = after
		return int(n)
	}
	years, months := cut("Y"), cut("M")
	ok = ok && rest == "" && duration != "P"
	if months == 0 {
		return "y", years, ok
	}
	return "m", 12*years + months, ok
}
