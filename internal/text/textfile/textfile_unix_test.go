//go:build unix

package textfile_test

import (
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"

	"harqlab/internal/text/textfile"
)

func TestReadDoesNotWaitForAPipe(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	if err := unix.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := textfile.Read(pipe, 100)
	wantError(t, err, "not a regular file")
}
