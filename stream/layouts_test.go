package stream

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"html"
	"log/slog"
	"math/rand/v2"
	"net/url"
	"strconv"
	"strings"
)

// A logger gives the text that some software writes for one entry. Loggers compose, as Docker keeps what slog writes.
type logger func(r *rand.Rand, entry string) string

func (inner logger) in(outer logger) logger {
	return func(r *rand.Rand, entry string) string { return outer(r, inner(r, entry)) }
}

// perLine logs each line as an entry of its own.
func (l logger) perLine() logger {
	return func(r *rand.Rand, entry string) (out string) {
		for line := range strings.Lines(entry) {
			out += l(r, strings.TrimSuffix(line, "\n"))
		}
		return out
	}
}

// format writes an entry, escaped, in place of %s. "%t" is a time that differs from line to line.
func format(layout string, escape ...func(string) string) logger {
	return func(r *rand.Rand, entry string) string {
		for _, f := range escape {
			entry = f(entry)
		}
		before, after, _ := strings.Cut(strings.ReplaceAll(layout, "%t", clock(r)), "%s")
		return before + entry + after + "\n"
	}
}

func clock(r *rand.Rand) string {
	return fmt.Sprintf("2026-01-02T10:%02d:%02d.%03dZ", r.IntN(60), r.IntN(60), r.IntN(1000))
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func goJSON(text string) string {
	out, _ := json.Marshal(text)
	return string(out)
}

// asciiJSON is as Python and Ruby write it, and with the slashes of phpJSON as PHP does.
func asciiJSON(text string) string {
	var out []byte
	for _, r := range replacing(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", `\r`, "\t", `\t`)(text) {
		switch {
		case r > 0xffff:
			out = fmt.Appendf(out, `\u%04x\u%04x`, 0xd7c0+r>>10, 0xdc00+r&0x3ff)
		case r > '~' || r < ' ':
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = append(out, byte(r))
		}
	}
	return `"` + string(out) + `"`
}

func phpJSON(text string) string { return strings.ReplaceAll(asciiJSON(text), "/", `\/`) }

func pythonStr(text string) string {
	text = replacing(`\`, `\\`, "\n", `\n`, "\r", `\r`, "\t", `\t`, "\u00a0", `\xa0`)(text)
	if strings.Contains(text, "'") && !strings.Contains(text, `"`) {
		return `"` + text + `"`
	}
	return "'" + strings.ReplaceAll(text, "'", `\'`) + "'"
}

func pythonBytes(text string) string {
	out := []byte("b")
	for _, c := range []byte(strings.ReplaceAll(pythonStr(strings.ReplaceAll(text, "\u00a0", "\x00")), "\x00", "\u00a0")) {
		if c > '~' {
			out = fmt.Appendf(out, `\x%02x`, c)
		} else {
			out = append(out, c)
		}
	}
	return string(out)
}

// inParts writes a long string as Node and Python's pprint do: a literal for each part, on a line of its own.
func inParts(literal func(string) string, after, between string) func(string) string {
	return func(text string) string {
		parts := strings.SplitAfter(text, after)
		for i, part := range parts {
			parts[i] = literal(part)
		}
		return strings.Join(parts, between)
	}
}

func csvRow(r *rand.Rand, entry string) string {
	var out strings.Builder
	w := csv.NewWriter(&out)
	w.Write([]string{clock(r), `it's "sent"`, entry, "ok"})
	w.Flush()
	return out.String()
}

func slogged(asJSON bool, key string) logger {
	return func(_ *rand.Rand, entry string) string {
		var out strings.Builder
		var h slog.Handler = slog.NewTextHandler(&out, nil)
		if asJSON {
			h = slog.NewJSONHandler(&out, nil)
		}
		slog.New(h).Info(`can't "wait"`, "pid", 7, key, entry, "took", "3 ms")
		return out.String()
	}
}

// container cuts each line into records of random lengths, which real runtimes do at 16 KiB.
func container(record func(r *rand.Rand, text string, last bool) string) logger {
	return func(r *rand.Rand, entry string) (out string) {
		for line := range strings.Lines(entry) {
			for rest := []rune(strings.TrimSuffix(line, "\n")); ; {
				n := min(len(rest), 1+r.IntN(200))
				out += record(r, string(rest[:n]), n == len(rest))
				if rest = rest[n:]; len(rest) == 0 {
					break
				}
			}
		}
		return out
	}
}

var docker = container(func(r *rand.Rand, text string, last bool) string {
	if last {
		text += "\n"
	}
	out := fmt.Sprintf(`{"log":%s,"stream":"stdout","time":%q}`+"\n", goJSON(text), clock(r))
	if r.IntN(4) == 0 {
		out += `{"log":"a warning\n","stream":"stderr","time":"2026-01-02T10:00:00Z"}` + "\n"
	}
	return out
})

var kubernetes = container(func(r *rand.Rand, text string, last bool) string {
	out := clock(r) + map[bool]string{false: " stdout P ", true: " stdout F "}[last] + text + "\n"
	if r.IntN(4) == 0 {
		out += clock(r) + " stderr F a warning\n"
	}
	return out
})

func journald(pid int) logger {
	return func(r *rand.Rand, entry string) string {
		fields := []string{`"MESSAGE":` + asciiJSON(entry), fmt.Sprintf(`"_PID":"%d"`, pid), `"PRIORITY":"6"`, fmt.Sprintf(`"__CURSOR":"s=%x;i=%x"`, r.Uint64(), r.Uint32())}
		r.Shuffle(len(fields), func(i, j int) { fields[i], fields[j] = fields[j], fields[i] })
		return "{" + strings.Join(fields, ",") + "}\n"
	}
}

var (
	plainLog  = format("%t DEBUG sent: %s")
	sqlQuotes = replacing("'", "''")
	mysql     = replacing(`\`, `\\`, "'", `\'`, `"`, `\"`, "\n", `\n`, "\r", `\r`)
	copyText  = replacing(`\`, `\\`, "\n", `\n`, "\r", `\r`, "\t", `\t`)
	rsyslog   = replacing("\n", "#012", "\r", "#015", "\t", "#011")
)

// layouts must each give back every message, without a warning.
var layouts = map[string]logger{
	"plain":                plainLog,
	"on its own lines":     format("%t it's \"sent\":\n%s\n-----"),
	"Net::EPP":             format("Fri Jan  2 10:00:00 2026 (4711): C: %s").perLine(),
	"Net::DRI":             format("%t <notice> C=>S %s"),
	"log4j":                format("%t [pool-1-thread-3] DEBUG e.Client - %s").perLine(),
	"Monolog":              format("[%t] epp.DEBUG: %s [] []").perLine(),
	"Monolog context":      format(`[%t] epp.INFO: sent {"xml":%s} []`, phpJSON),
	"colours":              format("\x1b[2m%t\x1b[0m \x1b[32mINFO\x1b[0m \x1b[1;34m%s\x1b[0m").perLine(),
	"slog JSON":            slogged(true, "xml"),
	"slog JSON by line":    slogged(true, "xml").perLine(),
	"slog text":            slogged(false, "xml"),
	"slog text by line":    slogged(false, "xml").perLine(),
	"logrus":               format(`{"level":"info","msg":%s,"time":"%t"}`, func(s string) string { return goJSON("got: " + s) }),
	"zap console":          format("%t\tINFO\tsent\t{\"xml\": %s}", asciiJSON),
	"Cloud Logging":        format("[\n  {\n    \"insertId\": \"1\",\n    \"textPayload\": %s\n  }\n]", goJSON),
	"journald":             journald(7),
	"journald by line":     plainLog.perLine().in(journald(7).perLine()),
	"JSON in JSON":         slogged(true, "xml").in(format(`{"body":%s}`, goJSON)),
	"Go's %q":              format("%t got %s (3 ms)", strconv.Quote),
	"Go's %+q":             format("%t got %s", strconv.QuoteToASCII),
	"Rails":                format(`  Parameters: {"frame"=>%s, "id"=>"7"}`, strconv.Quote),
	"Python str":           format("DEBUG:epp:can't parse %s", pythonStr),
	"Python dict":          format("{'level': 'info', 'xml': %s}", pythonStr),
	"Python bytes":         format("%t - epp - DEBUG - received %s", pythonBytes),
	"Python bytes by line": format("%t got %s", pythonBytes).perLine(),
	"Python's pprint":      format("{'id': 7,\n 'xml': %s}", inParts(pythonStr, " ", "\n        ")),
	"pprint of bytes":      format("(%s)", inParts(pythonBytes, "pp", "\n ")),
	"Node":                 format("{\n  xml: %s\n}", inParts(pythonStr, "\n", " +\n    ")),
	"Python in JSON":       format("got %s", pythonBytes).in(format(`{"message": %s}`, asciiJSON)),
	"CSV":                  csvRow,
	"JSON in CSV":          slogged(true, "xml").in(csvRow),
	"SQL":                  format("INSERT INTO log VALUES (7, 'it''s', '%s', 'x');", sqlQuotes),
	"SQL rows":             format("\t(7, '%t','%s'),", sqlQuotes),
	"mysqldump":            format("INSERT INTO `log` VALUES (7,'it\\'s','%s'),(8,'x',NULL);", mysql),
	"COPY":                 format("COPY public.log (id, xml, ok) FROM stdin;\n7\t%s\tt\n\\.", copyText),
	"HTML":                 format("<tr><td>%t</td><td><pre>%s</pre></td></tr>", html.EscapeString),
	"HTML with breaks":     format("<p>%s</p>", html.EscapeString, replacing("\n", "<br />\n")),
	"HTML in JSON":         format(`{"html":%s}`, html.EscapeString, goJSON),
	"nginx":                format(`192.0.2.1 - - [%t] "POST /epp" 200 "%s"`, copyText, replacing(`"`, `\x22`)),
	"journald's bytes":     format(`{"MESSAGE":%s,"_PID":"7"}`, func(s string) string { return strings.ReplaceAll(fmt.Sprint([]byte("\x1b[1m"+s)), " ", ",") }).perLine(),
	"form":                 format("POST /epp?frame=%s&id=7", url.QueryEscape),
	"psql":                 format(" 7 | %s+", func(s string) string { return fmt.Sprintf("%-70s", s) }).perLine(),
	"HTML by line":         format("<tr><td>%t </td><td>%s</td></tr>", html.EscapeString).perLine(),
	"Docker":               plainLog.in(docker),
	"Docker of lines":      plainLog.perLine().in(docker),
	"Docker of JSON":       slogged(true, "xml").in(docker),
	"Kubernetes":           plainLog.in(kubernetes),
	"Kubernetes of JSON":   slogged(true, "xml").in(kubernetes),
	"Kubernetes of bytes":  format("got %s", pythonBytes).in(kubernetes),
}

// indentedLayouts prove their escapes only by the line breaks between tags.
var indentedLayouts = map[string]logger{
	"rsyslog":             format("Jan  2 10:00:00 host epp[1]: %s", rsyslog),
	"COPY without a head": format("7\t%s\tt", copyText),
}
