package stream

import (
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/convert"
)

// awkwardMessage returns a message whose values look like the escapes and ends of every layout.
func awkwardMessage(r *rand.Rand, indented bool) string {
	value := func() string {
		parts := []string{"Köln", "O'Neil", `"hi"`, `a\b`, `\`, `C:\new`, "it''s", "😀", "日本", "a&amp;b", "&lt;", "x\u00a0y", "#4", "%", ", ", "=", "}", "/", "one\ntwo"}
		text := "v"
		for range r.IntN(4) {
			text += parts[r.IntN(len(parts))]
		}
		return text
	}
	root, xmlns := "epp", "xmlns"
	if r.IntN(5) == 0 {
		root, xmlns = "e:epp", "xmlns:e"
	}
	lines := []string{"<" + root + " " + xmlns + `=~urn:ietf:params:xml:ns:epp-1.0~>`, " <command>"}
	if indented && r.IntN(3) == 0 {
		lines[0] = strings.Replace(lines[0], ">", "\n    xmlns:x=~urn:x~>", 1)
	}
	for i := range 1 + r.IntN(4) {
		lines = append(lines, fmt.Sprintf("  <f%d op=~a b~>%s</f%[1]d>", i, value()))
	}
	lines = append(lines, "  <empty a=~~/>", " </command>", "</"+root+">")
	if r.IntN(2) == 0 {
		lines = slices.Insert(lines, 0, "<?xml version=~1.0~ encoding=~UTF-8~?>")
	}
	text := strings.Join(lines, "\n")
	if !indented {
		text = replacing(">\n  <", "><", ">\n <", "><", ">\n<", "><", "one\ntwo", "one two")(text)
	}
	return strings.ReplaceAll(text, "~", []string{`"`, `"`, "'"}[r.IntN(3)])
}

type choppedReader struct {
	rest   string
	random *rand.Rand
	most   int
}

func (c *choppedReader) Read(p []byte) (int, error) {
	if c.rest == "" {
		return 0, io.EOF
	}
	n := copy(p, c.rest[:min(len(c.rest), c.most-c.random.IntN(min(c.most, 40)))])
	c.rest = c.rest[n:]
	return n, nil
}

// checkLog requires that a log gives the messages and no warning, however its reads are cut.
func checkLog(t *testing.T, r *rand.Rand, log string, messages ...string) {
	t.Helper()
	var want []string
	for _, m := range messages {
		asJSON, err := convert.ToJSON([]byte(m))
		if err != nil {
			t.Fatal(m, err)
		}
		want = append(want, string(asJSON))
	}
	for _, most := range []int{2 * len(log), 1, 40, 1000} {
		var warnings []*Error
		o := Options{Log: true, Warn: func(e *Error) { warnings = append(warnings, e) }}
		if got := transcript(t, o, &choppedReader{log, r, most}); !slices.Equal(got, want) || warnings != nil {
			t.Fatalf("in reads of up to %d bytes\n%s\ngives %v\n\t%s\nand not\n\t%s", most, log, warnings, strings.Join(got, "\n\t"), strings.Join(want, "\n\t"))
		}
	}
}

func TestEachLayoutGivesBackItsMessages(t *testing.T) {
	run := func(name string, write logger, alwaysIndented bool) {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(layoutSeeds) {
				r := rand.New(rand.NewPCG(seed, 1))
				first, second := awkwardMessage(r, alwaysIndented || r.IntN(2) == 0), awkwardMessage(r, alwaysIndented || r.IntN(2) == 0)
				checkLog(t, r, write(r, "starting")+write(r, first)+write(r, "a < b")+write(r, second), first, second)
			}
		})
	}
	for name, write := range layouts {
		run(name, write, false)
	}
	for name, write := range indentedLayouts {
		run(name, write, true)
	}
}

const layoutSeeds = 12

func TestOneLogMayMixLayouts(t *testing.T) {
	names := slices.Sorted(maps.Keys(layouts))
	for seed := range uint64(layoutSeeds) {
		r := rand.New(rand.NewPCG(seed, 2))
		var log string
		var messages []string
		for range 12 {
			m := awkwardMessage(r, r.IntN(2) == 0)
			log, messages = log+layouts[names[r.IntN(len(names))]](r, m), append(messages, m)
		}
		checkLog(t, r, log, messages...)
	}
}

func TestWritersAreKeptApart(t *testing.T) {
	prefixed := func(layout string) func(int) logger {
		return func(id int) logger { return format(strings.Replace(layout, "%d", strconv.Itoa(id), 1)) }
	}
	for name, writer := range map[string]func(id int) logger{
		"process":  prefixed("%t (%d): C: %s"),
		"syslog":   prefixed("Jan  2 10:00:00 host epp[%d]: %s"),
		"thread":   prefixed("%t [exec-%d] DEBUG %s"),
		"compose":  prefixed("epp-%d  | %s"),
		"name":     func(id int) logger { return format("%t [" + []string{"main", "poller", "worker"}[id%3] + "] %s") },
		"journald": journald,
		"logfmt":   func(id int) logger { return format(fmt.Sprintf("time=%%t pid=%d msg=%%s", id), strconv.Quote) },
		"Docker":   func(id int) logger { return prefixed("%t #%d %s")(id).in(docker) },
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(layoutSeeds) {
				r := rand.New(rand.NewPCG(seed, 3))
				type process struct {
					write   logger
					message string
					lines   []string
				}
				var running []*process
				for id := 101; id <= 103; id++ {
					m := awkwardMessage(r, true)
					running = append(running, &process{writer(id), m, append([]string{"connected"}, strings.Split(m, "\n")...)})
				}
				var log string
				var ended []string
				for len(running) > 0 {
					i := r.IntN(len(running))
					p := running[i]
					if log, p.lines = log+p.write(r, p.lines[0]), p.lines[1:]; len(p.lines) == 0 {
						ended, running = append(ended, p.message), slices.Delete(running, i, i+1)
					}
				}
				checkLog(t, r, log, ended...)
			}
		})
	}
}

func TestLinesLongerThanAPiece(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 4))
	large := "<epp xmlns=\"u\">\n" + strings.Repeat("<a>😀\"ö'\\&amp;</a>\n", 5000) + "</epp>"
	for _, name := range []string{"logrus", "Monolog context", "Python bytes", "mysqldump"} {
		checkLog(t, r, layouts[name](r, large), large)
	}
	var row string
	var messages []string
	for range 600 {
		messages = append(messages, awkwardMessage(r, true))
		row += `{"xml":` + goJSON(messages[len(messages)-1]) + "},"
	}
	checkLog(t, r, "["+row+"{}]", messages...)
}
