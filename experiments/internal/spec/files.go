package spec

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"harqlab/internal/text/textfile"
)

// files is where a spec and the files that it names are.
type files interface {
	read(path string, limit int64) (string, error)
	list(folder string) ([]fs.DirEntry, error)
	// identity is the same for every path to one file.
	identity(path string) string
	// absolute returns the name by which any program finds a file, or "" if it has none.
	absolute(path string) string
}

// beside resolves a path that stands in a spec. Either kind of slash separates
// folders, so that a spec works on every system.
func beside(spec, path string) string {
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(spec), path)
}

type disk struct{}

func (disk) read(path string, limit int64) (string, error) { return textfile.Read(path, limit) }

func (disk) list(folder string) ([]fs.DirEntry, error) { return os.ReadDir(folder) }

func (disk) absolute(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

func (d disk) identity(path string) string {
	path = d.absolute(path)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return path
}

// embedded files are part of the program, and so need no limit on their size.
type embedded struct{ fs.FS }

func (e embedded) read(path string, _ int64) (string, error) {
	data, err := fs.ReadFile(e.FS, e.identity(path))
	if err != nil {
		return "", err
	}
	return textfile.DecodeFile(path, data)
}

func (e embedded) list(folder string) ([]fs.DirEntry, error) {
	return fs.ReadDir(e.FS, e.identity(folder))
}

func (embedded) absolute(string) string { return "" }

func (embedded) identity(path string) string { return filepath.ToSlash(filepath.Clean(path)) }
