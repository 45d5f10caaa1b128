//go:build native

package main

/*
#cgo pkg-config: pugixml simdjson
#cgo CXXFLAGS: -std=c++17 -O3 -DNDEBUG
#include "native.h"
*/
import "C"

import (
	"fmt"
	"time"
	"unsafe"

	"github.com/epp2json/epp2json/bench/internal/sample"
)

const (
	xmlToJSON = C.XML_TO_JSON
	jsonToXML = C.JSON_TO_XML
)

func pugixml(messages [][]byte) []*contender {
	return []*contender{native("pugixml", xmlToJSON, messages), native("pugixml, parsing alone", C.PARSE_XML, messages)}
}

func simdjson(messages [][]byte) []*contender {
	return []*contender{native("simdjson", jsonToXML, messages), native("simdjson, parsing alone", C.PARSE_JSON, messages)}
}

func native(name string, job C.job, messages [][]byte) *contender {
	pass := nativePass(job, messages)
	return &contender{name: name, round: func(length time.Duration) (float64, error) {
		if err := pass(); err != nil { // also warms up
			return 0, err
		}
		return rate(sample.Size(messages), length, func() { _ = pass() }), nil
	}}
}

// nativePass returns a function that takes all the messages in one call, so that the peer does not pay for cgo.
func nativePass(job C.job, messages [][]byte) func() error {
	var text []byte
	var ends []C.size_t
	for _, m := range messages {
		text = append(text, m...)
		ends = append(ends, C.size_t(len(text)))
	}
	text = append(text, make([]byte, C.PADDING)...)
	return func() error {
		if n := C.native_pass(job, (*C.char)(unsafe.Pointer(&text[0])), unsafe.SliceData(ends), C.int(len(ends))); n > 0 {
			return fmt.Errorf("it refused %d messages", n)
		}
		return nil
	}
}

// nativeOutput returns what the last message of a pass became.
func nativeOutput() string {
	var size C.size_t
	text := C.native_output(&size)
	return C.GoStringN(text, C.int(size))
}
