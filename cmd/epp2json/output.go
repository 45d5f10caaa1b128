package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
)

// An output is where results go. A regular file is written under another name
// and renamed by commit, so it is either complete or as it was.
type output struct {
	*os.File
	target   string // the file that commit replaces; empty when writing in place
	replaces bool   // target exists
	colored  bool   // all that is written is whole JSON values, to be coloured
	signals  chan os.Signal
	err      error // of the first Write that failed
}

func (o *output) Write(p []byte) (n int, err error) {
	switch {
	case o.err != nil:
	case !o.colored:
		n, o.err = o.File.Write(p)
	default:
		if _, o.err = o.File.Write(paint(p)); o.err == nil {
			n = len(p)
		}
	}
	return n, o.err
}

// appendsTo reports whether the output goes straight into an input file, which
// would then never end.
func (o *output) appendsTo(input fs.FileInfo) bool {
	info, err := o.Stat()
	return err == nil && os.SameFile(info, input)
}

func openOutput(path string) (*output, error) {
	switch path {
	case "", "-", "/dev/stdout", "/dev/fd/1":
		return &output{File: os.Stdout}, nil
	}
	info, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if info != nil {
		// Renaming asks only the folder for permission, so ask the file as well.
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return nil, err
		}
		if !info.Mode().IsRegular() || namesDescriptor(path) {
			return &output{File: file}, nil
		}
		file.Close()
	}
	o, err := openReplacement(path, info)
	if err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err // the temporary name would only confuse
		}
		return nil, fmt.Errorf("cannot write %s: %w", path, err)
	}
	return o, nil
}

// namesDescriptor reports whether path stands for a file that is already open,
// whose owner would not see a replacement.
func namesDescriptor(path string) bool {
	return path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

// openReplacement opens the file that will take the place of path, whose
// present state is old, or nil.
func openReplacement(path string, old fs.FileInfo) (*output, error) {
	target, err := followLinks(path)
	if err != nil {
		return nil, err
	}
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	o := &output{target: target, replaces: old != nil, signals: make(chan os.Signal, 1)}
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(o.signals, s)
		}
	}
	dir, _ := filepath.Split(target)
	temp := dir + ".epp2json-" + rand.Text()[:10] + ".tmp"
	if o.File, err = os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
		signal.Stop(o.signals)
		return nil, err
	}
	go o.removeOnSignal()
	if old != nil {
		keepOwner(o.File, old)
		if err := o.Chmod(mode); err != nil { // undoes the umask
			o.discard()
			return nil, err
		}
	}
	return o, nil
}

// followLinks returns the file that a write to path would reach, existing or not.
func followLinks(path string) (string, error) {
	const maxLinks = 40 // as in Linux
	for range maxLinks {
		next, err := os.Readlink(path)
		if err != nil {
			return path, nil // not a link
		}
		if !filepath.IsAbs(next) {
			dir, _ := filepath.Split(path)
			next = dir + next // Join would resolve ".." without regard to links
		}
		path = next
	}
	return "", syscall.ELOOP
}

func (o *output) removeOnSignal() {
	if s, ok := <-o.signals; ok {
		o.Close()
		os.Remove(o.Name())
		os.Exit(128 + int(s.(syscall.Signal)))
	}
}

// commit makes the output final.
func (o *output) commit() error {
	if o.File == os.Stdout {
		return nil
	}
	if o.target == "" {
		return o.Close()
	}
	if err := errors.Join(o.Sync(), o.Close()); err != nil {
		return err
	}
	return os.Rename(o.Name(), o.target)
}

// discard drops what has not been committed. It must be called once, last.
func (o *output) discard() {
	if o.File != os.Stdout {
		o.Close()
	}
	if o.target != "" {
		os.Remove(o.Name())
		signal.Stop(o.signals)
		close(o.signals)
	}
}
