package outdir

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
	"path/filepath"
)

// Dir is an output folder, which need not exist yet. Its methods take a file
// that cannot be read, or is no regular file, for an empty one.
type Dir string

// Path returns the path of a file in the folder.
func (d Dir) Path(name string) string { return filepath.Join(string(d), name) }

// Has reports whether anything has that name.
func (d Dir) Has(name string) bool {
	_, err := os.Lstat(d.Path(name))
	return err == nil
}

// Read returns up to limit bytes of a file.
func (d Dir) Read(name string, limit int64) []byte {
	var content bytes.Buffer
	d.copy(&content, name, limit)
	return content.Bytes()
}

// Hash returns the SHA-256 of a file in hexadecimal, or "" if it cannot be read.
func (d Dir) Hash(name string) string {
	hash := sha256.New()
	if !d.copy(hash, name, 1<<62) {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func (d Dir) copy(w io.Writer, name string, limit int64) bool {
	if info, err := os.Lstat(d.Path(name)); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(d.Path(name))
	if err != nil {
		return false
	}
	defer file.Close()
	_, err = io.Copy(w, io.LimitReader(file, limit))
	return err == nil
}
