package rest

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/singleflight"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/rest/internal/compose"
	"github.com/epp2json/epp2json/rest/internal/headers"
	"github.com/epp2json/epp2json/rest/internal/receipt"
	"github.com/epp2json/epp2json/rest/internal/route"
)

const (
	// greetingLife keeps discovery, which anyone may ask for, from becoming load
	// on the registry.
	greetingLife = time.Minute

	// greetingTimeout bounds a hello that several requests wait for, and that
	// therefore none of them may cancel.
	greetingTimeout = 30 * time.Second

	// greetingPatience is how long a request waits for a new greeting when there is an old one.
	greetingPatience = time.Second
)

// A greetingCache remembers what the registry offers.
type greetingCache struct {
	latest atomic.Pointer[greeting]
	hello  singleflight.Group
}

type greeting struct {
	eppmsg.Services
	expires time.Time
}

// services returns what the registry offers. While it is down, that is what it
// offered last, so that discovery can announce the maintenance.
func (h *Handler) services(ctx context.Context) (eppmsg.Services, error) {
	var impatient <-chan time.Time
	if g := h.greeting.latest.Load(); g != nil {
		if time.Now().Before(g.expires) {
			return g.Services, nil
		}
		impatient = time.After(greetingPatience)
	}
	done := h.greeting.hello.DoChan("", func() (any, error) { return nil, h.refreshGreeting(ctx) })
	var err error
	select {
	case outcome := <-done:
		err = outcome.Err
	case <-ctx.Done():
		err = ctx.Err()
	case <-impatient:
	}
	if g := h.greeting.latest.Load(); g != nil {
		return g.Services, nil
	}
	return eppmsg.Services{}, err
}

func (h *Handler) refreshGreeting(ctx context.Context) (err error) {
	// This runs outside the request's goroutine, where net/http would recover.
	defer func() {
		if recover() != nil {
			err = errors.New("the Backend panicked on a hello without credentials")
		}
	}()
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), greetingTimeout)
	defer cancel()
	hello, err := h.converter.AppendXML(nil, compose.Command{Op: route.Hello}.JSON())
	if err != nil {
		return err
	}
	answer, err := h.backend.Do(ctx, Credentials{}, hello)
	if err != nil {
		return err
	}
	m, fault := eppmsg.Parse(answer)
	if fault != nil {
		return noGreeting(fault)
	}
	services, ok := m.Services()
	if !ok {
		return noGreeting(errors.New("the answer to a hello is not a greeting"))
	}
	h.greeting.latest.Store(&greeting{services, time.Now().Add(greetingLife)})
	return nil
}

func noGreeting(err error) error {
	return &receipt.Explained{Reason: "the registry's greeting cannot be read", Err: err}
}

// readServices checks the headers that take the place of a login's options.
func (x *exchange) readServices() *failure {
	languages := x.r.Header.Values("Accept-Language")
	objects := headers.List(x.r.Header[x.draft.keys["Svcs"]])
	extensions := headers.List(x.r.Header[x.draft.keys["Svcs-Ext"]])
	if languages == nil && objects == nil && extensions == nil {
		return nil
	}
	offered, err := x.services(x.r.Context())
	if err != nil && (objects != nil || extensions != nil) {
		return x.backendFailure(route.Hello, err)
	}
	if language := headers.Language(languages, offered.Languages); language != "" {
		x.creds.Language = language
	}
	for _, namespace := range objects {
		// The first REPP draft has one header for both kinds.
		if !slices.Contains(offered.Objects, namespace) && !slices.Contains(offered.Extensions, namespace) {
			return eppRefusal(result.UnimplementedObject, "the registry does not offer the object %.200q", namespace)
		}
	}
	for _, namespace := range extensions {
		if !slices.Contains(offered.Extensions, namespace) {
			return eppRefusal(result.UnimplementedExtension, "the registry does not offer the extension %.200q", namespace)
		}
	}
	return nil
}
