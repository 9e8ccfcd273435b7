package outdir

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"sync"
	"time"
)

// Stage holds files that are not yet in their places, and keeps other runs out
// of the output folder until it is released. Files may be staged concurrently.
type Stage struct {
	dir, hidden Dir
	released    chan struct{}
	beating     sync.WaitGroup
}

// File is a file's name in the output folder, and its SHA-256 in hexadecimal.
type File struct {
	Name   string `json:"file"`
	SHA256 string `json:"sha256"`
}

func newStage(dir, hidden Dir) *Stage {
	s := &Stage{dir: dir, hidden: hidden, released: make(chan struct{})}
	tick := time.Tick(lease / 10)
	s.beating.Go(func() {
		for count := 0; ; count++ {
			select {
			case <-tick:
				os.WriteFile(hidden.Path(heartbeatFile), strconv.AppendInt(nil, int64(count), 10), 0o666)
			case <-s.released:
				return
			}
		}
	})
	return s
}

// Release drops whatever has not been committed, and lets other runs in.
func (s *Stage) Release() {
	close(s.released)
	s.beating.Wait()
	os.RemoveAll(string(s.hidden))
}

// Stream stages a file.
func (s *Stage) Stream(name string, write func(io.Writer) error) (File, error) {
	file, err := os.Create(s.hidden.Path(name))
	if err != nil {
		return File{}, s.failure(name, err)
	}
	hash := sha256.New()
	buffer := bufio.NewWriterSize(io.MultiWriter(file, hash), 1<<16)
	for _, err := range []error{write(buffer), buffer.Flush(), file.Sync(), file.Close()} {
		if err != nil {
			return File{}, s.failure(name, err)
		}
	}
	return File{name, hex.EncodeToString(hash.Sum(nil))}, nil
}

// Write is [Stage.Stream] for content that is at hand.
func (s *Stage) Write(name string, content []byte) (File, error) {
	return s.Stream(name, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

func (s *Stage) displaced() bool { return !s.hidden.Has(".") }

func (s *Stage) failure(name string, err error) error {
	if s.displaced() {
		return ErrDisplaced
	}
	return writeError(s.dir.Path(name), err)
}

// writeError names the path that the user asked for, not a hidden one.
func writeError(path string, err error) error { return fmt.Errorf("writing %s: %w", path, cause(err)) }

// cause strips the paths from an error of the file system.
func cause(err error) error {
	if pathError, ok := errors.AsType[*os.PathError](err); ok {
		return pathError.Err
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		return linkError.Err
	}
	return err
}
