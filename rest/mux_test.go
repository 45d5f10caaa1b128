package rest_test

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/epp"
	eppdomain "github.com/epp2json/epp2json/epp/domain"
	"github.com/epp2json/epp2json/epp/secdns"
	"github.com/epp2json/epp2json/rest"
)

// deletingMux deletes domains, and says by each name what its function returns.
func deletingMux(deleted *[]string) *rest.Mux {
	mux := rest.NewMux(epp.Greeting{SvID: "Test", ExtURI: []string{"urn:offered"}}, func(_ context.Context, c rest.Credentials) error {
		if c.Password != "right" {
			return rest.ErrLoginRefused
		}
		return nil
	})
	rest.Handle(mux, func(_ context.Context, _ rest.Credentials, _ *epp.Message, d *eppdomain.Delete) (*epp.Message, error) {
		switch d.Name {
		case "unknown":
			return nil, &epp.Error{Code: 2303}
		case "broken":
			return nil, io.ErrClosedPipe
		case "silent":
			return nil, nil
		case "invalid":
			return epp.NewResponse(1000, &eppdomain.InfData{}), nil
		}
		*deleted = append(*deleted, d.Name)
		return epp.NewResponse(1001, nil), nil
	})
	rest.Handle(mux, func(context.Context, rest.Credentials, *epp.Message, *epp.Poll) (*epp.Message, error) {
		return epp.NewResponse(1300, nil), nil
	})
	return mux
}

func muxCommand(content string) []byte {
	return []byte(`<epp xmlns="` + epp.Namespace + `" xmlns:d="` + eppdomain.Namespace + `"><command>` + content + `<clTRID>T-1</clTRID></command></epp>`)
}

func muxDelete(name string) string {
	return "<delete><d:delete><d:name>" + name + "</d:name></d:delete></delete>"
}

func TestMuxAnswers(t *testing.T) {
	var deleted []string
	mux, creds := deletingMux(&deleted), rest.Credentials{ClientID: "abc", Password: "right"}
	for content, want := range map[string]int{
		muxDelete("a"): 1001, muxDelete("unknown"): 2303, `<poll op="req"/>`: 1300,
		muxDelete("a") + `<extension><x xmlns="urn:offered"/></extension>`:                   1001,
		muxDelete("b") + `<extension><create xmlns="` + secdns.Namespace + `"/></extension>`: 2103,

		"<info><d:delete><d:name>b</d:name></d:delete></info>": 2001,
		"<info><d:info><d:name>b</d:name></d:info></info>":     2101,
		`<delete><delete xmlns="urn:other"/></delete>`:         2307,
		"<delete><d:delete/></delete>":                         2003,
		"<delete/>":                                            2001,
		"<logout/>":                                            2101,
	} {
		xml, err := mux.Do(t.Context(), creds, muxCommand(content))
		if m, _ := epp.Parse(xml); err != nil || m.Code() != want || m.ClTRID != "T-1" {
			t.Errorf("%s: got %s, %v; want %d", content, xml, err, want)
		}
	}
	if !slices.Equal(deleted, []string{"a", "a"}) {
		t.Errorf("deleted %v", deleted)
	}
	for _, command := range []string{"<epp", strings.Replace(string(muxCommand("")), "T-1", "T", 1)} {
		if xml, err := mux.Do(t.Context(), creds, []byte(command)); err != nil || !strings.Contains(string(xml), `code="2001"`) {
			t.Errorf("%s: got %s, %v", command, xml, err)
		}
	}
	for name, want := range map[string]string{"broken": io.ErrClosedPipe.Error(), "silent": "no response", "invalid": "domain:name"} {
		if xml, err := mux.Do(t.Context(), creds, muxCommand(muxDelete(name))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %s, %v", name, xml, err)
		}
	}
}

func TestMuxNeedsALoginForAllButHello(t *testing.T) {
	var deleted []string
	mux := deletingMux(&deleted)
	for _, creds := range []rest.Credentials{{Password: "right"}, {ClientID: "abc", Password: "wrong"}} {
		if _, err := mux.Do(t.Context(), creds, muxCommand(muxDelete("a"))); !errors.Is(err, rest.ErrLoginRefused) || deleted != nil {
			t.Errorf("%v: got %v, and deleted %v", creds, err, deleted)
		}
	}
	xml, err := mux.Do(t.Context(), rest.Credentials{}, []byte("<epp><hello/></epp>"))
	if m, _ := epp.Parse(xml); err != nil || !slices.Equal(m.Greeting.ObjURI, []string{eppdomain.Namespace}) {
		t.Errorf("got %s, %v", xml, err)
	}
}
