// Package pack lists the namespaces that --with adds to the built-in ones, so that advice can name the pack which a
// message lacks. Their declarations are in schema/internal/packs.
package pack

// A Namespace is one schema of a pack.
type Namespace struct{ Pack, Prefix, URI string }

const (
	urn      = "urn:ietf:params:xml:ns:"
	verisign = "http://www.verisign.com/epp/"
)

// Namespaces lists what the packs hold, pack by pack.
var Namespaces = [...]Namespace{
	{"fee", "fee", urn + "fee-0.5"},
	{"fee", "fee", urn + "fee-0.6"},
	{"fee", "fee", urn + "fee-0.11"},
	{"fee", "fee", urn + "fee-0.12"},
	{"fee", "fee", urn + "fee-0.23"},

	{"idn", "idn", urn + "idn-1.0"},

	{"verisign", "balance", verisign + "balance-1.0"},
	{"verisign", "coa", urn + "coa-1.0"},
	{"verisign", "idnLang", verisign + "idnLang-1.0"},
	{"verisign", "lowbalance-poll", verisign + "lowbalance-poll-1.0"},
	{"verisign", "namestoreExt", "http://www.verisign-grs.com/epp/namestoreExt-1.1"},
	{"verisign", "premiumdomain", verisign + "premiumdomain-1.0"},
	{"verisign", "relDom", verisign + "relatedDomain-1.0"},
	{"verisign", "rgp-poll", verisign + "rgp-poll-1.0"},
	{"verisign", "sync", verisign + "sync-1.0"},
	{"verisign", "whoisInf", verisign + "whoisInf-1.0"},

	{"escrow", "rde", urn + "rde-1.0"},
	{"escrow", "rdeContact", urn + "rdeContact-1.0"},
	{"escrow", "rdeDnrdCommon", urn + "rdeDnrdCommon-1.0"},
	{"escrow", "rdeDomain", urn + "rdeDomain-1.0"},
	{"escrow", "rdeEppParams", urn + "rdeEppParams-1.0"},
	{"escrow", "rdeHeader", urn + "rdeHeader-1.0"},
	{"escrow", "rdeHost", urn + "rdeHost-1.0"},
	{"escrow", "rdeIDN", urn + "rdeIDN-1.0"},
	{"escrow", "rdeNNDN", urn + "rdeNNDN-1.0"},
	{"escrow", "rdePolicy", urn + "rdePolicy-1.0"},
	{"escrow", "rdeRegistrar", urn + "rdeRegistrar-1.0"},
}

// Of returns the name of the pack that holds a namespace, or "".
func Of(uri string) string {
	for i := range Namespaces {
		if Namespaces[i].URI == uri {
			return Namespaces[i].Pack
		}
	}
	return ""
}

// Flag returns the way to add a pack, for advice.
func Flag(name string) string { return "--with " + name + " (schema.Options.With)" }

// Prefixed returns the last namespace that has a usual prefix, or nil.
func Prefixed(prefix string) *Namespace {
	for i := len(Namespaces) - 1; i >= 0; i-- {
		if Namespaces[i].Prefix == prefix {
			return &Namespaces[i]
		}
	}
	return nil
}

// Names returns the names of the packs.
func Names() (names []string) {
	for i, ns := range Namespaces {
		if i == 0 || ns.Pack != Namespaces[i-1].Pack {
			names = append(names, ns.Pack)
		}
	}
	return names
}
