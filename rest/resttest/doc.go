// Package resttest provides a small EPP registry for tests and demonstrations.
//
// A [Registry] keeps domains, hosts and contacts in memory. It is a
// [rest.Backend], and [Registry.Listen] serves it over RFC 5734 on loopback,
// with TLS if wanted; [NewCertificates] makes throwaway certificates for that.
//
// It is a sandbox: nothing is stored, nothing is billed or published in the
// DNS, the default passwords are public, and memory grows with what is created.
//
// # Rules
//
// Commands are validated, and replies are valid. The rules are those of
// RFC 5730 to 5733. Where they leave a choice to the registry:
//
//   - Any name of two or more labels can be registered, for one year by
//     default and at most ten years ahead. Domains do not expire.
//   - Contacts are optional, and name servers are host objects. Both must exist
//     before a domain names them, and cannot be deleted while one does.
//   - A host created below a registered domain is subordinate to it: only the
//     domain's sponsor can create it, it follows the domain in a transfer, and
//     it keeps the domain from being deleted. Any other host is external.
//   - Other registrars see a domain without its contacts, and a contact not at
//     all, unless they give its password.
//   - A transfer is pending until it is approved, rejected or cancelled, and
//     is approved by the registry after five days. Each step queues a poll
//     message for the other party. A domain gains the period asked for, one
//     year by default.
//   - If [Options.Extensions] offers DNSSEC, a domain has DS records or keys.
//   - If it offers fees, a create, renewal or transfer is quoted at USD 12.00 a
//     year, and a restore at USD 40.00. The fee in such a command is ignored.
//   - Everything else takes effect at once. There are no grace periods.
package resttest
