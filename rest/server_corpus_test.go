package rest_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/rest"
)

func TestRealResponsesAreDelivered(t *testing.T) {
	corpus := testenv.Corpus(t)
	eachDialect(t, func(t *testing.T, d dialect) {
		f, delivered := newFixture(t, d, rest.Options{}), 0
		client := f.client(rest.ClientOptions{}, nil)
		for _, m := range corpus {
			code, err := strconv.Atoi(get(m.XML, "epp.response.result.@code"))
			if err != nil || code == 1500 || code >= 2500 {
				continue
			}
			f.answers(string(m.XML))
			for _, poll := range []string{command(`<poll op="req"/>`), `{"epp":{"command":{"poll":{"@op":"req"}}}}`} {
				r, err := client.Do(t.Context(), []byte(poll))
				if err != nil {
					t.Fatalf("%s: %v", m.Name, err)
				}
				equal(t, m.Name, r.Code, code)
				for _, path := range []string{"epp.response.trID.svTRID", "epp.response.resData"} {
					equal(t, m.Name, get(r.Message, path), get(m.XML, path))
				}
			}
			delivered++
		}
		if delivered < 50 {
			t.Errorf("only %d responses were tried", delivered)
		}
	})
}

// Of all real messages, only a valid create of a domain may pass the route for that.
func TestRealMessagesAsBodies(t *testing.T) {
	corpus := testenv.Corpus(t)
	eachDialect(t, func(t *testing.T, d dialect) {
		f, passed := newFixture(t, d, rest.Options{}), 0
		for _, m := range corpus {
			json, _ := convert.ToJSON(m.XML)
			for _, body := range [][]byte{m.XML, json} {
				r := f.do("POST /domains", string(body))
				if len(f.commands) == 0 {
					code, _ := strconv.Atoi(r.Header().Get(d.codeHeader))
					r.refuses(400, code)
				} else if passed++; !strings.Contains(f.commands[0], "create>") || !strings.Contains(f.commands[0], domainNS) {
					t.Errorf("%s passed", m.Name)
				}
			}
		}
		if passed < 10 {
			t.Errorf("only %d creates passed", passed)
		}
	})
}
