package logs

import "bytes"

// criKey is the key of the text in a record of Kubernetes. No field has that name.
const criKey = " "

// criHeader reads the likes of "2026-01-02T10:00:01.1Z stdout P ", and returns its length or 0.
func criHeader(line []byte) (n int, stream []byte, partial bool) {
	if byteAt(line, len("2026-01-02")) != 'T' || !isDigit(line[0]) {
		return 0, nil, false
	}
	n = bytes.IndexByte(line[:min(len(line), len("2026-01-02T10:00:01.123456789+01:00 "))], ' ') + 1
	rest := line[n:]
	if tag := byteAt(rest, 7); n == 0 || !starts(rest, "stdout ") && !starts(rest, "stderr ") || tag != 'P' && tag != 'F' || byteAt(rest, 8) > ' ' {
		return 0, nil, false
	}
	if n += len("stdout P"); byteAt(line, n) == ' ' {
		n++
	}
	return n, rest[:len("stdout")], rest[7] == 'P'
}

// A field is a name and its value, in JSON at any depth or in logfmt.
type field struct {
	name, value []byte // without their quotes
	at          int    // of the value
	quoted      bool
}

// fields yields the fields of a line.
func fields(line []byte, yield func(field)) {
	var name []byte
	for i := 0; i < len(line); {
		f := field{name: name, at: i, quoted: line[i] == '"'}
		if f.quoted {
			n := stringLength(line[i:])
			if n < 0 {
				n = len(line) - i + 1
			}
			f.at, f.value, i = i+1, line[i+1:i+n-1], min(i+n, len(line))
		} else {
			for i < len(line) && line[i] > ' ' && line[i] != '"' && line[i] != '=' && line[i] != ',' && line[i] != '{' && line[i] != '}' {
				i++
			}
			f.value = line[f.at:i]
		}
		if name != nil {
			yield(f)
		}
		switch rest := trimLeft(line[i:]); {
		case f.quoted && starts(rest, ":"):
			name, i = f.value, len(line)-len(trimLeft(rest[1:]))
		case !f.quoted && starts(line[i:], "="):
			name, i = f.value, i+1
		case f.quoted || len(f.value) > 0:
			name = nil
		default:
			name, i = nil, i+1
		}
	}
}

// namesWriter reports whether a field tells the lines of one message from those that are logged beside them.
func namesWriter(name []byte) bool {
	var letters [24]byte
	n := 0
	for _, c := range name {
		if isAlphanumeric(c) && n < len(letters) {
			letters[n], n = c|0x20, n+1
		}
	}
	switch string(letters[:n]) {
	case "pid", "tid", "process", "processid", "processpid", "processname", "procid", "thread", "threadid", "threadname",
		"processthreadname", "goroutine", "worker", "workerid", "session", "sessionid", "conn", "connid", "connection",
		"connectionid", "requestid", "reqid", "trace", "traceid", "stream", "host", "hostname", "pod", "podname",
		"containerid", "containername", "instanceid", "logger", "loggername", "channel", "level", "levelname", "severity",
		"priority", "syslogidentifier":
		return true
	}
	return false
}

// A record is what a line's fields say about one of them, which holds text.
type record struct {
	text    field
	found   bool
	writer  uint64 // a hash of the fields that name the writer
	partial bool   // the text goes on in the next record, without a line break
}

// readRecord looks for the field named key.
func readRecord(line, key []byte) (r record) {
	var tagged, streamed, last bool
	fields(line, func(field field) {
		if !r.found && bytes.Equal(field.name, key) {
			r.text, r.found = field, true
		}
		switch name := field.name; string(name) {
		case "logtag", "_p": // Fluent Bit's copy of Kubernetes' mark
			tagged, r.partial = true, string(field.value) == "P"
		case "CONTAINER_PARTIAL_MESSAGE", "partial_message", "_LINE_BREAK":
			tagged, r.partial = true, string(field.value) == "true" || string(field.value) == "line-max"
		case "CONTAINER_PARTIAL_LAST", "partial_last":
			last = string(field.value) == "true"
		default:
			if streamed = streamed || string(name) == "stream"; namesWriter(name) {
				r.writer += hash(hash(0, name), field.value) // a sum, since journald's fields come in any order
			}
		}
	})
	if string(key) == "log" && !tagged { // Docker's text has its own line breaks
		r.partial = streamed || starts(line, dockerStart)
	}
	r.partial = r.partial && !last
	return r
}

// dockerRecord is the fast twin of readRecord, for just what Docker writes.
func dockerRecord(line []byte) record {
	const end, stream = `,"time":"`, `","stream":"stdout"`
	at := bytes.LastIndexByte(line, ',')
	if at < len(dockerStart)+len(stream) || !starts(line[at:], end) || line[len(dockerStart)] != '"' || !starts(line[at-len(stream):], `","stream":"std`) {
		return readRecord(line, []byte("log"))
	}
	name := line[at-len(`stdout"`) : at-1]
	return record{text: field{at: len(dockerStart) + 1, quoted: true}, found: true, partial: true, writer: hash(hash(0, []byte("stream")), name)}
}

// journalBytes returns the index of the numbers in journald's "MESSAGE":[60,101], or 0.
func journalBytes(line []byte) int {
	for i := 0; ; {
		n := bytes.IndexByte(line[i:], '[')
		if n < 0 {
			return 0
		}
		if i += n + 1; ends(bytes.TrimRight(line[:i-1], ": "), `"MESSAGE"`) {
			return i
		}
	}
}

const dockerStart = `{"log":`

// hash is FNV-1a.
func hash(h uint64, text []byte) uint64 {
	for _, c := range text {
		h = (h ^ uint64(c)) * 0x100000001b3
	}
	return h
}
