package convert_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/epp2json/epp2json/convert"
)

func ExampleToJSON() {
	out, err := convert.ToJSON([]byte(`<result code="1000"><msg>Command completed successfully</msg></result>`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", out)
	// Output: {"result":{"@code":"1000","msg":"Command completed successfully"}}
}

// The keys may come in any order, and known prefixes need no declaration.
func ExampleConverter_WriteXML() {
	c, err := convert.New(convert.Options{Pretty: true, Validate: true})
	if err != nil {
		log.Fatal(err)
	}
	in := strings.NewReader(`{"epp": {"command": {
		"clTRID": "TX-1",
		"check": {"domain:check": {"domain:name": ["a.example", "b.example"]}}
	}}}`)
	if err := c.WriteXML(os.Stdout, in); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <?xml version="1.0" encoding="UTF-8"?>
	// <epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
	//   <command>
	//     <check>
	//       <domain:check xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
	//         <domain:name>a.example</domain:name>
	//         <domain:name>b.example</domain:name>
	//       </domain:check>
	//     </check>
	//     <clTRID>TX-1</clTRID>
	//   </command>
	// </epp>
}

// With Stable, one name is an array too, under the usual prefix. Reusing the buffer avoids all allocation.
func ExampleConverter_AppendJSON() {
	c, err := convert.New(convert.Options{Stable: true})
	if err != nil {
		log.Fatal(err)
	}
	var buf []byte
	for _, message := range []string{
		`<check xmlns="urn:ietf:params:xml:ns:host-1.0"><name>a.example</name></check>`,
		`<h:check xmlns:h="urn:ietf:params:xml:ns:host-1.0"><h:name>a.example</h:name><h:name>b.example</h:name></h:check>`,
	} {
		if buf, err = c.AppendJSON(buf[:0], []byte(message)); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s\n", buf)
	}
	// Output:
	// {"host:check":{"@xmlns:host":"urn:ietf:params:xml:ns:host-1.0","host:name":["a.example"]}}
	// {"host:check":{"@xmlns:host":"urn:ietf:params:xml:ns:host-1.0","host:name":["a.example","b.example"]}}
}

func ExampleError() {
	_, err := convert.ToJSON([]byte("<epp>\n  <hello>\n</epp>"))
	if fault, ok := errors.AsType[*convert.Error](err); ok {
		fmt.Println(fault.Code, fault.Path)
		fmt.Println(fault)
	}
	// Output:
	// 2001 $.epp.hello
	// 3:1: end tag </epp> does not match the open element <hello>
}
