// Package xsd holds no code. Its folders are an XML Schema 1.0 engine:
//
//   - load reads XSD files into the declarations of decl, which grammar compiles.
//   - datatype checks values, validate checks documents, and order sorts children.
//   - follow walks a grammar alongside a conversion, and vouches for an ordinary valid message.
//   - jsonschema, gotypes and example make a JSON Schema, Go packages and sample messages from a grammar.
//   - pack names the namespaces that --with adds.
//
// They may import lex, and never the rules.
package xsd
