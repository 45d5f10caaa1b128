// Package rules holds no code. Its folders are the draft's seven rules: tojson one way, and toxml the other.
//
// They may import lex and xsd.
package rules
