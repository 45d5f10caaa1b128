package schema_test

import (
	"errors"
	"fmt"
	"log"
	"testing/fstest"

	"github.com/epp2json/epp2json/schema"
)

func ExampleSet_Validate() {
	err := schema.EPP().Validate([]byte(`<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <renew>
      <domain:renew xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>example.com</domain:name>
        <domain:period unit="y">0</domain:period>
      </domain:renew>
    </renew>
  </command>
</epp>`))

	var faults schema.Errors
	if errors.As(err, &faults) {
		for _, f := range faults {
			fmt.Println(f.Code, f.Path)
			fmt.Println(f)
		}
	}
	// Output:
	// 2003 $.epp.command.renew['domain:renew']
	// 4:7: <domain:renew> lacks a child before <domain:period>; expected <domain:curExpDate>
	// 2004 $.epp.command.renew['domain:renew']['domain:period']
	// 6:9: the value of <domain:period> is out of range; expected a value from 1 to 99
}

func ExampleSet_Validate_json() {
	err := schema.EPP().Validate([]byte(`{"epp": {"command": {"poll": {"@op": "next"}}}}`))

	var first *schema.Error
	if errors.As(err, &first) {
		fmt.Println(first.Code, first.Column, first.Path)
	}
	// Output: 2005 31 $.epp.command.poll['@op']
}

const withExtension = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><logout/><extension>
	<tag:tag xmlns:tag="urn:example:tag-1.0">night-batch</tag:tag>
</extension></command></epp>`

func ExampleSet_ValidateLax() {
	var first *schema.Error
	if errors.As(schema.EPP().Validate([]byte(withExtension)), &first) {
		fmt.Println("strict:", first.Code)
	}
	fmt.Println("lax:", schema.EPP().ValidateLax([]byte(withExtension)))
	// Output:
	// strict: 2103
	// lax: <nil>
}

func ExampleLoadFS() {
	// An embed.FS works the same way. The import needs no file: eppcom is built in.
	files := fstest.MapFS{"xsd/tag-1.0.xsd": {Data: []byte(`
		<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:example:tag-1.0"
		        xmlns:eppcom="urn:ietf:params:xml:ns:eppcom-1.0">
		  <import namespace="urn:ietf:params:xml:ns:eppcom-1.0"/>
		  <element name="tag" type="eppcom:labelType"/>
		</schema>`)}}

	set, err := schema.LoadFS(files, "xsd")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(set.Validate([]byte(withExtension)))
	// Output: <nil>
}
