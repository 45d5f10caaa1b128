// Package eppconn is a [rest.Backend] for a registry that speaks EPP over TCP
// (RFC 5734) or over HTTPS. Its [Pool] logs in with each caller's credentials,
// and keeps the sessions open for that caller's next commands.
//
// # Sessions
//
// A session is reused only for the same client id, password and language. The
// pool keeps a keyed hash of the password, compared in constant time, and not
// the password itself. The login asks for every service in the greeting, unless
// [Options.Login] chooses. A password of more than 16 characters is sent as
// RFC 8807 describes, if the registry offers that.
//
// A session runs one command at a time, and its reply must carry that command's
// clTRID or none. When a caller gives up, the reply is still read, and dropped,
// before the session is used again. Idle sessions are kept alive with hello.
//
// # Failures
//
// A query (hello, check, info, poll request, transfer query) whose connection
// breaks is sent once more. Any command that is answered with 2002 is sent once
// more if the registry turns out to have forgotten the login. Any other command
// that was written and not answered is never sent again: its error wraps
// [rest.ErrOutcomeUnknown].
//
// The results 2500, 2501 and 2502 close their session. When the registry or the
// pool allows no further session, commands wait their turn for a free one, and
// then fail with [rest.ErrBusy].
//
// Only a refusal of the credentials is [rest.ErrLoginRefused]. A refused login is
// not tried again for five seconds. A reply that is not well-formed is an error,
// and its session stays open.
//
// Errors and logs hold client ids, transaction ids and result codes. Of a
// registry's own words they have only those about a login, without the password.
package eppconn
