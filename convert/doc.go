// Package convert turns one EPP message from XML into JSON and back, by the seven rules of
// draft-wullink-restful-epp-json-00.
//
// An element becomes a key of its name, prefix included. Its attributes and namespace declarations become keys with
// "@" in front, and its text becomes its value, or "#text" beside other keys. Children of one name become an array, and
// an empty element null. All values are strings, so none changes on the way.
//
// On the way back, key order does not matter: children are written in an order that the schema allows, and known
// prefixes such as "domain" need no declaration.
//
// [ToJSON] and [ToXML] use the defaults. A [Converter] takes [Options], and converts without allocating.
// For many messages in one input, see package stream.
//
// # Untrusted input
//
// A DOCTYPE is refused, so no entity is expanded and nothing is fetched. Size and nesting are limited, and time and
// memory are linear below the limits. A fault gives an [Error] and no output. No error shows the text of a secret.
package convert
