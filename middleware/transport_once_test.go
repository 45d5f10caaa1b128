package middleware_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/dropper"
	"github.com/epp2json/epp2json/middleware"
)

func TestTransportNeverSendsTwice(t *testing.T) {
	for _, body := range []string{"", `{"epp":{"hello":null}}`} {
		dropper.Each(t, func(http.ResponseWriter, *http.Request) {}, func(t *testing.T, s *dropper.Server) {
			transport, err := middleware.NewTransport(s.Client().Transport, middleware.TransportOptions{Format: middleware.JSON})
			if err != nil {
				t.Fatal(err)
			}
			for _, drop := range []bool{false, true} {
				s.Drop.Store(drop)
				r, _ := http.NewRequest("POST", s.URL, strings.NewReader(body))
				r.Header.Set("Idempotency-Key", "1")
				if resp, err := transport.RoundTrip(r); (err != nil) != drop {
					t.Errorf("dropped: %v, and the error is %v", drop, err)
				} else if err == nil {
					resp.Body.Close()
				}
			}
			s.WantRan(t, 2)
		})
	}
}
