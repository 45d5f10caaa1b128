package stream

import (
	"encoding/json"
	"fmt"
	"html"
	"math/rand/v2"
	"strings"

	"github.com/epp2json/epp2json/convert"
)

// A shape is a way to hold messages in an input.
type shape struct {
	name       string
	options    Options
	isJSON     bool
	head, tail string
	hold       func(r *rand.Rand, message string) string
	stray      []string // what may stand between messages; some of it looks like a seam and is none
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func inJSON(text string) string {
	quoted, _ := json.Marshal(text)
	return string(quoted)
}

func eachLine(message string, hold func(line string) string) (text string) {
	for line := range strings.Lines(message + "\n") {
		text += hold(line)
	}
	return text
}

func shapes() []shape {
	spaced := func(r *rand.Rand, m string) string { return m + pick(r, "\n", "\n", "\r\n", " ", "") }
	inFrame := func(_ *rand.Rand, m string) string { return framed(m) }
	logLine := func(r *rand.Rand, m string) string {
		return pick(r, "10:00 got: ", "10:00 got: ", "", fmt.Sprintf("10:00 reply %d\n", r.IntN(99))) + m + "\n"
	}
	hidden := strings.Repeat(`<epp xmlns:h="urn:hidden"><h:a><h:b/><h:c/></h:a></epp>`+"\n", 20)
	strayXML := []string{"<!--" + hidden + "-->", "<epp><![CDATA[" + hidden + "]]></epp>", "<epp>" + hidden + "</epp>", "text", "</epp>", "<a/>",
		bom, le(bom + "<epp/>"), declared("ISO-8859-1") + "<epp>\xe9</epp>", "<!--\xe9-->", "<?\xc3\xa9?>", `{"a":1}`}
	strayLog := []string{"noise\n", "INSERT INTO t VALUES (1, 'a\n", "<epp>\n", "</epp>\n", "the <epp> element\n", declared("ISO-8859-1") + "\n",
		"<epp>\xe9</epp>\n", "<epp>it''s</epp>\n", "COPY t FROM stdin;\n", "\\.\n", "1\t<epp>a\\tb</epp>\n", "<epp>" + hidden + "</epp>\n"}
	log := Options{Log: true}
	return []shape{
		{name: "documents", hold: spaced, stray: strayXML},
		{name: "JSON", options: Options{ToXML: true}, isJSON: true, hold: spaced, stray: []string{`{"a":"` + strings.Repeat("} {", 300) + `"}`, "text\n", "<a/>"}},
		{name: "frames", hold: inFrame, stray: []string{"\x00\x00\x00\x02", framed(le(bom + "<epp/>")), framed(strings.Repeat(framed("<epp/>"), 99)), framed("<a/>\r")}},
		{name: "frames of JSON", options: Options{ToXML: true}, isJSON: true, hold: inFrame, stray: []string{"x"}},
		{name: "each", options: Options{Each: "epp"}, head: `<all xmlns:o="urn:0"><in>`, tail: "</in></all>", hold: spaced,
			stray: []string{strayXML[0], strayXML[1], "<other>a</other>", `</in><in xmlns:o="urn:1">`, "</in><in>", "</in><pw><in>", "</in></pw><in>", "&"}},
		{name: "each of documents", options: Options{Each: "o:x,command"}, hold: spaced, stray: strayXML[:3]},
		{name: "each of frames", options: Options{Each: "o:x,command"}, hold: inFrame, stray: []string{"x"}},
		{name: "each of a log", options: Options{Each: "o:x,command", Log: true}, hold: logLine, stray: strayLog},
		{name: "log", options: log, hold: logLine, stray: strayLog},
		{name: "log with prefixes", options: log, stray: strayLog, hold: func(_ *rand.Rand, m string) string {
			return eachLine(m, func(line string) string { return "10:00 (7) C: " + line })
		}},
		{name: "log in JSON", options: log, stray: strayLog, hold: func(_ *rand.Rand, m string) string { return `{"xml":` + inJSON(m) + "}\n" }},
		{name: "log in HTML", options: log, stray: strayLog, hold: func(_ *rand.Rand, m string) string { return "got " + html.EscapeString(m) + "\n" }},
		{name: "log of Docker", options: log, stray: strayLog, hold: func(r *rand.Rand, m string) string {
			stream := pick(r, "stdout", "stderr")
			return eachLine(strings.TrimSuffix(logLine(r, m), "\n"), func(line string) string { return `{"log":` + inJSON(line) + `,"stream":"` + stream + "\"}\n" })
		}},
	}
}

// input returns some hundred messages. One in rarity is faulty or has stray text before it.
func (s shape) input(r *rand.Rand, rarity int) string {
	text := []string{s.head}
	for i := range 300 {
		uri := fmt.Sprintf("urn:%d", r.IntN(1+i/100))
		if i > 250 && r.IntN(9) == 0 {
			uri = "urn:hidden"
		}
		message := pick(r,
			fmt.Sprintf("%s\n<epp xmlns=\"urn:ietf:params:xml:ns:epp-1.0\">\n <command><logout/><clTRID>é-%03d</clTRID></command>\n</epp>", declared("UTF-8"), i),
			fmt.Sprintf(`<epp><o:x><pw>%d</pw></o:x></epp>`, i),
			fmt.Sprintf(`<epp xmlns:o=%q><o:x><o:a/><o:b/></o:x></epp>`, uri),
			`<epp><command><a/><b/><a/></command></epp>`)
		if strings.HasPrefix(s.head, "<") {
			message = strings.TrimPrefix(message, declared("UTF-8"))
		}
		if s.isJSON {
			asJSON, _ := convert.ToJSON([]byte(message))
			message = string(asJSON)
		}
		switch at := r.IntN(len(message)); r.IntN(4 * rarity) {
		case 0:
			message = message[:at]
		case 1:
			message = message[:at] + pick(r, "&", "\x01", "\xff", "<", `"`, "\n") + message[at:]
		case 2, 3:
			text = append(text, pick(r, s.stray...))
		}
		text = append(text, s.hold(r, message))
	}
	return strings.Join(text, "") + s.tail
}

// vary sets some of the options that a shape leaves open.
func vary(r *rand.Rand, o Options) Options {
	for _, flag := range []*bool{&o.Source, &o.Frames, &o.Convert.Stable, &o.Convert.Pretty, &o.Convert.Redact, &o.Convert.Repair} {
		*flag = r.IntN(4) == 0
	}
	o.Convert.Validate, o.Convert.Strict, o.Convert.MaxSize = r.IntN(8) == 0, r.IntN(8) == 0, pick(r, 0, 0, 0, 150)
	if r.IntN(5) == 0 {
		o.NewTransform = func(warn func(*convert.Error)) func([]byte, func([]byte)) error {
			c, _ := convert.New(convert.Options{Stable: true, Warn: warn})
			return func(message []byte, emit func([]byte)) error {
				result, err := c.AppendJSON(nil, message)
				for range len(message) % 3 {
					emit(result)
				}
				return err
			}
		}
	}
	return o
}

// A choppy reader gives pieces of any size, and then its error.
type choppy struct {
	text string
	r    *rand.Rand
	end  error
}

func (c *choppy) Read(p []byte) (int, error) {
	if c.text == "" {
		return 0, c.end
	}
	n := copy(p, c.text[:min(len(c.text), 1+c.r.IntN(pick(c.r, 9, 900, 9000, 9000)))])
	c.text = c.text[n:]
	return n, nil
}
