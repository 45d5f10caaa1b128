package epp_test

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/epp/changepoll"
	"github.com/epp2json/epp2json/epp/contact"
	"github.com/epp2json/epp2json/epp/domain"
	"github.com/epp2json/epp2json/epp/fee"
	"github.com/epp2json/epp2json/epp/host"
	"github.com/epp2json/epp2json/epp/launch"
	"github.com/epp2json/epp2json/epp/rgp"
	"github.com/epp2json/epp2json/epp/secdns"
	"github.com/epp2json/epp2json/internal/testkit/roundtrip"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/internal/testkit/xmllint"
	"github.com/epp2json/epp2json/schema"
)

var allTypes = []epp.Element{
	epp.Hello{}, epp.Login{}, epp.Logout{}, epp.Poll{},
	domain.Check{}, domain.Create{}, domain.Delete{}, domain.Info{}, domain.Renew{}, domain.Transfer{}, domain.Update{},
	domain.ChkData{}, domain.CreData{}, domain.InfData{}, domain.PanData{}, domain.RenData{}, domain.TrnData{},
	host.Check{}, host.Create{}, host.Delete{}, host.Info{}, host.Update{},
	host.ChkData{}, host.CreData{}, host.InfData{}, host.PanData{},
	contact.Check{}, contact.Create{}, contact.Delete{}, contact.Info{}, contact.Transfer{}, contact.Update{},
	contact.ChkData{}, contact.CreData{}, contact.InfData{}, contact.PanData{}, contact.TrnData{},
	secdns.Create{}, secdns.Update{}, secdns.InfData{}, rgp.Update{}, rgp.InfData{}, rgp.UpData{},
	fee.Check{}, fee.Create{}, fee.Renew{}, fee.Transfer{}, fee.Update{},
	fee.ChkData{}, fee.CreData{}, fee.RenData{}, fee.TrnData{}, fee.UpdData{}, fee.DelData{},
	launch.Check{}, launch.Info{}, launch.Create{}, launch.Update{}, launch.Delete{},
	launch.ChkData{}, launch.CreData{}, launch.InfData{}, changepoll.ChangeData{},
}

// typed returns the value of an element that has a type, and any other as it is.
func typed(raw epp.Element) (epp.Element, error) {
	name := raw.EPPName()
	for _, zero := range allTypes {
		if known := zero.EPPName(); known.Space == name.Space && known.Local == name.Local {
			v := reflect.New(reflect.TypeOf(zero)).Interface().(epp.Element)
			return v, raw.(epp.Raw).Decode(v)
		}
	}
	return raw, nil
}

// parseTyped returns a message that holds values, and how many.
func parseTyped(data []byte) (m *epp.Message, values int, err error) {
	if m, err = epp.Parse(data); m == nil {
		return nil, 0, err
	}
	for _, list := range [][]epp.Element{m.Objects, m.Extensions} {
		for i, raw := range list {
			v, fault := typed(raw)
			if list[i], err = v, errors.Join(err, fault); v != raw {
				values++
			}
		}
	}
	return m, values, err
}

func acceptedByXmllint(t *testing.T, documents [][]byte) {
	t.Run("xmllint", func(t *testing.T) {
		for i, verdict := range xmllint.Validate(t, testenv.Shared(t, "xsd", "ietf.xsd"), documents) {
			if !verdict.Valid {
				t.Errorf("%s\n%s", verdict.Complaints, documents[i])
			}
		}
	})
}

func roundTripMessages(t *testing.T, messages [][]byte, atLeast int) {
	var written [][]byte
	total := 0
	for _, before := range messages {
		m, values, err := parseTyped(before)
		var after []byte
		if err == nil {
			after, err = m.XML()
		}
		if err != nil {
			t.Errorf("%v\n%s", err, before)
			continue
		}
		roundtrip.Same(t, schema.EPP(), before, after)
		written, total = append(written, after), total+values
	}
	if t.Logf("%d messages with %d values", len(written), total); total < atLeast {
		t.Errorf("want %d values or more", atLeast)
	}
	acceptedByXmllint(t, written)
}

func validOf(messages []testenv.Message) (valid [][]byte) {
	for _, m := range messages {
		if schema.EPP().Validate(m.XML) == nil && epp.Raw(m.XML).EPPName().Local == "epp" {
			valid = append(valid, m.XML)
		}
	}
	return valid
}

func TestRoundTripOfMessages(t *testing.T) {
	t.Run("testdata", func(t *testing.T) { roundTripMessages(t, validOf(testenv.Testdata(t)), 20) })
	t.Run("corpus", func(t *testing.T) { roundTripMessages(t, validOf(testenv.Corpus(t)), 100) })
	t.Run("generated", func(t *testing.T) {
		roundTripMessages(t, roundtrip.Generate(schema.EPP(), []string{epp.Namespace}, 1500), 300)
	})
}

func TestRoundTripOfEachType(t *testing.T) {
	var uris []string
	for _, zero := range allTypes[4:] {
		uris = append(uris, zero.EPPName().Space)
	}
	var written [][]byte
	seen := map[reflect.Type]bool{}
	for _, before := range roundtrip.Generate(schema.EPP(), slices.Compact(uris), 60) {
		v, err := typed(epp.Raw(before))
		var after epp.Raw
		if err == nil {
			after, err = epp.Encode(v)
		}
		if _, untyped := v.(epp.Raw); err != nil || untyped {
			t.Errorf("%T: %v\n%s", v, err, before)
			continue
		}
		roundtrip.Same(t, schema.EPP(), before, []byte(after))
		written, seen[reflect.TypeOf(v)] = append(written, []byte(after)), true
	}
	if t.Logf("%d elements", len(written)); len(seen) != len(allTypes[4:]) {
		t.Errorf("saw %d types of %d", len(seen), len(allTypes[4:]))
	}
	acceptedByXmllint(t, written)
}

func TestInvalidRepliesOfTheCorpusDecode(t *testing.T) {
	invalid, total := 0, 0
	for _, message := range testenv.Corpus(t) {
		m, values, err := parseTyped(message.XML)
		if m == nil && epp.Raw(message.XML).EPPName().Local == "epp" {
			t.Errorf("%s: %v", message.Name, err)
		}
		if m == nil || m.Code() == 0 || schema.EPP().Validate(message.XML) == nil {
			continue
		}
		if invalid, total = invalid+1, total+values; err != nil {
			t.Errorf("%s: %v", message.Name, err)
		}
	}
	if t.Logf("%d invalid replies with %d values", invalid, total); total < 15 {
		t.Error("want 15 values or more")
	}
}
