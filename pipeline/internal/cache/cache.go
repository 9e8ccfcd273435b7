// Package cache keeps costly results on disk, under a hash of their inputs and
// of the code that computes them.
//
// An entry is one file, which appears by a rename and carries a checksum of its
// key and content. Any number of processes can so share a folder without locks,
// and a damaged entry reads as a missing one.
package cache

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
)

// Cache is a folder of entries. With no Dir it holds nothing and stores nothing.
type Cache struct {
	Dir string
	// Code identifies the code that computes the entries.
	Code string
}

// Key names an entry.
type Key [sha256.Size]byte

// Key returns the key for a description of all the inputs of a computation.
func (c Cache) Key(inputs string) Key { return sha256.Sum256([]byte(c.Code + "\n" + inputs)) }

func (c Cache) path(k Key) string {
	name := hex.EncodeToString(k[:])
	return filepath.Join(c.Dir, name[:2], name[2:])
}

func checksum(k Key, content []byte) []byte {
	h := sha256.New()
	h.Write(k[:])
	h.Write(content)
	return hex.AppendEncode(nil, h.Sum(nil))
}

// ErrDamaged is the error for an entry that is there but cannot be trusted.
var ErrDamaged = errors.New("damaged cache entry")

// Get returns an entry. Its error is [fs.ErrNotExist] or [ErrDamaged].
func (c Cache) Get(k Key) ([]byte, error) {
	if c.Dir == "" {
		return nil, fs.ErrNotExist
	}
	data, err := readSmall(c.path(k))
	if err != nil {
		return nil, fs.ErrNotExist
	}
	sum, content, _ := bytes.Cut(data, []byte("\n"))
	if !bytes.Equal(sum, checksum(k, content)) {
		return nil, ErrDamaged
	}
	return content, nil
}

// readSmall is [os.ReadFile] in half the system calls, which are most of what a
// run costs when all its points are cached. O_NONBLOCK means nothing for a
// file, but spares package os from setting and clearing it.
func readSmall(path string) ([]byte, error) {
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(file)
}

// Put stores an entry.
func (c Cache) Put(k Key, content []byte) error {
	if c.Dir == "" {
		return nil
	}
	path := c.path(k)
	// os.CreateTemp would hide the entry from others who share the folder.
	temporary := path + "." + strconv.FormatUint(rand.Uint64(), 36) + ".tmp"
	data := bytes.Join([][]byte{checksum(k, content), content}, []byte("\n"))
	err := os.WriteFile(temporary, data, 0o666)
	if err != nil { // most entries find their folder in place
		if err = os.MkdirAll(filepath.Dir(path), 0o777); err == nil {
			err = os.WriteFile(temporary, data, 0o666)
		}
	}
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		os.Remove(temporary)
	}
	return err
}
