// Package epp holds EPP messages as Go values. It has the envelope: commands, responses and the greeting. What they
// carry comes from the packages below it, such as domain and secdns, or from those that "epp2json schema --go" makes
// of a registry's schemas.
//
//	cmd := epp.NewCommand(&domain.Info{Name: "example.com"})
//	xml, err := cmd.XML()
//	...
//	reply, err := epp.Parse(answer)
//	info, err := epp.Get[domain.InfData](reply)
//
// # Writing
//
// A field that is unset is left out, and a message is validated as it is written. Where an element may also be present
// and empty, which often removes a value, a field such as EmptyRegistrant asks for that.
//
// # Reading
//
// Nothing is validated, so a reply with parts that are unknown, missing or out of order still gives what it has.
// A value that does not fit its field is never guessed at: the rest is returned together with an error.
package epp
