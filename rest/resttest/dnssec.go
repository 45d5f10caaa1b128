package resttest

import (
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/result"
)

// dnssec is a domain's data of RFC 5910.
type dnssec struct {
	maxSigLife string
	records    []*element // all dsData, or all keyData
}

// changed returns d as a secDNS:create or secDNS:update leaves it.
func (d dnssec) changed(command *element) (dnssec, *reply) {
	add, rem := command.child("add"), command.child("rem")
	if command.name() == "create" {
		add = command
	}
	d.records = slices.Clone(d.records)
	if all := rem.child("all").token(); all == "true" || all == "1" {
		d.records = nil
	}
	for _, record := range recordsIn(rem) {
		i := d.index(record)
		if i < 0 {
			return d, refuse(result.ValuePolicy, "the domain has no such %s", record.name())
		}
		d.records = slices.Delete(d.records, i, i+1)
	}
	for _, record := range recordsIn(add) {
		switch {
		case d.index(record) >= 0:
			return d, refuse(result.ValuePolicy, "the domain already has this %s", record.name())
		case len(d.records) > 0 && d.records[0].name() != record.name():
			return d, refuse(result.ValuePolicy, "a domain cannot have both dsData and keyData")
		}
		d.records = append(d.records, copyOf(record))
	}
	for _, part := range []*element{add, command.child("chg")} {
		if life := part.child("maxSigLife"); life != nil {
			d.maxSigLife = life.token()
		}
	}
	return d, nil
}

func recordsIn(e *element) []*element { return slices.Concat(e.all("dsData"), e.all("keyData")) }

// index finds a record by the values of its first four fields, however they are spelt (RFC 5910, section 5.2.5).
func (d dnssec) index(record *element) int {
	return slices.IndexFunc(d.records, func(kept *element) bool {
		return kept.name() == record.name() && slices.EqualFunc(kept.Children[:4], record.Children[:4], func(a, b *element) bool {
			switch x, y := a.token(), b.token(); a.name() {
			case "digest":
				return strings.EqualFold(x, y)
			case "pubKey":
				return strings.ReplaceAll(x, " ", "") == strings.ReplaceAll(y, " ", "")
			default:
				return strings.TrimLeft(x, "+0") == strings.TrimLeft(y, "+0")
			}
		})
	})
}

func (d dnssec) infData() *element {
	if len(d.records) == 0 {
		return nil
	}
	return parent("infData", leaf("maxSigLife", d.maxSigLife)).add(d.records...).in(secDNSURI)
}
