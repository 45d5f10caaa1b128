// Package rules has the draft's seven rules in its folders: tojson one way, and toxml the other.
//
// They may import lex and xsd.
package rules
