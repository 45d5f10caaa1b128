//go:build unix

package main

// The examples of README.md and docs/ run here, a page at a time, from top to bottom. Each page gets a folder of its
// own, which holds testdata/, examples/ and a go.mod that imports this module. To run one page:
//
//	go test ./cmd/epp2json -run TestDocs/guides/convert
//
// In a console block, "$ " starts a command, and the lines after it are its standard output and error.
//   - A command must succeed. To show a failure, end it with `; echo "exit $?"`.
//   - It goes on after a line that ends in \ or |, inside quotes, and to the end of a here-document.
//   - "..." in the output stands for any text, of any number of lines.
//   - "$ cat FILE" makes the file, if there is none. "$ export NAME=VALUE" holds for the rest of the page.
//   - "$ npm install" takes its packages from those that .ci/node/package.json pins.
//   - A command that ends in " &" is a server. It runs to the end of the page, and its output is not compared.
//     The test waits for each localhost:PORT or 127.0.0.1:PORT in it, or else for port 8080.
//   - Each such port, anywhere on the page, stands for a free one.
//
// A go block that starts with "package main" becomes main.go. If it has an "// Output:" comment it is run, and must
// print that; otherwise it must compile, and a later command may run it. A ts block becomes the file that its
// first line names in a comment.

import (
	"cmp"
	"context"
	"io/fs"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

var (
	codeBlock       = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```")
	loopbackAddress = regexp.MustCompile(`(localhost|127\.0\.0\.1):(\d+)`)
	outputComment   = regexp.MustCompile(`// Output:\s*?(.*\n(?:\s*//.*\n)*)`)
	commentMark     = regexp.MustCompile(`(?m)^\s*// ?`)
	hereDocument    = regexp.MustCompile(`<<-?\s*['"]?(\w+)`)
	outsideTool     = regexp.MustCompile(`(?m)(?:^|[|(] ?)(jq|curl|xmllint|openssl) `)
)

// manualPages returns the text of each page by its path from the repository's top.
func manualPages(t *testing.T) map[string]string {
	pages := map[string]string{}
	for _, pattern := range []string{"README.md", "docs/*.md", "docs/*/*.md"} {
		names, err := fs.Glob(os.DirFS(testenv.Root()), pattern)
		if len(names) == 0 {
			t.Fatalf("no page matches %s (%v)", pattern, err)
		}
		for _, name := range names {
			pages[name] = string(testenv.ReadFile(t, filepath.Join(testenv.Root(), name)))
		}
	}
	return pages
}

func TestDocs(t *testing.T) {
	for name, text := range manualPages(t) {
		if !strings.Contains(text, "```console\n") && !strings.Contains(text, "```go\npackage main") {
			continue
		}
		t.Run(strings.TrimPrefix(name, "docs/"), func(t *testing.T) {
			p := newPage(t)
			for _, block := range codeBlock.FindAllStringSubmatch(text, -1) {
				switch language, code := block[1], block[2]; {
				case language == "console":
					p.console(p.withFreePorts(code))
				case language == "go" && strings.HasPrefix(code, "package main"):
					p.program(p.withFreePorts(code))
				case language == "ts":
					p.write(strings.Fields(code)[1], p.withFreePorts(code))
				}
			}
		})
	}
}

// A page is the shell in which one page's examples run.
type page struct {
	*testing.T
	dir     string
	exports string
	ports   map[string]string // free ones, by those on the page
}

func newPage(t *testing.T) *page {
	p := &page{T: t, dir: t.TempDir(), ports: map[string]string{}}
	p.check(`root='`+testenv.Root()+`' module=github.com/epp2json/epp2json
		ln -s "$root/testdata" "$root/examples" . && cp "$root/go.sum" . &&
		sed '1s/.*/module example/' "$root/go.mod" > go.mod &&
		printf 'require %s v0.0.0\nreplace %s => "%s"\n' $module $module "$root" >> go.mod`, "")
	return p
}

func (p *page) withFreePorts(code string) string {
	return loopbackAddress.ReplaceAllStringFunc(code, func(address string) string {
		host, port, _ := strings.Cut(address, ":")
		if p.ports[port] == "" {
			l, err := net.Listen("tcp", "127.0.0.1:0")
			if err != nil {
				p.Fatal(err)
			}
			defer l.Close()
			_, p.ports[port], _ = net.SplitHostPort(l.Addr().String())
		}
		return host + ":" + p.ports[port]
	})
}

func (p *page) console(block string) {
	for _, step := range regexp.MustCompile(`(?m)^\$ `).Split(block, -1)[1:] {
		command, want := cutCommand(step)
		for _, tool := range outsideTool.FindAllStringSubmatch(command, -1) {
			testenv.Tool(p, tool[1])
		}
		file, isCat := strings.CutPrefix(command, "cat ")
		_, missing := os.Stat(filepath.Join(p.dir, file))
		switch {
		case isCat && missing != nil && !strings.ContainsAny(file, " /"):
			p.write(file, want)
		case strings.HasPrefix(command, "export "):
			p.exports += command + "\n"
		case strings.HasPrefix(command, "npm install "):
			p.exports += "export npm_config_offline=true npm_config_update_notifier=false npm_config_loglevel=error REDOCLY_TELEMETRY=off\n"
			p.check("ln -s '"+testenv.NodeModules(p)+"' .", "")
			for _, name := range strings.Fields(command)[2:] {
				p.check("test -d node_modules/"+strings.Split(name, "@")[0], "")
			}
		case strings.HasSuffix(command, " &"):
			p.serve(strings.TrimSuffix(command, " &"))
		default:
			p.check(command, want)
		}
	}
}

// cutCommand splits a step after the first line at which the command is whole.
func cutCommand(step string) (command, output string) {
	for line := range strings.Lines(step) {
		command += line
		if end := hereDocument.FindStringSubmatch(command); end != nil && !strings.HasSuffix(command, "\n"+end[1]+"\n") {
			continue
		}
		if !strings.HasSuffix(line, "\\\n") && exec.Command("sh", "-nc", command).Run() == nil {
			break
		}
	}
	return strings.TrimSuffix(command, "\n"), step[len(command):]
}

func (p *page) program(source string) {
	p.write("main.go", source)
	if comment := outputComment.FindStringSubmatch(source); comment != nil {
		p.check("go run main.go", strings.TrimLeft(commentMark.ReplaceAllString(comment[1], ""), " \n"))
	} else {
		p.check("go vet main.go", "")
	}
}

func (p *page) write(name, content string) {
	if err := os.WriteFile(filepath.Join(p.dir, name), []byte(content), 0o600); err != nil {
		p.Fatal(err)
	}
}

// shell returns a command that ends, with all its children, when ctx does.
func (p *page) shell(ctx context.Context, command string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "sh", "-c", p.exports+command)
	cmd.Dir, cmd.Env = p.dir, append(os.Environ(), quickExit)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	return cmd
}

// patience bounds one step, which may have to compile the module.
const patience = 5 * time.Minute

func (p *page) check(command, want string) {
	ctx, cancel := context.WithTimeout(p.Context(), patience)
	defer cancel()
	out, err := p.shell(ctx, command).CombinedOutput()
	got := strings.TrimRight(strings.ReplaceAll(string(out), "\r\n", "\n"), "\n")
	pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimRight(want, "\n")), `\.\.\.`, ".*")
	if err != nil || !regexp.MustCompile(`(?s)\A`+pattern+`\z`).MatchString(got) {
		p.Errorf("$ %s\nerror: %v\ngot:\n%s\nthe page says:\n%s", command, err, got, want)
	}
}

func (p *page) serve(command string) {
	usual := p.withFreePorts("127.0.0.1:8080")
	if strings.Contains(command, "epp2json ") && !strings.Contains(command, "--listen") {
		command += " --listen " + usual
	}
	var log testenv.Log
	cmd := p.shell(p.Context(), command)
	cmd.Stdout, cmd.Stderr = &log, &log
	if err := cmd.Start(); err != nil {
		p.Fatal(err)
	}
	ended := make(chan struct{})
	go func() { cmd.Wait(); close(ended) }()
	p.Cleanup(func() { <-ended })

	addresses, deadline := loopbackAddress.FindAllString(command, -1), time.After(patience)
	if addresses == nil {
		addresses = []string{usual}
	}
	for _, address := range addresses {
		for !listens(address) {
			select {
			case <-time.After(10 * time.Millisecond):
			case <-ended:
				p.Fatalf("$ %s\nended early:\n%s", command, log.String())
			case <-deadline:
				p.Fatalf("$ %s\ndoes not listen at %s:\n%s", command, address, log.String())
			}
		}
	}
}

func listens(address string) bool {
	conn, err := net.Dial("tcp", address)
	return err == nil && conn.Close() == nil
}

func TestDocsLinks(t *testing.T) {
	pages := manualPages(t)
	link, heading, punctuation := regexp.MustCompile(`\]\(([^):]+)\)`), regexp.MustCompile(`(?m)^#+ (.*)`), regexp.MustCompile(`[^\w -]`)
	hasAnchor := func(text, anchor string) bool {
		for _, title := range heading.FindAllStringSubmatch(text, -1) {
			if strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-") == anchor {
				return true
			}
		}
		return false
	}
	for name, text := range pages {
		for _, match := range link.FindAllStringSubmatch(codeBlock.ReplaceAllString(text, ""), -1) {
			file, anchor, _ := strings.Cut(match[1], "#")
			target := filepath.Join(filepath.Dir(name), cmp.Or(file, filepath.Base(name)))
			if _, err := os.Stat(filepath.Join(testenv.Root(), target)); err != nil || anchor != "" && !hasAnchor(pages[target], anchor) {
				t.Errorf("%s links to %s, which is not there", name, match[1])
			}
		}
	}
}
