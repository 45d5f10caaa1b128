//go:build !libxml2

package main

import "errors"

func libxml2Validator(string) (func([]byte) error, error) {
	return nil, errors.New("build with -tags libxml2, and name the schemas with -xsd")
}
