package rest

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"golang.org/x/net/http/httpguts"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/eppmsg/fit"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/rest/internal/route"
	"github.com/epp2json/epp2json/schema"
)

// addExtensions puts the user's routes into the table, ahead of those that answer 501.
func (m *mount) addExtensions() error {
	var added route.Table
	for i, e := range m.extensions {
		if err := m.checkExtension(e); err != nil {
			return err
		}
		places := m.ObjectExtensions
		if e.Collection == "" {
			places = m.ProtocolExtensions
		}
		for _, place := range places {
			r := route.Route{Op: route.Custom, Method: e.Method, Path: place + "/" + e.Path, Collection: collectionName(m.Draft, e.Collection), Custom: i}
			if slices.ContainsFunc(m.Routes, r.Repeats) || slices.ContainsFunc(added, r.Repeats) {
				return fmt.Errorf("rest: %s has the route %s %s already", m.Name, r.Method, r.Path)
			}
			if m.Problems {
				m.describeProcess(&r, e)
			}
			added = append(added, r)
		}
	}
	// So that restores/latest is not taken for restores/{process_id}.
	slices.SortStableFunc(added, func(a, b route.Route) int { return strings.Count(a.Path, "{") - strings.Count(b.Path, "{") })
	last := slices.IndexFunc(m.Routes, func(r route.Route) bool { return r.Op == route.Unimplemented })
	m.Routes = slices.Insert(m.Routes, last, added...)
	return nil
}

func (m *mount) checkExtension(e Extension) error {
	if !httpguts.ValidHeaderFieldName(e.Method) || e.Method != strings.ToUpper(e.Method) {
		return fmt.Errorf("rest: extension %q needs a Method in upper case", e.Path)
	}
	if e.Collection != "" && !m.collections.has(collectionName(m.Draft, e.Collection)) {
		return fmt.Errorf("rest: extension %q has the unknown collection %q", e.Path, e.Collection)
	}
	for segment := range strings.SplitSeq(e.Path, "/") {
		name := strings.Trim(segment, "{}")
		variable := segment == "{"+name+"}" && name != "collection" && name != "id"
		if !fit.IsName(name) || segment != name && !variable {
			return fmt.Errorf("rest: extension path %q must be names and {variables} other than id and collection, joined by slashes", e.Path)
		}
	}
	return nil
}

// describeProcess names a process for discovery. One whose latest instance can
// be read is a resource, so starting it answers 201.
func (m *mount) describeProcess(r *route.Route, e Extension) {
	r.Name = strings.NewReplacer("/", "_", "{", "", "}", "").Replace(r.Collection + "/" + e.Path)
	readable := slices.ContainsFunc(m.extensions, func(other Extension) bool {
		return other.Method == http.MethodGet && other.Collection == e.Collection && other.Path == e.Path+"/latest"
	})
	if e.Method == http.MethodPost && readable {
		r.Status, r.Location = http.StatusCreated, r.Path+"/latest"
	}
}

// customCommand returns the command for one of the user's routes.
func (x *exchange) customCommand() ([]byte, *failure) {
	extension := x.draft.extensions[x.route.Custom]
	var m *eppmsg.Message
	var f *failure
	switch {
	case extension.Command != nil:
		m, f = x.call(extension)
	case len(x.body) == 0:
		f = badRequest(result.MissingParameter, "this route needs the command in the body")
	default:
		if m, f = x.readMessage(); f == nil && m.Verb() != nil {
			f = x.checkObject(m)
		}
	}
	if f != nil {
		return nil, f
	}
	if f := checkSendable(m); f != nil {
		return nil, f
	}
	return x.finish(m)
}

// checkSendable refuses a message that a [Backend] does not take.
func checkSendable(m *eppmsg.Message) *failure {
	if verb := m.Verb(); verb == nil && m.Body("extension") == nil || verb != nil && (verb.Local == "login" || verb.Local == "logout") {
		return badRequest(result.SyntaxError, "this route takes a command other than login and logout, or a protocol extension")
	}
	return nil
}

func (x *exchange) call(extension Extension) (*eppmsg.Message, *failure) {
	r := x.r.Clone(x.r.Context())
	for _, v := range x.route.Vars {
		r.SetPathValue(v[0], v[1])
	}
	r.SetPathValue("id", x.id)
	command, err := extension.Command(r, x.body)
	if _, ok := errors.AsType[*schema.Error](err); ok {
		return nil, invalid(err, true)
	} else if err != nil {
		x.warn("an extension failed", err)
		return nil, refuse(http.StatusInternalServerError, result.CommandFailed, "the server failed; nothing was changed")
	}
	m, err := x.registry.Read(command, charset.IsJSON(command))
	if err != nil {
		return nil, invalid(err, false)
	}
	if !x.registry.HasEnvelope(m) {
		return nil, badRequest(result.SyntaxError, "the command must be a whole epp message")
	}
	if id := m.ClTRID(); id != "" {
		x.clTRID = id
	}
	return m, nil
}
