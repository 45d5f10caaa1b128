package eppconn_test

import (
	"context"
	"fmt"
	"log"
	"log/slog"
	"net/http/httptest"

	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/eppconn"
	"github.com/epp2json/epp2json/rest/resttest"
)

// A REST handler in front of a registry that speaks EPP over TCP.
func Example() {
	registry, err := resttest.New(resttest.Options{})
	if err != nil {
		log.Fatal(err)
	}
	server, err := registry.Listen(resttest.ServerOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer server.Close()

	// For a real registry, leave Plaintext out, and set TLS if it wants a client certificate.
	pool, err := eppconn.New(eppconn.Options{Addr: server.Addr(), Plaintext: true, Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		log.Fatal(err)
	}
	defer pool.Shutdown(context.Background())
	handler, err := rest.New(pool, rest.Options{})
	if err != nil {
		log.Fatal(err)
	}

	request := httptest.NewRequest("HEAD", "/repp/v1/domains/free.example", nil)
	request.SetBasicAuth("registrar-a", "password-a")
	reply := httptest.NewRecorder()
	handler.ServeHTTP(reply, request)
	fmt.Println(reply.Result().Header.Get("REPP-Eppcode"), reply.Result().Header.Get("REPP-Check-Avail"))
	// Output: 1000 1
}
