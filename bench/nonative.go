//go:build !native

package main

func pugixml([][]byte) []*contender  { return nil }
func simdjson([][]byte) []*contender { return nil }
