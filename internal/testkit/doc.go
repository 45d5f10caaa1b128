// Package testkit holds no code. Its folders serve tests alone:
//
//   - testenv finds messages and outside tools, and xmllint runs the reference validator.
//   - msggen makes messages from a grammar, and roundtrip takes them through Go types.
//   - dropper is a server that tempts net/http to send a request again.
//   - differential compares the product with independent implementations.
//
// They may import any package, and only tests may import them. The test here holds the direction of all imports.
package testkit
