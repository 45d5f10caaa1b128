package eppconn

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/epp2json/epp2json/rest"
)

// ChangePassword logs in on a connection of its own, sets a new password, and logs out. It tries once.
// After an error that wraps [rest.ErrOutcomeUnknown], either password may be the valid one. After any other, the old one is.
func ChangePassword(ctx context.Context, o Options, creds rest.Credentials, newPassword string) error {
	o, err := o.withDefaults()
	switch {
	case err != nil:
		return err
	case creds.ClientID == "" || newPassword == "" || !fitsXML(creds.ClientID) || !fitsXML(creds.Password) || !fitsXML(newPassword):
		return errors.New("the credentials or the new password are missing, or hold characters that XML cannot")
	}
	life, abort := context.WithCancel(context.WithoutCancel(ctx))
	defer abort()
	connected := context.AfterFunc(ctx, abort) // from then on, ctx is for the exchange to heed
	c, err := connect(life, &o)
	if connected(); err != nil {
		return harmlessFailure(err)
	}
	c.admit = func(context.Context) error { return nil }

	command, secure := c.loginCommand(creds, newPassword)
	reply, err := c.exchange(ctx, command)
	if errors.Is(err, errNotRun) {
		return harmlessFailure(err)
	} else if err == nil && reply.code == 0 {
		err = cmp.Or(reply.unreadable, errors.New("the reply has no result code"))
	}
	if err != nil {
		return fmt.Errorf("%w: %w", rest.ErrOutcomeUnknown, err)
	}
	if err := c.judgeLogin(command, reply, creds, secure, false); err != nil {
		return err
	}
	c.logout(life)
	return nil
}
