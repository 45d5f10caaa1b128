package eppclient_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/epp/domain"
	"github.com/epp2json/epp2json/epp/eppclient"
	"github.com/epp2json/epp2json/rest/resttest"
)

func Example() {
	sandbox, err := resttest.New(resttest.Options{})
	if err != nil {
		log.Fatal(err)
	}
	server, err := sandbox.Listen(resttest.ServerOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer server.Close()

	client, err := eppclient.New(eppclient.Options{Addr: server.Addr(), Plaintext: true, ClientID: "registrar-a", Password: "password-a"})
	if err != nil {
		log.Fatal(err)
	}
	defer client.Close()

	create := epp.NewCommand(&domain.Create{Name: "hello.example", AuthInfo: domain.AuthInfo{PW: "open-sesame"}})
	for range 2 {
		reply, err := client.Do(context.Background(), create)
		if refusal, ok := errors.AsType[*epp.Error](err); ok {
			fmt.Println("refused with", refusal.Code, refusal.Reasons)
		} else if err != nil {
			log.Fatal(err)
		} else {
			fmt.Println("done with", reply.Code())
		}
	}
	// Output:
	// done with 1000
	// refused with 2302 [hello.example is already registered]
}
