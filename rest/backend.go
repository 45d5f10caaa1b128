package rest

import (
	"context"
	"errors"
)

// A Backend runs EPP commands. It is all that a registry has to implement,
// and it must be safe for concurrent use.
type Backend interface {
	// Do runs one command as the given client and returns the registry's
	// answer. Both are whole epp messages in XML. The answer to a hello is the
	// greeting; a hello may come with no ClientID, since discovery is public.
	// Every other command has a ClientID, and a clTRID unless it is a protocol
	// extension. None is a login or a logout.
	//
	// An EPP failure, such as 2303, is an answer and not an error. An error
	// means that there is no answer, and should wrap one of the errors below.
	// It is logged, so it must hold no secret; it is not shown to the client.
	Do(ctx context.Context, creds Credentials, command []byte) (response []byte, err error)
}

// BackendFunc makes a function a [Backend].
type BackendFunc func(ctx context.Context, creds Credentials, command []byte) ([]byte, error)

// Do calls f.
func (f BackendFunc) Do(ctx context.Context, creds Credentials, command []byte) ([]byte, error) {
	return f(ctx, creds, command)
}

// The errors by which a [Backend] says why it has no answer. Where the status
// is 502, it is 504 instead if the error also wraps a timeout, such as
// [context.DeadlineExceeded]. Any other error counts as ErrOutcomeUnknown.
var (
	// ErrLoginRefused means that the credentials are wrong: status 401.
	ErrLoginRefused = errors.New("the registry refused the login")

	// ErrBusy means that no session was free and the command did not run:
	// status 503, with Retry-After.
	ErrBusy = errors.New("the registry has no free session")

	// ErrUnreachable means that the command changed nothing, because it was
	// not sent or only asks: status 502. It is safe to send again.
	ErrUnreachable = errors.New("the registry cannot be reached")

	// ErrOutcomeUnknown means that the command was sent and not answered, so
	// it may have run: status 502.
	ErrOutcomeUnknown = errors.New("the registry did not answer, so the outcome is unknown")
)
