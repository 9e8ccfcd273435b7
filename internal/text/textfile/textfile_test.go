package textfile_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"harqlab/internal/text/textfile"
)

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("error %v, want one with %q", err, want)
	}
}

func TestErrorOmitsUnknownParts(t *testing.T) {
	for want, e := range map[string]textfile.Error{
		"a.csv:2:3: bad": {File: "a.csv", Line: 2, Column: 3},
		"a.csv:2: bad":   {File: "a.csv", Line: 2},
		"a.csv: bad":     {File: "a.csv", Column: 3},
		"2:3: bad":       {Line: 2, Column: 3},
		"bad":            {},
	} {
		if e.Cause = "bad"; e.Error() != want {
			t.Errorf("got %q, want %q", e.Error(), want)
		}
	}
}

func TestRead(t *testing.T) {
	dir := t.TempDir()
	write := func(name, content string) string {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	good := write("good", "a\r\nb")
	for _, limit := range []int64{4, math.MaxInt64} {
		if text, err := textfile.Read(good, limit); text != "a\nb" || err != nil {
			t.Errorf("limit %d: %q, %v", limit, text, err)
		}
	}
	for _, c := range []struct {
		path  string
		limit int64
		want  string
	}{
		{good, 3, "good: the file is larger than the limit of 3 bytes"},
		{write("large", strings.Repeat("a", 1<<20+1)), 1 << 20, "limit of 1 MiB"},
		{write("binary", "a\nbc\x01"), 9, "binary:2:3: the control character U+0001"},
		{dir, 9, "is a folder"},
		{filepath.Join(dir, "absent"), 9, "absent: "},
	} {
		_, err := textfile.Read(c.path, c.limit)
		wantError(t, err, c.want)
		if fault, ok := errors.AsType[*textfile.Error](err); !ok || fault.File != c.path || strings.Contains(fault.Cause, dir) {
			t.Errorf("%#v does not name %s once", err, c.path)
		}
	}
}
