// Package outdir changes an output folder so that no file is ever lost or
// half written, whatever fails and however many runs share the folder.
//
// A run first takes the folder for itself by making a [Stage], a hidden folder
// inside it. It writes its new files there, and [Stage.Commit] then puts all of
// them in place, or none.
package outdir

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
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

// Names lists the folder, with each name spelt as it is on the disk.
func (d Dir) Names() []string {
	entries, _ := os.ReadDir(string(d))
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names
}

// Spelling returns the name under which the folder lists the file that a name
// leads to, or "" if there is none. The two differ on a disk that ignores letter
// case. Only the listing is sure: a cache may still answer for a name that is gone.
func (d Dir) Spelling(name string) string {
	names := d.Names()
	if slices.Contains(names, name) {
		return name
	}
	if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) }); i >= 0 && d.Has(name) {
		return names[i]
	}
	return ""
}

// Aliases reports whether two names lead to one file.
func (d Dir) Aliases(a, b string) bool {
	return a == b || (strings.EqualFold(a, b) && d.Has(a) && d.Spelling(a) == d.Spelling(b))
}

// Read returns the content of a file.
func (d Dir) Read(name string) []byte { return d.ReadStart(name, math.MaxInt64) }

// ReadStart returns up to limit bytes of a file.
func (d Dir) ReadStart(name string, limit int64) []byte {
	file, size := d.open(name)
	if file == nil {
		return nil
	}
	defer file.Close()
	content := make([]byte, min(size, limit))
	n, _ := io.ReadFull(file, content)
	return content[:n]
}

// Hash returns the SHA-256 of a file in hexadecimal, or "" if it cannot be read.
func (d Dir) Hash(name string) string {
	file, _ := d.open(name)
	if file == nil {
		return ""
	}
	defer file.Close()
	return HashAll(file)
}

// HashAll returns what [Dir.Hash] does for a file that is open.
func HashAll(file io.Reader) string {
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// HashOf returns what [Dir.Hash] does for a file with this content.
func HashOf(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}

// open returns a regular file and its size, or else nil.
func (d Dir) open(name string) (*os.File, int64) {
	info, err := os.Lstat(d.Path(name))
	if err != nil || !info.Mode().IsRegular() {
		return nil, 0
	}
	file, _ := os.Open(d.Path(name))
	return file, info.Size()
}
