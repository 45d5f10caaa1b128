package rest

import (
	"context"
	"errors"
	"net"
	"net/http"
	"strconv"
	"time"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/rest/internal/receipt"
	"github.com/epp2json/epp2json/rest/internal/route"
)

// send runs a command and reads the answer.
func (x *exchange) send(op route.Op, command []byte) (*eppmsg.Message, *failure) {
	x.sent = x.registry.Extend(command, x.message)
	x.receipt = receipt.Receipt{Command: x.message}
	answer, err := x.backend.Do(receipt.With(x.r.Context(), &x.receipt), x.creds, x.sent)
	if err != nil {
		return nil, x.backendFailure(op, err)
	}
	response, fault := x.receipt.Reply.Reparse(answer)
	if fault != nil {
		return nil, x.badAnswer(op, fault)
	}
	return response, nil
}

func (x *exchange) backendFailure(op route.Op, err error) *failure {
	if errors.Is(err, ErrLoginRefused) {
		return x.unauthorized(err, "")
	}
	what, reason := "no answer from the registry", func(usual string) string { return usual }
	explained, ok := errors.AsType[*receipt.Explained](err)
	if ok {
		what, reason = "no result from the registry", func(string) string { return x.secrets().Replace(explained.Reason) }
	}
	if x.r.Context().Err() != context.Canceled || !op.Safe() {
		x.warn(what, err)
	}
	if errors.Is(err, ErrBusy) {
		if ok && explained.Wait > 0 {
			x.w.Header().Set("Retry-After", strconv.Itoa(int(explained.Wait/time.Second)+1))
		}
		if ok && explained.Sent {
			return unavailable(reason("") + ", and did not run the command; try again")
		}
		return unavailable(reason("the registry has no free session") + ", so the command was not sent; try again")
	}
	status := http.StatusBadGateway
	if timeout, ok := errors.AsType[net.Error](err); ok && timeout.Timeout() || errors.Is(err, context.DeadlineExceeded) {
		status = http.StatusGatewayTimeout
	}
	if op.Safe() || errors.Is(err, ErrUnreachable) && !errors.Is(err, ErrOutcomeUnknown) {
		return refuse(status, result.CommandFailed, "%s"+nothingChanged, reason("the registry cannot be reached"))
	}
	return refuse(status, result.CommandFailed, "%s"+outcomeUnknown, reason("the registry did not answer"))
}

const (
	nothingChanged = "; nothing was changed"
	outcomeUnknown = ", so the outcome is unknown; look at the object before sending the command again"
)

func (x *exchange) badAnswer(op route.Op, err error) *failure {
	x.warn("unusable answer from the registry", err)
	if op.Safe() {
		return refuse(http.StatusBadGateway, result.CommandFailed, "the registry's answer cannot be read"+nothingChanged)
	}
	return refuse(http.StatusBadGateway, result.CommandFailed, "the registry's answer cannot be read"+outcomeUnknown)
}

func (x *exchange) warn(what string, err error) {
	secrets := x.secrets()
	eppmsg.AddSecret(secrets, x.creds.Password) // also one that the client has guessed
	if hidden := secrets.Replace(err.Error()); hidden != err.Error() {
		err = errors.New(hidden)
	}
	x.logger.WarnContext(x.r.Context(), what,
		"method", x.r.Method, "path", x.r.URL.Path, "client", x.creds, "cltrid", x.clTRID, "error", err)
}
