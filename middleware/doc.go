// Package middleware lets HTTP peers that speak different formats of EPP talk
// to each other.
//
// [AddJSON] gives an XML-only handler a JSON interface, and [AddXML] does the
// reverse. [New] is the same with options, such as validation. The client picks
// its formats with Content-Type and Accept; the handler sees only its own.
// [NewTransport] does this for a client, and [NewRDAP] gives an RDAP server
// that speaks JSON an XML interface.
//
// A body is held in memory only when it has to be converted, decompressed or
// validated, and then under a size limit. A request that cannot be taken is
// refused before the handler runs. A reply that does not convert becomes a 502,
// never half a body. Logs hold no bodies, queries or secrets.
//
// The middleware sets no deadlines. Give the [net/http.Server] a ReadTimeout,
// and a body that arrives too slowly is answered with 408.
package middleware
