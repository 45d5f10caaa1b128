// This is a user's program. It takes each document of its input through the generated type and writes it again.
package main

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"os"
	"reflect"

	"github.com/epp2json/epp2json/epp"
)

func main() {
	input, err := io.ReadAll(os.Stdin)
	if err != nil {
		log.Fatal(err)
	}
	for document := range bytes.SplitSeq(input, []byte{0}) {
		out, err := retype(types[os.Args[1]], epp.Raw(document))
		if err != nil {
			out = epp.Raw("failed: " + err.Error())
		}
		fmt.Print(out, "\x00")
	}
}

func retype(known []epp.Element, raw epp.Raw) (epp.Raw, error) {
	name := raw.EPPName()
	if name.Local == "epp" {
		return retypeMessage(known, raw)
	}
	v, err := typed(known, raw)
	if err != nil {
		return "", err
	} else if v == raw {
		return "", fmt.Errorf("%s has no type", name)
	}
	return epp.Encode(v)
}

func retypeMessage(known []epp.Element, raw epp.Raw) (epp.Raw, error) {
	m, err := epp.Parse([]byte(raw))
	if err != nil {
		return "", err
	}
	for _, list := range [][]epp.Element{m.Objects, m.Extensions} {
		for i := range list {
			if list[i], err = typed(known, list[i].(epp.Raw)); err != nil {
				return "", err
			}
		}
	}
	xml, err := m.XML()
	return epp.Raw(xml), err
}

func typed(known []epp.Element, raw epp.Raw) (epp.Element, error) {
	name := raw.EPPName()
	for _, zero := range known {
		if n := zero.EPPName(); n.Space == name.Space && n.Local == name.Local {
			v := reflect.New(reflect.TypeOf(zero)).Interface().(epp.Element)
			return v, raw.Decode(v)
		}
	}
	return raw, nil
}
