package rest_test

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"

	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/resttest"
)

// A handler in front of a registry, and a client that finds its routes.
func Example() {
	registry, err := resttest.New(resttest.Options{})
	if err != nil {
		log.Fatal(err)
	}
	handler, err := rest.New(registry, rest.Options{TLDs: []string{"example"}})
	if err != nil {
		log.Fatal(err)
	}
	server := httptest.NewServer(handler)
	defer server.Close()

	ctx := context.Background()
	client, err := rest.Discover(ctx, server.URL, rest.ClientOptions{
		Credentials: rest.Credentials{ClientID: "registrar-a", Password: "password-a"},
	})
	if err != nil {
		log.Fatal(err)
	}
	create := []byte(`{"epp": {"command": {"create": {"domain:create": {
		"domain:name": "bakery.example",
		"domain:authInfo": {"domain:pw": "open-sesame"}}}}}}`)
	for range 2 {
		response, err := client.Do(ctx, create)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(response.Status, response.Code, gjson.GetBytes(response.Message, "epp.response.result.msg"))
	}
	// Output:
	// 201 1000 Command completed successfully
	// 409 2302 Object exists
}

// A backend gets whole EPP commands, whatever the request looked like.
func ExampleBackendFunc() {
	backend := rest.BackendFunc(func(_ context.Context, creds rest.Credentials, command []byte) ([]byte, error) {
		if creds.ClientID != "registrar-a" || creds.Password != "password-a" {
			return nil, rest.ErrLoginRefused
		}
		fmt.Printf("%s\n", command)
		return []byte(`<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response>
			<result code="1300"><msg>No messages</msg></result>
			<trID><clTRID>ABC-1</clTRID><svTRID>XYZ-1</svTRID></trID></response></epp>`), nil
	})
	handler, err := rest.New(backend, rest.Options{})
	if err != nil {
		log.Fatal(err)
	}

	r, w := httptest.NewRequest("GET", "/rpp/v1/messages", nil), httptest.NewRecorder()
	r.SetBasicAuth("registrar-a", "password-a")
	r.Header.Set("RPP-Cltrid", "ABC-1")
	handler.ServeHTTP(w, r)
	fmt.Println(w.Code, w.Header().Get("RPP-Code"), w.Header().Get("RPP-Svtrid"))
	// Output:
	// <?xml version="1.0" encoding="UTF-8"?><epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><poll op="req"/><clTRID>ABC-1</clTRID></command></epp>
	// 200 01300 XYZ-1
}

// A process that asks to restore a deleted domain (RFC 3915).
func ExampleExtension() {
	restore := rest.Extension{
		Method: "POST", Collection: "domains", Path: "restores",
		Command: func(r *http.Request, _ []byte) ([]byte, error) {
			return sjson.SetBytes([]byte(`{"epp": {"command": {
				"update": {"domain:update": {"domain:chg": null}},
				"extension": {"rgp:update": {"rgp:restore": {"@op": "request"}}}}}}`),
				"epp.command.update.domain:update.domain:name", r.PathValue("id"))
		},
	}
	registry, err := resttest.New(resttest.Options{Extensions: []string{"urn:ietf:params:xml:ns:rgp-1.0"}})
	if err != nil {
		log.Fatal(err)
	}
	handler, err := rest.New(registry, rest.Options{Extensions: []rest.Extension{restore}})
	if err != nil {
		log.Fatal(err)
	}

	r, w := httptest.NewRequest("POST", "/rpp/v1/domains/gone.example/processes/restores", nil), httptest.NewRecorder()
	r.SetBasicAuth("registrar-a", "password-a")
	handler.ServeHTTP(w, r)
	fmt.Println(w.Code, gjson.Get(w.Body.String(), "errors.0.result"))
	// Output: 404 02303
}
