package schema_test

// xsdOf wraps declarations in a schema for the namespace urn:t, with the prefix t.
func xsdOf(body string) string {
	return `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t" elementFormDefault="qualified">` + "\n" + body + "\n</schema>"
}
