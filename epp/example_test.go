package epp_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/epp/domain"
	"github.com/epp2json/epp2json/epp/fee"
	"github.com/epp2json/epp2json/epp/secdns"
)

func ExampleNewCommand() {
	cmd := epp.NewCommand(
		&domain.Create{Name: "example.com", AuthInfo: domain.AuthInfo{PW: "2fooBAR"}},
		&secdns.Create{DSData: []secdns.DSData{{KeyTag: 12345, Alg: 13, DigestType: 2, Digest: "49FD46E6"}}},
	)
	json, err := cmd.JSON()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(json))
	// Output:
	// {"epp":{"@xmlns":"urn:ietf:params:xml:ns:epp-1.0","command":{"create":{"domain:create":{"@xmlns:domain":"urn:ietf:params:xml:ns:domain-1.0","domain:name":"example.com","domain:authInfo":{"domain:pw":"2fooBAR"}}},"extension":{"secDNS:create":{"@xmlns:secDNS":"urn:ietf:params:xml:ns:secDNS-1.1","secDNS:dsData":{"secDNS:keyTag":"12345","secDNS:alg":"13","secDNS:digestType":"2","secDNS:digest":"49FD46E6"}}}}}}
}

func ExampleGet() {
	reply, err := epp.Parse([]byte(`{"epp": {"response": {
		"result": {"@code": "1000", "msg": "Done"},
		"resData": {"domain:renData": {"domain:name": "example.com", "domain:exDate": "2031-04-03T22:00:00Z"}},
		"trID": {"svTRID": "S-1"}}}}`))
	if err != nil {
		log.Fatal(err)
	}
	renewed, err := epp.Get[domain.RenData](reply)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(renewed.Name, renewed.ExDate.Year())

	_, err = epp.Get[fee.RenData](reply)
	fmt.Println(errors.Is(err, epp.ErrAbsent))
	// Output:
	// example.com 2031
	// true
}

func ExampleMessage_Err() {
	reply := epp.NewResponse(2303, nil)
	reply.SvTRID = "S-1"
	if failure, ok := errors.AsType[*epp.Error](reply.Err()); ok {
		fmt.Println(failure)
	}
	// Output: epp: 2303 Object does not exist (svTRID S-1)
}
