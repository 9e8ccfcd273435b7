package main

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts the real command on the PATH of every test.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"harqlab": main}) }

func TestScripts(t *testing.T) {
	testdata, err := filepath.Abs("testdata")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Setup: func(env *testscript.Env) error {
			env.Setenv("TESTDATA", testdata)
			return nil
		},
		Dir: "testdata/script", RequireExplicitExec: true,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": status, "near": near, "same": same, "manifest": manifest, "replace": replace, "copy": copyFolder,
		},
	})
}

// status N ARGS... runs harqlab and requires that exit status.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if exit, ok := ts.Exec("harqlab", args[1:]...).(*exec.ExitError); ok {
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// near FIELD VALUE TOLERANCE compares a number of the JSON on standard output by relative error.
func near(ts *testscript.TestScript, _ bool, args []string) {
	var fields map[string]json.RawMessage
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &fields))
	number := func(text string) float64 {
		x, err := strconv.ParseFloat(text, 64)
		ts.Check(err)
		return x
	}
	if got := number(string(fields[args[0]])); !(math.Abs(got/number(args[1])-1) <= number(args[2])) {
		ts.Fatalf("%s = %v, want %s within %s", args[0], got, args[1], args[2])
	}
}

// same DIR DIR requires the same outputs, byte for byte, but for the manifest.
func same(ts *testscript.TestScript, _ bool, args []string) {
	a, b := hashes(ts.MkAbs(args[0])), hashes(ts.MkAbs(args[1]))
	delete(a, "manifest.json")
	delete(b, "manifest.json")
	if len(a) == 0 || fmt.Sprint(a) != fmt.Sprint(b) {
		ts.Fatalf("the folders differ:\n%v\n%v", a, b)
	}
}

// manifest DIR requires that the manifest lists each other file with its hash.
func manifest(ts *testscript.TestScript, _ bool, args []string) {
	var m struct {
		Outputs []struct{ File, SHA256 string }
	}
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0]+"/manifest.json")), &m))
	listed, found := map[string]string{}, hashes(ts.MkAbs(args[0]))
	delete(found, "manifest.json")
	for _, o := range m.Outputs {
		listed[o.File] = o.SHA256
	}
	if fmt.Sprint(listed) != fmt.Sprint(found) {
		ts.Fatalf("the manifest lists\n%v\nbut the folder holds\n%v", listed, found)
	}
}

// replace FILE OLD NEW edits a file.
func replace(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	if !strings.Contains(text, args[1]) {
		ts.Fatalf("%s does not hold %q", args[0], args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(text, args[1], args[2])), 0o666))
}

// copy FROM TO copies a folder.
func copyFolder(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.CopyFS(ts.MkAbs(args[1]), os.DirFS(ts.MkAbs(args[0]))))
}

// hashes returns the SHA-256 of each entry of a folder; that of a folder is "".
func hashes(dir string) map[string]string {
	entries, _ := os.ReadDir(dir)
	all := map[string]string{}
	for _, entry := range entries {
		all[entry.Name()] = ""
		if content, err := os.ReadFile(filepath.Join(dir, entry.Name())); err == nil {
			all[entry.Name()] = fmt.Sprintf("%x", sha256.Sum256(content))
		}
	}
	return all
}

// A cached number could go stale if a package that computes it were missing from the hash.
func TestTheCodeHashCoversAllThatComputes(t *testing.T) {
	list, err := exec.Command("go", "list", "-deps", "./internal/study/scenario").Output()
	if err != nil {
		t.Fatal(err)
	}
	packages := 0
	for path := range strings.FieldsSeq(string(list)) {
		if dir, ours := strings.CutPrefix(path, "harqlab/"); ours {
			packages++
			if _, err := fs.Stat(code, dir); err != nil {
				t.Errorf("main.go does not embed %s", dir)
			}
		}
	}
	if packages < 5 {
		t.Errorf("found only %d packages", packages)
	}
}
