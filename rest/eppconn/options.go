package eppconn

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/eppmsg"
)

// Options configure a [Pool]. Only Addr is required.
type Options struct {
	// Addr is the registry's host:port, where EPP's own port is 700, or its URL
	// for EPP over HTTPS. An http URL needs Plaintext.
	Addr string

	// TLS holds the client certificate, roots and server name. By default the
	// registry's certificate is checked against the system's roots.
	TLS *tls.Config

	// Plaintext turns TLS off, for a registry behind a local tunnel.
	Plaintext bool

	// LocalAddr is the address to connect from. By default the system chooses.
	LocalAddr netip.Addr

	// Login says what a login asks for. The default is all that the greeting offers.
	Login *Login

	// Namespace is the registry's own name for the envelope, if it is not that of
	// RFC 5730. Commands may have either, and replies have that of their command.
	Namespace string

	// Repair replaces the characters that XML forbids in a reply with U+FFFD.
	// Without it, such a reply is an error.
	Repair bool

	// CommandsPerMinute limits what one registrar sends in any minute, on all its
	// sessions together. A further command waits, for at most MaxWait. The default is no limit.
	CommandsPerMinute int

	// CommandsPerSession limits what one session sends, with its login, hellos
	// and logout. The default is no limit.
	CommandsPerSession int

	// MaxSessions limits the sessions of one registrar. The default is 4.
	MaxSessions int

	// MaxTotalSessions limits the sessions of all registrars together. At the
	// limit, an idle one makes way for a registrar that has fewer. The default is 64.
	MaxTotalSessions int

	// MaxWait is how long a command waits for a free session. The default is 10 seconds.
	MaxWait time.Duration

	// Timeout is how long the registry may take to accept a connection, and to
	// give each reply. The default is 30 seconds.
	Timeout time.Duration

	// AwaitReply makes a command that has been sent wait for its reply, within Timeout,
	// even if its context ends. The context still stops one that has not been sent.
	AwaitReply bool

	// KeepAlive is how long a session is idle before it says hello. The default is a minute.
	KeepAlive time.Duration

	// MaxLifetime is the age at which a session logs out. It bounds how long a
	// password keeps working after it was changed at the registry. The default is an hour.
	MaxLifetime time.Duration

	// MaxSize limits a reply, in bytes. The default is 16 MiB.
	MaxSize int

	// Logger gets sessions that open, close and fail. The default is [slog.Default].
	Logger *slog.Logger
}

// Login says what a login asks for.
type Login struct {
	// Objects and Extensions are namespaces. A nil list stands for all that the
	// greeting offers, and an empty list of extensions for none.
	Objects, Extensions []string

	// Security sends every password as RFC 8807 describes, and not only a long one.
	Security bool
}

func (o Options) withDefaults() (Options, error) {
	if err := o.checkAddr(); err != nil {
		return o, err
	}
	login := *cmp.Or(o.Login, new(Login))
	login.Objects, login.Extensions = slices.Clone(login.Objects), slices.Clone(login.Extensions)
	switch {
	case o.Plaintext && o.TLS != nil:
		return o, errors.New("the options Plaintext and TLS exclude each other")
	case min(o.MaxSessions, o.MaxTotalSessions, o.MaxSize, o.CommandsPerMinute, o.CommandsPerSession) < 0:
		return o, errors.New("a limit cannot be negative")
	case min(o.MaxWait, o.Timeout, o.KeepAlive, o.MaxLifetime) < 0:
		return o, errors.New("a duration cannot be negative")
	case o.MaxLifetime != 0 && o.MaxLifetime < time.Second:
		return o, errors.New("a session's lifetime must be at least a second, or it could end before its first command")
	case login.Objects != nil && len(login.Objects) == 0:
		return o, errors.New("a login needs at least one object; leave the list out for all that the greeting offers")
	case slices.ContainsFunc(slices.Concat(login.Objects, login.Extensions), notURI), o.Namespace != "" && notURI(o.Namespace):
		return o, errors.New("a namespace must be a URI, such as urn:ietf:params:xml:ns:domain-1.0")
	}
	if !o.Plaintext {
		o.TLS = cmp.Or(o.TLS.Clone(), new(tls.Config))
		// Go starts with small records, and some registries take each record for a whole frame.
		o.TLS.DynamicRecordSizingDisabled = true
	}
	o.Login = &login
	o.Namespace = cmp.Or(o.Namespace, eppmsg.Namespace)
	o.MaxSize = cmp.Or(o.MaxSize, convert.DefaultMaxSize)
	o.MaxSessions = cmp.Or(o.MaxSessions, 4)
	o.MaxTotalSessions = cmp.Or(o.MaxTotalSessions, 64)
	o.MaxWait = cmp.Or(o.MaxWait, 10*time.Second)
	o.Timeout = cmp.Or(o.Timeout, 30*time.Second)
	o.KeepAlive = cmp.Or(o.KeepAlive, time.Minute)
	o.MaxLifetime = cmp.Or(o.MaxLifetime, time.Hour)
	o.Logger = cmp.Or(o.Logger, slog.Default())
	return o, nil
}

func notURI(s string) bool {
	return !strings.Contains(s, ":") || strings.ContainsAny(s, " \t\r\n") || !fitsXML(s)
}

func (o *Options) overHTTP() bool { return strings.Contains(o.Addr, "://") }

func (o *Options) checkAddr() error {
	if !o.overHTTP() {
		if host, port, err := net.SplitHostPort(o.Addr); err != nil || host == "" || port == "" {
			return fmt.Errorf("the registry's address must be HOST:PORT, such as epp.example:700, or an https URL, not %q", o.Addr)
		}
		return nil
	}
	switch u, err := url.Parse(o.Addr); { // which is not quoted, since it may hold a password
	case err != nil || u.Hostname() == "" || u.Scheme != "https" && u.Scheme != "http":
		return errors.New("the registry's URL must be like https://epp.example/epp; for EPP over TCP, give HOST:PORT")
	case u.User != nil:
		return errors.New("the registry's URL cannot hold credentials: each command has its own")
	case o.Plaintext != (u.Scheme == "http"):
		return errors.New("an http URL needs --epp-plaintext (Options.Plaintext), and an https URL excludes it")
	}
	return nil
}

func (o *Options) dialer() *net.Dialer {
	d := &net.Dialer{Timeout: o.Timeout}
	if o.LocalAddr.IsValid() {
		d.LocalAddr = net.TCPAddrFromAddrPort(netip.AddrPortFrom(o.LocalAddr, 0))
	}
	return d
}
