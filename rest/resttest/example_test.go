package resttest_test

import (
	"context"
	"fmt"
	"log"
	"net/http/httptest"

	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/resttest"
)

// A whole RPP server for testing a registrar's code.
func Example() {
	registry, err := resttest.New(resttest.Options{})
	if err != nil {
		log.Fatal(err)
	}
	handler, err := rest.New(registry, rest.Options{})
	if err != nil {
		log.Fatal(err)
	}
	server := httptest.NewServer(handler)
	defer server.Close()

	client, err := rest.NewClient(server.URL+"/rpp/v1", rest.ClientOptions{
		Credentials: rest.Credentials{ClientID: "registrar-a", Password: "password-a"},
	})
	if err != nil {
		log.Fatal(err)
	}
	create := []byte(`{"epp": {"command": {"create": {"domain:create": {
		"domain:name": "first.example", "domain:authInfo": {"domain:pw": "open-sesame"}}}}}}`)
	for range 2 {
		response, err := client.Do(context.Background(), create)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(response.Status, response.Code)
	}
	// Output:
	// 201 1000
	// 409 2302
}
