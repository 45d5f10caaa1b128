package xmlscan

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

const sample = `<?xml version="1.0" standalone='no'?><!-- a comment --><?p some data?>
<a b="a longer value&amp;" é='single &#xE9; quoted'>more than two words of text&#65;<c/><![CDATA[raw <& text]]]><d e = "" ></d ><!----><?r?>ü</a><!-- e -->`

func scanAll(src []byte) *Scanner {
	var s Scanner
	s.Reset(src)
	for kind := s.Next(); kind == Start || kind == End; {
		kind = s.Next()
	}
	return &s
}

func TestVerdictIsXmllints(t *testing.T) {
	xmllint, dir := testenv.Tool(t, "xmllint"), t.TempDir()
	pieces := []string{"", "<", ">", "/", "&", ";", "#", "x", `"`, "'", "=", " ", "-", "?", "!", "]", "]]>", "\t", "\r", "\x0b", "1", ".",
		"\xc3", "\xff", "\u00d7", "\u0300", "\u2070", "\ufffe", "\U000F0000", "<a>", "</a>", ` b=""`, "&lt;", "&#x0;", "<?xml ?>"}
	random := rand.New(rand.NewPCG(1, 2))
	mutants := make([]string, 4000)
	var files []string
	for i := range mutants {
		mutant := sample
		for range 1 + i%2 {
			// The version stays: libxml2 only warns of a wrong one.
			at := len(`<?xml version="1.0" `) + random.IntN(len(mutant)-len(`<?xml version="1.0" `))
			mutant = mutant[:at] + pieces[random.IntN(len(pieces))] + mutant[min(len(mutant), at+random.IntN(3)):]
		}
		mutants[i], files = mutant, append(files, fmt.Sprint(i))
		if err := os.WriteFile(filepath.Join(dir, files[i]), []byte(mutant), 0o644); err != nil {
			t.Fatal(err)
		}
	}

	command := exec.Command(xmllint, append([]string{"--noout", "--nonet"}, files...)...)
	command.Dir = dir
	report, _ := command.CombinedOutput()
	refused := map[string]bool{}
	for _, match := range regexp.MustCompile(`(?m)^(\d+):\d+: parser error`).FindAllSubmatch(report, -1) {
		refused[string(match[1])] = true
	}
	if len(refused) < len(mutants)/4 || len(refused) > len(mutants)*9/10 {
		t.Fatalf("xmllint refused %d of %d, which tests too little", len(refused), len(mutants))
	}
	for i, mutant := range mutants {
		if f := scanAll([]byte(mutant)).Fault(); (f != nil) != refused[files[i]] {
			t.Errorf("%q: xmllint refuses = %t, we say %v", mutant, refused[files[i]], f)
		}
	}
}

// A stream relies on this to tell a message that is still arriving from a broken one.
func TestEveryCutIsTruncated(t *testing.T) {
	for end := range len(sample) - len("<!-- e -->") {
		if f := scanAll([]byte(sample[:end])).Fault(); f == nil || !f.Truncated {
			t.Errorf("%q: got %v, want a truncation", sample[:end], f)
		}
	}
}
