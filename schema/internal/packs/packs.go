// Package packs declares the namespaces that --with adds to the built-in ones, a file for each pack.
// Package pack has their names.
package packs

import (
	"fmt"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/pack"
	"github.com/epp2json/epp2json/schema/internal/ietf"
	"github.com/epp2json/epp2json/schema/internal/notation"
)

// Sources returns the namespaces of the named packs, in an order that does not depend on that of the names.
func Sources(names []string) ([]decl.Source, error) {
	for _, name := range names {
		if all := pack.Names(); !slices.Contains(all, name) {
			return nil, fmt.Errorf("there is no pack %q; the packs are %s", name, strings.Join(all, ", "))
		}
	}
	// The keys are the last segments of the URIs.
	declarations := map[string]func(*notation.Schema){
		"fee-0.5": fee05, "fee-0.6": fee06, "fee-0.11": fee011, "fee-0.12": fee012, "fee-0.23": fee023,

		"idn-1.0": idn,

		"balance-1.0": balance, "coa-1.0": coa, "idnLang-1.0": idnLang, "lowbalance-poll-1.0": lowBalancePoll,
		"namestoreExt-1.1": namestore, "premiumdomain-1.0": premiumDomain, "relatedDomain-1.0": relatedDomain,
		"rgp-poll-1.0": rgpPoll, "sync-1.0": consolidate, "whoisInf-1.0": whoisInfo,

		"rde-1.0": rde, "rdeContact-1.0": rdeContact, "rdeDomain-1.0": rdeDomain, "rdeEppParams-1.0": rdeEppParams,
		"rdeHeader-1.0": rdeHeader, "rdeHost-1.0": rdeHost, "rdeIDN-1.0": rdeIDN, "rdeNNDN-1.0": rdeNNDN,
		"rdePolicy-1.0": rdePolicy, "rdeRegistrar-1.0": rdeRegistrar, "rdeDnrdCommon-1.0": rdeCommon,
	}
	var sources []decl.Source
	for _, ns := range pack.Namespaces {
		if slices.Contains(names, ns.Pack) {
			segment := ns.URI[strings.LastIndexAny(ns.URI, ":/")+1:]
			sources = append(sources, notation.Source(ns.Prefix, ns.URI, declarations[segment], uriOf))
		}
	}
	return sources, nil
}

func uriOf(prefix string) string {
	if ns := pack.Prefixed(prefix); ns != nil {
		return ns.URI
	}
	return ietf.URI(prefix)
}
