package rest

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/eppmsg/fit"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/rest/internal/headers"
)

// version is that of the RPP API, and of the default profile.
const version = "1.0"

// A profile is a Profile with its base looked up. Its methods take a nil
// receiver for the drafts that have no profiles, and so no limits.
type profile struct {
	Profile
	base *profile
}

// profiles start with the default one.
type profiles []*profile

func newProfiles(added []Profile, m *mount) (profiles, error) {
	all := profiles{{Profile: Profile{
		ID: DefaultProfile, Version: version, Name: "EPP compatibility profile",
		// IANA has no registry of profiles yet; this defines the bodies.
		URL: "https://datatracker.ietf.org/doc/draft-wullink-restful-epp-json/",
	}}}
	for _, p := range added {
		p.Objects, p.Extensions = slices.Clone(p.Objects), slices.Clone(p.Extensions)
		added := &profile{Profile: p}
		switch {
		case !added.name().Valid() || p.Name == "" || p.URL == "":
			return nil, fmt.Errorf("rest: profile %q needs an ID without spaces or quotes, a Version such as 1.0, a Name and a URL", p.ID)
		case p.ID == DefaultProfile || all.named(added.name()) != nil:
			return nil, fmt.Errorf("rest: profile %s %s exists already", p.ID, p.Version)
		}
		for i, name := range p.Objects {
			if p.Objects[i] = collectionName(m.Draft, name); !m.collections.has(p.Objects[i]) {
				return nil, fmt.Errorf("rest: profile %s has the unknown collection %q", p.ID, name)
			}
		}
		all = append(all, added)
	}
	for _, p := range all {
		if p.Base == "" {
			continue
		}
		if p.base = all.named(headers.Profile{ID: p.Base, Version: p.BaseVersion}); p.base == nil {
			return nil, fmt.Errorf("rest: profile %s has the unknown base %q, version %q", p.ID, p.Base, p.BaseVersion)
		}
		if p.base.Base != "" {
			return nil, fmt.Errorf("rest: the base of profile %s has a base itself, and inheritance is one level deep", p.ID)
		}
	}
	return all, nil
}

func (all profiles) named(name headers.Profile) *profile {
	return find(all, func(p *profile) bool { return p.name() == name })
}

// of returns the profile that a media type asks for, or nil if there is none such.
// A version without a profile is the default's, and so the API's.
func (all profiles) of(m negotiate.MediaType) *profile {
	if id := m.Param("profile"); id != "" {
		return all.named(headers.Profile{ID: id, Version: m.Param("version")})
	}
	return all.named(headers.Profile{ID: DefaultProfile, Version: cmp.Or(m.Param("version"), version)})
}

// filter drops the ranges of an Accept header that ask for an unknown profile,
// and reports false if that was all of them.
func (all profiles) filter(accept []string) (usable []string, ok bool) {
	dropped := false
	for r := range negotiate.Ranges(accept) {
		if all.of(r.MediaType) == nil {
			dropped = true
		} else {
			usable = append(usable, r.Retype(r.Name))
		}
	}
	return usable, usable != nil || !dropped
}

func (p *profile) name() headers.Profile { return headers.Profile{ID: p.ID, Version: p.Version} }

func (p *profile) allowsAll() bool { return p == nil || p.ID == DefaultProfile }

func (p *profile) allowsObject(name string) bool {
	return p.allowsAll() || slices.Contains(p.Objects, name) || p.base != nil && p.base.allowsObject(name)
}

func (p *profile) allowsExtension(namespace string) bool {
	if p.allowsAll() || slices.Contains(p.Extensions, namespace) {
		return true
	}
	stem, _ := fit.SplitVersion(namespace)
	replaced := slices.ContainsFunc(p.Extensions, func(own string) bool {
		ownStem, _ := fit.SplitVersion(own)
		return ownStem == stem
	})
	return !replaced && p.base != nil && p.base.allowsExtension(namespace)
}

// checkExtensions refuses a command with an extension outside the profile.
func (p *profile) checkExtensions(m *eppmsg.Message) *failure {
	for _, e := range cmp.Or(m.Body("extension"), m.Body("command").Child("extension")).Elements() {
		if !p.allowsExtension(e.Space) {
			return eppRefusal(result.UnimplementedExtension, "the profile %s does not include the extension %s", p.ID, e.Space)
		}
	}
	return nil
}

// A signal is the way in which a request names its profile. The reply uses the same.
type signal uint8

const (
	unsignalled signal = iota
	byHeader
	byMediaType
)

func (x *exchange) chooseProfile(accept []string) *failure {
	x.profile = x.profiles[0]
	inContentType := x.contentType.Param("profile") != ""
	if inContentType {
		x.signal = byMediaType
	}
	for r := range negotiate.Ranges(accept) {
		if r.Param("profile") != "" {
			x.signal = byMediaType
		}
	}
	header, f := x.header("Profile")
	sent, wanted := x.profiles.of(x.contentType), x.profiles.of(x.reply.Range)
	switch {
	case f != nil:
		return f
	case header != "" && x.signal == byMediaType:
		return badRequest(result.SyntaxError, "name the profile in RPP-Profile or in media types, not in both")
	case sent == nil:
		return unknownProfile(http.StatusUnsupportedMediaType, "Content-Type")
	case header != "":
		return x.readProfileHeader(header)
	case !inContentType:
		x.profile = wanted
	case x.reply.Range.Param("profile") != "" && wanted != sent:
		return badRequest(result.SyntaxError, "Content-Type and Accept name different profiles")
	default:
		x.profile = sent
	}
	return nil
}

func (x *exchange) readProfileHeader(header string) *failure {
	name, err := headers.ParseProfile(header)
	if err != nil {
		return badRequest(result.ValueSyntax, "the header RPP-Profile is malformed: %v", err)
	}
	p := x.profiles.named(name)
	if p == nil {
		return unknownProfile(http.StatusBadRequest, "RPP-Profile")
	}
	x.profile, x.signal = p, byHeader
	return nil
}

func unknownProfile(status int, header string) *failure {
	return refuse(status, result.ValuePolicy, "%s must name a profile together with its version, as /.well-known/rpp lists them", header)
}
