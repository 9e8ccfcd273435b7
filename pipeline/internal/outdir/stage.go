// Package outdir replaces files in an output folder so that each is always
// whole. New files are first written to a hidden folder inside it, and take
// their places only when all of them are complete.
package outdir

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

const stagePrefix = ".harqlab-stage-"

// Stage holds files that are not yet in their places. It is safe for concurrent use.
type Stage struct{ dir, hidden string }

// NewStage creates the output folder if need be, and clears away the stages of
// runs that were killed.
func NewStage(dir string) (*Stage, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		if abandoned(entry.Name()) {
			os.RemoveAll(filepath.Join(dir, entry.Name()))
		}
	}
	hidden, err := os.MkdirTemp(dir, stagePrefix+strconv.Itoa(os.Getpid())+"-")
	return &Stage{dir, hidden}, err
}

// abandoned reports whether a name is that of a stage whose process has ended.
func abandoned(name string) bool {
	rest, isStage := strings.CutPrefix(name, stagePrefix)
	number, _, _ := strings.Cut(rest, "-")
	pid, err := strconv.Atoi(number)
	if !isStage || err != nil {
		return false
	}
	process, err := os.FindProcess(pid)
	if err != nil {
		return true
	}
	defer process.Release()
	return runtime.GOOS != "windows" && errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}

// Stream stages a file, and returns its SHA-256 in hexadecimal.
func (s *Stage) Stream(name string, write func(io.Writer) error) (string, error) {
	file, err := os.Create(filepath.Join(s.hidden, name))
	if err != nil {
		return "", s.failure(name, err)
	}
	hash := sha256.New()
	buffer := bufio.NewWriterSize(io.MultiWriter(file, hash), 1<<16)
	for _, err := range []error{write(buffer), buffer.Flush(), file.Sync(), file.Close()} {
		if err != nil {
			return "", s.failure(name, err)
		}
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// Write is [Stage.Stream] for content that is at hand.
func (s *Stage) Write(name string, content []byte) (string, error) {
	return s.Stream(name, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// failure names the file that the user asked for, not its hidden copy.
func (s *Stage) failure(name string, err error) error {
	if pathError, ok := errors.AsType[*os.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("writing %s: %w", filepath.Join(s.dir, name), err)
}

// Commit moves staged files to their places, in the order given.
func (s *Stage) Commit(names []string) error {
	for _, name := range names {
		if err := os.Rename(filepath.Join(s.hidden, name), filepath.Join(s.dir, name)); err != nil {
			return s.failure(name, errors.Unwrap(err))
		}
	}
	return nil
}

// Discard drops whatever has not been committed.
func (s *Stage) Discard() { os.RemoveAll(s.hidden) }
