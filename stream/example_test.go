package stream_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/stream"
)

func ExampleTranscoder() {
	const clientLog = `12:00:01 sent: <epp><command><login><pw>s3cret</pw></login></command></epp>
12:00:02 got: <epp><response></epp>
12:00:03 sent: <epp><hello/></epp>`

	t, err := stream.New(stream.Options{
		Log:     true,
		Convert: convert.Options{Redact: true},
		Skip:    func(e *stream.Error) { fmt.Println("skipped", e) },
	})
	if err != nil {
		log.Fatal(err)
	}
	counts, err := t.Transcode(context.Background(), os.Stdout, strings.NewReader(clientLog))
	fmt.Printf("%+v %v\n", counts, err)
	// Output:
	// {"epp":{"command":{"login":{"pw":"REDACTED"}}}}
	// skipped 2:30: message 2: end tag </epp> does not match the open element <response>
	// {"epp":{"hello":null}}
	// {Messages:3 Written:2 Skipped:1} <nil>
}

func ExampleReader() {
	const deposit = `<deposit xmlns:d="urn:d"><d:domain>a.example</d:domain><other/><d:domain>b.example</d:domain></deposit>`

	r, err := stream.NewReader(strings.NewReader(deposit), stream.Options{Each: "d:domain"})
	if err != nil {
		log.Fatal(err)
	}
	for {
		m, err := r.Next(context.Background())
		if err == io.EOF {
			break
		}
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d %s\n", m.Number, m.Data)
	}
	// Output:
	// 1 <d:domain xmlns:d="urn:d">a.example</d:domain>
	// 2 <d:domain xmlns:d="urn:d">b.example</d:domain>
}

func ExampleReadFrame() {
	var connection bytes.Buffer
	if err := stream.WriteFrame(&connection, []byte("<epp><hello/></epp>")); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q\n", connection.Bytes())

	message, err := stream.ReadFrame(&connection, nil, 0)
	fmt.Printf("%s %v\n", message, err)
	// Output:
	// "\x00\x00\x00\x17<epp><hello/></epp>"
	// <epp><hello/></epp> <nil>
}
