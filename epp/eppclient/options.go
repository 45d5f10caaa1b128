package eppclient

import (
	"cmp"
	"context"
	"crypto/tls"
	"log/slog"
	"net/netip"
	"time"

	"github.com/epp2json/epp2json/internal/eppmsg/fit"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/eppconn"
)

// Options configure a [Client]. Addr, ClientID and Password are required.
type Options struct {
	// Addr is the registry's host:port, where EPP's own port is 700, or its URL for EPP over HTTPS.
	Addr string

	ClientID, Password string

	// Language is that of the registry's texts, if its greeting offers it. The default is English.
	Language string

	// TLS holds the client certificate, roots and server name. By default the registry's certificate is checked
	// against the system's roots.
	TLS *tls.Config

	// Plaintext turns TLS off, for a sandbox or a local tunnel. An http URL needs it.
	Plaintext bool

	// LocalAddr is the address to connect from. By default the system chooses.
	LocalAddr netip.Addr

	// Login says what a login asks for. The default is all that the greeting offers.
	Login *eppconn.Login

	// Namespace is the registry's own name for the envelope, if it is not that of RFC 5730.
	Namespace string

	// Collections name the registry's own kinds of objects, for AddExtensions. One named "domains" also gives
	// [Client.Check] its namespace. The types for such objects come from "epp2json schema --go".
	Collections []rest.Collection

	// AddExtensions are added to each matching command that lacks them.
	AddExtensions []rest.AddedExtension

	// SkipValidation leaves the validation of commands to the registry.
	SkipValidation bool

	// Repair replaces the characters that XML forbids in a reply with U+FFFD. Without it, such a reply is an error.
	Repair bool

	// NamesPerCheck is the most names that [Client.Check] puts in one command. The default is 5.
	NamesPerCheck int

	// CommandsPerMinute and CommandsPerSession keep to the registry's limits, and count logins and hellos too.
	// The default is no limit.
	CommandsPerMinute, CommandsPerSession int

	// MaxSessions limits the sessions, and so the commands that run at once. The default is 4.
	MaxSessions int

	// MaxWait is how long a command waits for a session, or for its turn. The default is 10 seconds, and a minute
	// more with CommandsPerMinute.
	MaxWait time.Duration

	// Timeout is how long the registry may take to accept a connection, and to give each reply. The default is 30 seconds.
	Timeout time.Duration

	// KeepAlive is how long a session is idle before it says hello. The default is a minute.
	KeepAlive time.Duration

	// MaxLifetime is the age at which a session logs out. The default is an hour.
	MaxLifetime time.Duration

	// MaxSize limits a reply, in bytes. The default is 16 MiB.
	MaxSize int

	// Logger gets sessions that open and close, and warnings, such as that a password is about to expire.
	// By default only the warnings go to [slog.Default].
	Logger *slog.Logger
}

func (o Options) credentials() rest.Credentials {
	return rest.Credentials{ClientID: o.ClientID, Password: o.Password, Language: o.Language}
}

func (o Options) pool() eppconn.Options {
	if o.MaxWait == 0 && o.CommandsPerMinute > 0 {
		o.MaxWait = time.Minute + 10*time.Second
	}
	return eppconn.Options{
		Addr: o.Addr, TLS: o.TLS, Plaintext: o.Plaintext, LocalAddr: o.LocalAddr,
		Login: o.Login, Namespace: o.Namespace, Repair: o.Repair,
		CommandsPerMinute: o.CommandsPerMinute, CommandsPerSession: o.CommandsPerSession,
		MaxSessions: o.MaxSessions, MaxTotalSessions: o.MaxSessions, MaxSize: o.MaxSize,
		MaxWait: o.MaxWait, Timeout: o.Timeout, KeepAlive: o.KeepAlive, MaxLifetime: o.MaxLifetime,
		Logger: cmp.Or(o.Logger, slog.New(warnings{slog.Default().Handler()})),
	}
}

func (o Options) fit() fit.Options {
	f := fit.Options{Namespace: o.Namespace, SkipValidation: o.SkipValidation}
	for _, c := range o.Collections {
		f.Collections = append(f.Collections, fit.Collection(c))
	}
	for _, a := range o.AddExtensions {
		f.Additions = append(f.Additions, fit.Addition(a))
	}
	return f
}

// warnings passes on nothing below a warning.
type warnings struct{ slog.Handler }

func (h warnings) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}
