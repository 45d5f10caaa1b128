package eppclient_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/epp/domain"
	"github.com/epp2json/epp2json/epp/eppclient"
	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/rest"
)

func chkData(namespace string, names ...string) string {
	return response(1000, `<resData><d:chkData xmlns:d="`+namespace+`"><d:cd><d:name `+
		strings.Join(names, `</d:name></d:cd><d:cd><d:name `)+`</d:name></d:cd></d:chkData></resData>`)
}

func TestCheckInBatches(t *testing.T) {
	var names []string
	for i := range 11 {
		names = append(names, fmt.Sprintf("n%d.example", i))
	}
	for size, commands := range map[int]int{0: 3, 10: 2, 11: 1} {
		f := start(t, eppclient.Options{NamesPerCheck: size}, nil)
		must(f.Do(t.Context(), create(names[7])))
		answers := must(f.Check(t.Context(), names...))
		for i, name := range names {
			if answers[i].Name != name || answers[i].Avail != (i != 7) {
				t.Errorf("%s: got %+v", name, answers[i])
			}
		}
		must(f.Check(t.Context()))
		f.wantReceived("check", commands)
	}
}

func TestCheckMatchesAnswersByName(t *testing.T) {
	f := start(t, eppclient.Options{}, always(chkData(domain.Namespace, `avail="0">xn--bckerei-5wa.example`, `avail="1">b.example`)))
	answers, err := f.Check(t.Context(), "B.example.", "bäckerei.example", "b.example", "c.example", "b.example")
	wantText(t, err, `says nothing of "c.example"`)
	wantText(t, answers, "[{b.example true  } {xn--bckerei-5wa.example false  } {b.example true  }]")
}

func TestCheckGivesEachSpellingItsOwnAnswer(t *testing.T) {
	f := start(t, eppclient.Options{}, always(chkData(domain.Namespace, `avail="0">bäckerei.example`, `avail="1">xn--bckerei-5wa.example`)))
	wantText(t, must(f.Check(t.Context(), "bäckerei.example", "xn--bckerei-5wa.example")), "[{bäckerei.example false  } {xn--bckerei-5wa.example true  }]")
}

func TestCheckKeepsTheAnswersBeforeAFailure(t *testing.T) {
	f := start(t, eppclient.Options{NamesPerCheck: 1}, func(m *eppmsg.Message, run func() string) string {
		if strings.Contains(string(m.XML), "b.example") {
			return response(2306, "")
		}
		return run()
	})
	answers, err := f.Check(t.Context(), "a.example", "b.example", "c.example")
	wantText(t, err, "2306")
	wantText(t, answers, "[{a.example true  }]")
	f.wantReceived("check", 2)
}

func TestCheckInARegistrysOwnNamespace(t *testing.T) {
	const own = "urn:example:own-domain"
	f := start(t, eppclient.Options{Collections: []rest.Collection{{Name: "domains", Namespace: own}}}, always(chkData(own, `avail="1">a.example`)))
	wantText(t, must(f.Check(t.Context(), "a.example")), "[{a.example true  }]")
	wantText(t, f.wantReceived("check", 1)[0], `xmlns:domain="`+own)
}
