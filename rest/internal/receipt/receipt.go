// Package receipt carries from the session pool to the HTTP handler what does
// not fit the results of rest.Backend.
package receipt

import (
	"context"
	"time"

	"github.com/epp2json/epp2json/internal/eppmsg"
)

// A Receipt is filled in by a backend, before Do returns and on its goroutine.
type Receipt struct {
	Command  *eppmsg.Message // set by the caller, if it has parsed the command
	Reply    *eppmsg.Message // the answer, if the backend has parsed it
	Repaired bool            // characters that XML forbids were replaced in the answer
}

type key struct{}

// With returns a context that carries r.
func With(ctx context.Context, r *Receipt) context.Context { return context.WithValue(ctx, key{}, r) }

// From returns the receipt that ctx carries, or one that nobody reads.
func From(ctx context.Context) *Receipt {
	if r, ok := ctx.Value(key{}).(*Receipt); ok {
		return r
	}
	return new(Receipt)
}

// An Explained error has words for the HTTP client, which sees no other part of an error.
type Explained struct {
	// Reason says what happened, as in "the registry refused the login with 2307
	// Unimplemented object service". It holds no address and no secret. The handler
	// adds whether the command may have run.
	Reason string
	Err    error

	// These go with rest.ErrBusy.
	Sent bool          // the registry got the command, and turned it down
	Wait time.Duration // until it is worth sending again, if that is known
}

// Error returns the text of Err, which is for the log.
func (e *Explained) Error() string { return e.Err.Error() }

// Unwrap returns Err.
func (e *Explained) Unwrap() error { return e.Err }
