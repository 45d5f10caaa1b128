// Package logs finds EPP messages in a log, and removes what the logger has added to them.
//
// A log is read in levels. The file is the outermost. Where a message stands in an escaped string, or in the records
// of a container runtime, that text is decoded and read as a log of its own, one level further in. So JSON inside
// JSON inside Docker's records needs no code of its own. Each level has the same three layers:
//
//   - Records (records.go, channel.go) say which line goes on with the text of an earlier one.
//   - Unescaping (evidence.go, unescape.go) undoes the wrapping that the start of a message proves.
//   - Messages (draft.go) gather their lines, each from its own writer, and are then tidied (tidy.go) of line
//     prefixes, suffixes, and the escapes that only the whole message proves.
//
// Plain lines and clean messages bypass all that (plain.go). A level takes its text in pieces whose ends depend on
// that text alone (pieces.go), so the result never depends on how reads are cut.
// Each byte keeps its offset in the file (text.go).
package logs
