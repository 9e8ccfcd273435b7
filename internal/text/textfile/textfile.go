// Package textfile is the one place that turns users' bytes into text and their
// words into numbers. It accepts the forms that editors and spreadsheets save,
// and refuses whatever it would have to guess.
package textfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"syscall"
)

// Error is a fault in a user's file. Line and Column count from 1, the column
// in characters; zero means unknown.
type Error struct {
	File         string
	Line, Column int
	Cause        string
}

// Error returns "file:line:column: cause", without the parts that are unknown.
func (e *Error) Error() string {
	var place []string
	if e.File != "" {
		place = append(place, e.File)
	}
	if e.Line > 0 {
		place = append(place, strconv.Itoa(e.Line))
		if e.Column > 0 {
			place = append(place, strconv.Itoa(e.Column))
		}
	}
	if place == nil {
		return e.Cause
	}
	return strings.Join(place, ":") + ": " + e.Cause
}

// Read returns the text of a regular file of at most limit bytes, as [Decode]
// gives it. Its errors are of type [*Error] and name the path.
func Read(path string, limit int64) (string, error) {
	data, err := readBytes(path, limit)
	if err != nil {
		if system, ok := errors.AsType[*fs.PathError](err); ok {
			err = system.Err // the path is said once
		}
		return "", &Error{File: path, Cause: err.Error()}
	}
	return DecodeFile(path, data)
}

// DecodeFile is [Decode] with errors that name the file.
func DecodeFile(path string, data []byte) (string, error) {
	text, err := Decode(data)
	if fault, ok := errors.AsType[*Error](err); ok {
		fault.File = path
	}
	return text, err
}

func readBytes(path string, limit int64) ([]byte, error) {
	tooLarge := fmt.Errorf("the file is larger than the limit of %s", byteCount(limit))
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder, not a file")
	case !info.Mode().IsRegular():
		return nil, errors.New("this is a pipe, socket or device, not a regular file")
	case info.Size() > limit:
		return nil, tooLarge
	}
	// The file may have been replaced or have grown since: neither wait for a
	// pipe's writer nor trust the size.
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, limit))
	if err != nil {
		return nil, err
	}
	if extra, _ := file.Read(make([]byte, 1)); extra > 0 {
		return nil, tooLarge
	}
	return data, nil
}

func byteCount(n int64) string {
	const mebibyte = 1 << 20
	if n >= mebibyte && n%mebibyte == 0 {
		return fmt.Sprintf("%d MiB", n/mebibyte)
	}
	return fmt.Sprintf("%d bytes", n)
}
