//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/stream"
)

// A countingRegistry notes each command as its verb or its object's name. It refuses taken.example, hangs up on
// lost.example, and answers odd.example without a result.
type countingRegistry struct {
	flags  []string
	before func(noted string)

	mu    sync.Mutex
	noted []string
}

func startCountingRegistry(t *testing.T, before func(noted string)) *countingRegistry {
	r := &countingRegistry{before: before}
	r.flags = listenOnLoopback(t, func(conn net.Conn) {
		for answer := (quirkyRegistry{}).answer(nil); answer != nil && stream.WriteFrame(conn, answer) == nil; {
			request, err := stream.ReadFrame(conn, nil, 0)
			if err != nil {
				return
			}
			answer = r.answer(request)
		}
	})
	return r
}

func (r *countingRegistry) answer(request []byte) []byte {
	m, _ := eppmsg.Parse(request)
	noted := strings.TrimSuffix(m.Verb().First().Child("name").Token(), ".example")
	if noted == "" {
		noted = m.Verb().Local
	}
	r.mu.Lock()
	r.noted = append(r.noted, noted)
	r.mu.Unlock()
	if r.before != nil {
		r.before(noted)
	}
	switch noted {
	case "lost":
		return nil
	case "odd":
		return []byte("<epp><response/></epp>")
	case "taken":
		return quirkyRegistry{message: "Not with object-secret", accepts: func(_, _ *eppmsg.Element) bool { return false }}.answer(request)
	}
	return quirkyRegistry{}.answer(request)
}

func (r *countingRegistry) send(t *testing.T, args ...string) *exec.Cmd {
	cmd := sendTool(t, slices.Concat(r.flags, []string{"--get", "epp.response.result.@code"}, args)...)
	cmd.Stderr = new(strings.Builder)
	return cmd
}

func sendTool(t *testing.T, args ...string) *exec.Cmd {
	cmd := tool(t, append([]string{"send"}, args...)...)
	cmd.Env = append(cmd.Env, "EPP_CLIENT_ID=registrar-a", "EPP_PASSWORD=password-a")
	return cmd
}

// want checks a process that has ended.
func (r *countingRegistry) want(t *testing.T, cmd *exec.Cmd, status int, noted string, said ...string) {
	t.Helper()
	r.mu.Lock()
	defer r.mu.Unlock()
	if got := strings.Join(r.noted, " "); got != noted || cmd.ProcessState.ExitCode() != status {
		t.Errorf("the registry got %q and the status is %d, want %q and %d\n%s", got, cmd.ProcessState.ExitCode(), noted, status, cmd.Stderr)
	}
	for _, part := range said {
		if !strings.Contains(fmt.Sprint(cmd.Stderr), part) {
			t.Errorf("want %q in:\n%s", part, cmd.Stderr)
		}
	}
}

// creates returns a line for each name. The line for "malformed" and "invalid" is that.
func creates(names string) (lines string) {
	for name := range strings.FieldsSeq(names) {
		line := strings.Replace(createDomainJSON, "a.example", name+".example", 1)
		switch name {
		case "malformed":
			line = strings.Replace(line, `:"object`, `"object`, 1)
		case "invalid":
			line = strings.Replace(line, "domain:name", "domain:nome", 1)
		case "logout":
			line = `{"epp":{"command":{"logout":null}}}`
		}
		lines += line + "\n"
	}
	return lines
}

func TestSendStopsOrGoesOn(t *testing.T) {
	for _, c := range []struct {
		file, pipe, flag string
		status           int
		noted, printed   string
		said             []string
	}{
		{file: "a b", pipe: "c", noted: "login a b c logout", printed: "1000 1000 1000"},
		{file: "a taken b", status: 1, noted: "login a taken logout", printed: "1000 2306",
			said: []string{":2:1: message 2: the registry answered 2306 Not with REDACTED (svTRID SV-1)", "stopped with 2 commands answered"}},
		{file: "a taken b", flag: "--keep-going", status: 1, noted: "login a taken b logout", printed: "1000 2306 1000", said: []string{"1 of 3 messages failed"}},
		{file: "a lost b", pipe: "c", flag: "--keep-going", status: 2, noted: "login a lost", printed: "1000",
			said: []string{":2:1: message 2: the outcome is unknown", "(clTRID ", "stopped with 1 command answered"}},
		{pipe: "odd b", flag: "--keep-going", status: 2, noted: "login odd logout", said: []string{"<stdin>:1:1: message 1: the outcome is unknown"}},
		{file: "a malformed b", status: 1, said: []string{":2:", "nothing was sent"}},
		{file: "a invalid", status: 1, said: []string{"nome", "nothing was sent"}},
		{file: "a logout", status: 1, said: []string{"login and logout are sent for you"}},
		{file: "a", flag: "missing.json", status: 2, said: []string{"missing.json", "nothing was sent"}},
		{file: " ", status: 1, said: []string{"holds no command"}},
		{pipe: "a malformed b", status: 1, noted: "login a logout", printed: "1000", said: []string{"<stdin>:2:", "stopped with 1 command answered"}},
		{file: "a malformed invalid b", flag: "--keep-going", status: 1, noted: "login a b logout", printed: "1000 1000", said: []string{"2 of 4 messages failed"}},
		{file: "a", flag: "--get={", status: 2, said: []string{"--get"}},
	} {
		t.Run(c.file+"|"+c.pipe+c.flag, func(t *testing.T) {
			r, args := startCountingRegistry(t, nil), []string{}
			if c.file != "" {
				args = append(args, fileWith(t, creates(c.file)))
			}
			if c.pipe != "" {
				args = append(args, "-")
			}
			cmd := r.send(t, append(args, strings.Fields(c.flag)...)...)
			cmd.Stdin = strings.NewReader(creates(c.pipe))
			out, _ := cmd.Output()
			if got := strings.Join(strings.Fields(string(out)), " "); got != c.printed {
				t.Errorf("printed %q, want %q", got, c.printed)
			}
			r.want(t, cmd, c.status, c.noted, c.said...)
		})
	}
}

func TestSendAnswersAPipeAtOnce(t *testing.T) {
	r := startCountingRegistry(t, nil)
	cmd := r.send(t)
	stdin, stdout := start(t, cmd)
	for _, name := range []string{"a", "b"} {
		io.WriteString(stdin, creates(name))
		if line, err := bufio.NewReader(stdout).ReadString('\n'); line != "1000\n" {
			t.Fatalf("got %q, %v", line, err)
		}
	}
	cmd.Process.Signal(syscall.SIGTERM)
	cmd.Wait()
	r.want(t, cmd, 143, "login a b logout", "stopped with 2 commands answered")
}

// A noticeWriter calls noticed once the process has shown that it got the signal.
type noticeWriter struct {
	strings.Builder
	noticed func()
}

func (w *noticeWriter) Write(p []byte) (int, error) {
	if strings.Contains(string(p), "interrupted") || strings.Contains(string(p), "changed nothing") {
		w.noticed()
	}
	return w.Builder.Write(p)
}

func TestSendIsInterrupted(t *testing.T) {
	for _, c := range []struct{ during, noted, printed, said string }{
		{"b", "login a b logout", "1000\n1000\n", "stopped with 2 commands answered"},
		{"login", "login logout", "", "message 1: this command changed nothing"},
	} {
		arrived, noticed := make(chan struct{}), make(chan struct{})
		r := startCountingRegistry(t, func(noted string) {
			if noted == c.during {
				close(arrived)
				<-noticed
			}
		})
		var out strings.Builder
		cmd := r.send(t, fileWith(t, creates("a b c")))
		cmd.Stdout, cmd.Stderr = &out, &noticeWriter{noticed: sync.OnceFunc(func() { close(noticed) })}
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		<-arrived
		cmd.Process.Signal(syscall.SIGTERM)
		if cmd.Wait(); out.String() != c.printed {
			t.Errorf("during %s: printed %q", c.during, out.String())
		}
		r.want(t, cmd, 143, c.noted, c.said)
	}
}

func TestSendStopsWhenNobodyReads(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	reader.Close()
	defer writer.Close()
	r := startCountingRegistry(t, nil)
	cmd := r.send(t, "--keep-going", fileWith(t, creates("a b")))
	cmd.Stdout = writer
	cmd.Run()
	r.want(t, cmd, 2, "login a logout", "message 1: the result is 1000 (svTRID SV-1), but the reply cannot be printed")
}

func TestSendFitsARegistry(t *testing.T) {
	const envelope = "https://epp.tld.ee/schema/epp-ee-1.0.xsd"
	for name, q := range map[string]quirkyRegistry{
		"chosen-services.json": {accepts: refusesRetiredServices},
		"own-envelope.json": {namespace: envelope, accepts: func(verb, _ *eppmsg.Element) bool {
			return verb.Local == "login" || strings.Contains(verb.First().Space, "domain-ee")
		}},
		"extension-on-every-command.json": {accepts: func(verb, command *eppmsg.Element) bool {
			return verb.Local == "login" || command.Child("extension") != nil && command.Child("clTRID") != nil
		}},
	} {
		flags, file := q.listen(t), fileWith(t, createDomainJSON)
		if out, err := sendTool(t, append(withExample(flags, name), file)...).CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", name, err, out)
		}
		if sendTool(t, append(flags, file)...).Run() == nil {
			t.Errorf("%s is not needed", name)
		}
	}
}

func TestSendOverTLS(t *testing.T) {
	out, err := sendTool(t, startTLSRegistry(t, func(string) {}).flags("--to", "xml", fileWith(t, createDomainJSON))...).CombinedOutput()
	if err != nil || !strings.Contains(string(out), "<domain:name>a.example</domain:name>") {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestSendEndsAtASecondSignal(t *testing.T) {
	arrived, noticed := make(chan struct{}), make(chan struct{})
	r := startCountingRegistry(t, func(noted string) {
		if noted == "a" {
			close(arrived)
			<-t.Context().Done()
		}
	})
	cmd := r.send(t, fileWith(t, creates("a b")))
	cmd.Stderr = &noticeWriter{noticed: sync.OnceFunc(func() { close(noticed) })}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for _, step := range []chan struct{}{arrived, noticed} {
		<-step
		cmd.Process.Signal(syscall.SIGTERM)
	}
	cmd.Wait()
	r.want(t, cmd, -1, "login a", ":1:1: message 1: interrupted")
}

func TestSendChangesAPasswordOnlyWhenAsked(t *testing.T) {
	for _, c := range []struct {
		args, password string
		status         int
		noted, said    string
	}{
		{"--change-password", "next-secret", 0, "login logout", ""},
		{"--change-password", "", 2, "", "set EPP_NEW_PASSWORD"},
		{"--change-password --dry-run", "next-secret", 2, "", "no --dry-run"},
		{"--change-password creates.jsonl", "next-secret", 2, "", "no FILE"},
	} {
		r := startCountingRegistry(t, nil)
		cmd := r.send(t, strings.Fields(c.args)...)
		cmd.Env = append(cmd.Env, "EPP_NEW_PASSWORD="+c.password)
		cmd.Run()
		r.want(t, cmd, c.status, c.noted, c.said)
	}
}
