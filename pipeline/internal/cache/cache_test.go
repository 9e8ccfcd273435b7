package cache

import (
	"errors"
	"io/fs"
	"os"
	"testing"
)

func TestOnlyAWholeEntryOfTheSameCodeIsFound(t *testing.T) {
	c := Cache{Dir: t.TempDir(), Code: "one"}
	key, other := c.Key("a"), c.Key("b")
	if err := errors.Join(c.Put(key, []byte("0.25\n")), c.Put(other, []byte("0.5"))); err != nil {
		t.Fatal(err)
	}
	if got, err := c.Get(key); err != nil || string(got) != "0.25\n" {
		t.Fatalf("Get = %q, %v", got, err)
	}
	newer := Cache{Dir: c.Dir, Code: "two"}
	if _, err := newer.Get(newer.Key("a")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("with other code: %v", err)
	}

	whole, _ := os.ReadFile(c.path(key))
	swapped, _ := os.ReadFile(c.path(other))
	for name, content := range map[string]string{
		"empty": "", "cut": string(whole[:len(whole)-2]), "edited": string(whole[:len(whole)-2]) + "6\n", "swapped": string(swapped),
	} {
		if err := os.WriteFile(c.path(key), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		if got, err := c.Get(key); !errors.Is(err, ErrDamaged) {
			t.Errorf("%s: Get = %q, %v", name, got, err)
		}
	}
}
