// Package web holds no code. Its folders are the HTTP that the middleware and package rest share:
// negotiate chooses formats and reads bodies, once keeps a request from being sent twice, and rdap rewrites RDAP replies.
//
// They may import lex and package schema, whose errors they return.
package web
