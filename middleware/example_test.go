package middleware_test

import (
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"

	"github.com/epp2json/epp2json/middleware"
)

// xmlOnly stands for a server that knows nothing of JSON.
var xmlOnly = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "application/epp+xml")
	io.WriteString(w, `<epp><response><result code="1300"><msg>No messages</msg></result></response></epp>`)
})

func ExampleAddJSON() {
	handler := middleware.AddJSON(xmlOnly)

	req := httptest.NewRequest("GET", "/repp/v1/messages", nil)
	req.Header.Set("Accept", "application/json")
	reply := httptest.NewRecorder()
	handler.ServeHTTP(reply, req)
	fmt.Println(reply.Header().Get("Content-Type"))
	fmt.Println(reply.Body)
	// Output:
	// application/epp+json
	// {"epp":{"response":{"result":{"@code":"1300","msg":"No messages"}}}}
}

func ExampleNew() {
	negotiate, err := middleware.New(middleware.Options{
		Validate:   true,
		MediaTypes: []string{"application/rpp+json"},
	})
	if err != nil {
		log.Fatal(err)
	}
	handler := negotiate(xmlOnly)

	for _, poll := range []string{`{"@op":"req"}`, `{"@op":"peek"}`} {
		req := httptest.NewRequest("POST", "/", strings.NewReader(`{"epp":{"command":{"poll":`+poll+`}}}`))
		req.Header.Set("Content-Type", "application/rpp+json")
		reply := httptest.NewRecorder()
		handler.ServeHTTP(reply, req)
		fmt.Println(reply.Code, reply.Header().Get("Content-Type"))
	}
	// Output:
	// 200 application/rpp+json
	// 400 application/rpp+json
}

func ExampleNewTransport() {
	server := httptest.NewServer(xmlOnly)
	defer server.Close()

	transport, err := middleware.NewTransport(nil, middleware.TransportOptions{Format: middleware.JSON})
	if err != nil {
		log.Fatal(err)
	}
	client := &http.Client{Transport: transport}

	resp, err := client.Post(server.URL, "application/epp+json", strings.NewReader(`{"epp":{"command":{"poll":{"@op":"req"}}}}`))
	if err != nil {
		log.Fatal(err)
	}
	defer resp.Body.Close()
	body, err := io.ReadAll(resp.Body)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", body)
	// Output:
	// {"epp":{"response":{"result":{"@code":"1300","msg":"No messages"}}}}
}

func ExampleNewRDAP() {
	negotiate, err := middleware.NewRDAP(middleware.RDAPOptions{Conformance: []string{"rdap_level_0"}})
	if err != nil {
		log.Fatal(err)
	}
	handler := negotiate(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "application/rdap+json")
		io.WriteString(w, `{"ldhName":"a.example"}`)
	}))

	req := httptest.NewRequest("GET", "/domain/a.example", nil)
	req.Header.Set("Accept", "application/rdap+xml")
	reply := httptest.NewRecorder()
	handler.ServeHTTP(reply, req)
	fmt.Println(reply.Body)
	// Output:
	// <?xml version="1.0" encoding="UTF-8"?><response><ldhName>a.example</ldhName><rdapConformance>rdap_level_0</rdapConformance></response>
}
