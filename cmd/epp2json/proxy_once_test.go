package main

import (
	"encoding/pem"
	"net/http"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/dropper"
)

func TestProxyNeverSendsTwice(t *testing.T) {
	dropper.Each(t, func(http.ResponseWriter, *http.Request) {}, func(t *testing.T, s *dropper.Server) {
		ca := fileWith(t, string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: s.Certificate().Raw})))
		renewals := startProxy(t, "--upstream", s.URL, "--upstream-ca", ca) + "/domains/a.example/renewals"
		key := []string{"Idempotency-Key", "1"}
		checkProxied(t, "POST", renewals, nil, key, "200 OK")
		s.Drop.Store(true)
		checkProxied(t, "POST", renewals, nil, key, "502 Bad", "may have taken effect")
		s.WantRan(t, 2)

		// Nor does a replay that cannot connect hide that the request was sent.
		checkProxied(t, "POST", renewals, nil, key, "200 OK")
		s.Listener.Close()
		s.Drop.Store(true)
		checkProxied(t, "POST", renewals, nil, key, "502 Bad", "may have taken effect")
		checkProxied(t, "POST", renewals, nil, key, "502 Bad", "cannot be reached")
		s.WantRan(t, 4)
	})
}
