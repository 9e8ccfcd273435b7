package main

import (
	"bytes"
	"io/fs"
	"strings"
	"testing"
)

// On amd64, gonum's floats.Sum groups its terms by the slice's alignment in
// memory. A result that used it would differ between runs in its last digit.
func TestNoResultUsesASumThatDependsOnItsAddress(t *testing.T) {
	files := 0
	err := fs.WalkDir(code, ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		files++
		source, err := code.ReadFile(path)
		if bytes.Contains(source, []byte("floats.Sum(")) {
			t.Errorf("%s calls floats.Sum; call inorder.Sum", path)
		}
		return err
	})
	if err != nil || files == 0 {
		t.Errorf("read %d files: %v", files, err)
	}
}
