// Package schema knows the XML schemas of EPP, and validates messages against them.
//
// A [Set] holds one schema for each namespace. [EPP] returns the built-in set:
// the protocol and its domain, host and contact mappings (RFCs 5730 to 5733),
// and the extensions that the IETF has published. [New] adds packs of further
// schemas and a registry's XSD files, which may also replace parts of it.
// [Load] and [LoadFS] are its short forms for files alone.
//
// [Set.Validate] takes a message as XML or in its JSON form. It returns
// [Errors], in which each fault has a position, a JSONPath and the EPP result
// code with which a server would answer:
//
//	2003  a required element or attribute is missing
//	2004  a value is out of range
//	2005  a value is not of its type
//	2103  no schema is loaded for an extension
//	2307  no schema is loaded for an object
//	2001  any other fault, such as a wrong order or malformed XML
//
// A fault says what was expected and never shows a value from the message, so
// it is safe to log or to send to the peer. Nothing in this package uses the
// network: xsi:schemaLocation in a message is ignored.
//
// Package convert takes a Set to put elements in order and to give JSON a
// stable shape, which [Set.JSONSchema] describes.
package schema
