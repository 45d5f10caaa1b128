//go:build libxml2

package main

/*
#cgo pkg-config: libxml-2.0
#include <stdlib.h>
#include <libxml/parser.h>
#include <libxml/xmlschemas.h>

static void ignore(void *context, void *error) {}

static xmlSchemaValidCtxtPtr load(const char *path) {
	xmlSchemaPtr schema = xmlSchemaParse(xmlSchemaNewParserCtxt(path));
	if (schema == NULL) return NULL;
	xmlSchemaValidCtxtPtr validator = xmlSchemaNewValidCtxt(schema);
	xmlSchemaSetValidStructuredErrors(validator, (xmlStructuredErrorFunc)ignore, NULL);
	return validator;
}

static int validate(xmlSchemaValidCtxtPtr validator, const char *message, int size) {
	xmlDocPtr document = xmlReadMemory(message, size, NULL, NULL, XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
	if (document == NULL) return -1;
	int verdict = xmlSchemaValidateDoc(validator, document);
	xmlFreeDoc(document);
	return verdict;
}
*/
import "C"

import (
	"errors"
	"unsafe"
)

var errInvalid = errors.New("invalid")

// libxml2Validator compiles the schema once, and returns a function that parses and validates in memory.
func libxml2Validator(xsd string) (func([]byte) error, error) {
	if xsd == "" {
		return nil, errors.New("name the schemas with -xsd")
	}
	path := C.CString(xsd)
	defer C.free(unsafe.Pointer(path))
	validator := C.load(path)
	if validator == nil {
		return nil, errors.New("it cannot load " + xsd)
	}
	return func(message []byte) error {
		if C.validate(validator, (*C.char)(unsafe.Pointer(unsafe.SliceData(message))), C.int(len(message))) != 0 {
			return errInvalid
		}
		return nil
	}, nil
}
