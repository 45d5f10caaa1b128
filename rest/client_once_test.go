package rest_test

import (
	"crypto/tls"
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/dropper"
	"github.com/epp2json/epp2json/rest"
)

const deleteCommand = `{"epp":{"command":{"delete":{"domain:delete":{"domain:name":"a.example"}}}}}`

func TestClientNeverSendsTwice(t *testing.T) {
	deleted := func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("RPP-Code", "01000") }
	dropper.Each(t, deleted, func(t *testing.T, s *dropper.Server) {
		client, err := rest.NewClient(s.URL+"/rpp/v1", rest.ClientOptions{HTTPClient: s.Client()})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := client.Do(t.Context(), []byte(deleteCommand)); err != nil {
			t.Fatal(err)
		}
		s.Drop.Store(true)
		if _, err := client.Do(t.Context(), []byte(deleteCommand)); !errors.Is(err, rest.ErrOutcomeUnknown) {
			t.Errorf("the error is %v", err)
		}
		s.WantRan(t, 2)
	})
}

func TestClientNeedsTLS13ForRPP05(t *testing.T) {
	s := httptest.NewUnstartedServer(nil)
	s.TLS = &tls.Config{MaxVersion: tls.VersionTLS12}
	s.StartTLS()
	defer s.Close()
	// The certificate is not trusted, and a client learns that only once a version is agreed.
	for draft, want := range map[rest.Draft]string{rest.RPP05: "protocol version", rest.REPP: "certificate"} {
		client, err := rest.NewClient(s.URL+"/rpp/v1", rest.ClientOptions{Draft: draft})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := client.Do(t.Context(), []byte(deleteCommand)); !errors.Is(err, rest.ErrUnreachable) || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: the error is %v, want one about the %s", draft, err, want)
		}
	}
}
