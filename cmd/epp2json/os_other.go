//go:build !unix

package main

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

func reportClosedPipes() {}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // Windows' ERROR_BROKEN_PIPE and ERROR_NO_DATA
	return errors.Is(err, brokenPipe) || errors.Is(err, noData)
}

func keepOwner(*os.File, fs.FileInfo) {}
