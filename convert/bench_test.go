package convert_test

import (
	"os"
	"testing"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

// BenchmarkConvert is for profiling. The comparison with other converters is in bench/.
func BenchmarkConvert(b *testing.B) {
	messages := testenv.Testdata(b)
	if os.Getenv("EPP2JSON_SHARED") != "" {
		messages = testenv.Corpus(b)
	}
	var xml, json [][]byte
	for _, m := range messages {
		xml, json = append(xml, m.XML), append(json, []byte(toJSON(b, convert.Options{}, string(m.XML))))
	}
	run := func(name string, d direction, o convert.Options, inputs [][]byte) {
		b.Run(name, func(b *testing.B) {
			c, size := newConverter(b, o), 0
			for _, in := range inputs {
				size += len(in)
			}
			b.SetBytes(int64(size))
			var buf []byte
			for b.Loop() {
				for _, in := range inputs {
					var err error
					if buf, err = d.append(c, buf[:0], in); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
	run("JSON", xmlToJSON, convert.Options{}, xml)
	run("Stable", xmlToJSON, convert.Options{Stable: true}, xml)
	run("Lossless", xmlToJSON, convert.Options{Lossless: true}, xml)
	run("XML", jsonToXML, convert.Options{}, json)
}
