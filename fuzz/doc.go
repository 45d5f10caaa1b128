// Package fuzz holds the fuzz targets that cross packages; the others stand beside their code. Their seeds, and each
// input that once failed, run in go test.
//
// To fuzz one of them:
//
//	go test ./fuzz -run '^$' -fuzz '^FuzzXML$' -fuzztime 5m -fuzzminimizetime 20x
package fuzz
