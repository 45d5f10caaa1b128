// Package lex holds no code. Its folders deal in bytes, tokens and faults:
//
//   - charset makes input UTF-8; xmlscan, xmlns and jsonscan split it into tokens.
//   - excerpt cuts an element out of a document.
//   - fault and result say what is wrong and where.
//   - secret knows what must not be shown.
//   - word and pool serve speed.
//
// They know no schema, and import nothing of this module from outside lex.
package lex
