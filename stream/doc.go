// Package stream converts many EPP messages, in constant memory: a capture, a
// log, a live connection, or the elements of a document of any size.
//
// A [Transcoder] converts all of an input and writes the results. A [Reader]
// only splits an input into messages. [ReadFrame] and [WriteFrame] are the
// framing of RFC 5734 alone, for a client or server that waits for each answer.
//
// # Inputs
//
// These are detected, each plain or compressed with gzip:
//
//   - XML documents one after another, each with its own byte-order mark,
//     declaration and encoding
//   - JSON objects one after another, as JSON Lines or indented
//   - RFC 5734 frames that hold either
//
// [Options.Log] finds messages in other text, and undoes the escapes and prefixes
// of loggers. [Options.Each] takes a large document apart. The result never
// depends on how the input's reads are cut.
//
// # Faults
//
// A fault in the input is an [*Error], with the number of the message and a
// position in the whole input. Like the errors of package convert it never
// shows a secret. A message over the size limit is refused as soon as the limit
// is reached, so an endless one cannot exhaust memory.
package stream
