// Package eppclient is a registrar's EPP client, over TCP (RFC 5734) or HTTPS. A [Client] logs in when it has a command
// to send, keeps its sessions alive, and replaces those that end.
//
//	client, err := eppclient.New(eppclient.Options{Addr: "epp.example:700", ClientID: id, Password: pw, TLS: config})
//	...
//	defer client.Close()
//	reply, err := client.Do(ctx, epp.NewCommand(&domain.Info{Name: "example.com"}))
//	...
//	info, err := epp.Get[domain.InfData](reply)
//
// # Errors
//
// A command that may have run is never sent again. An error tells which of three things happened:
//
//   - It is an [*epp.Error]: the registry answered with a result of 2000 or more.
//   - It wraps [ErrOutcomeUnknown]: the command was sent, and may have run.
//   - It is any other: nothing was changed, because the command was not sent or only asks. It is safe to send again.
//
// No error holds a password, even if the registry repeats one. Package
// [github.com/epp2json/epp2json/rest/eppconn] has the rules of the sessions.
package eppclient
