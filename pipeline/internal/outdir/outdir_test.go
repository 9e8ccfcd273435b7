package outdir

import (
	"context"
	"errors"
	"maps"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

func folder(t *testing.T, files map[string]string) Dir {
	dir := Dir(t.TempDir())
	for name, content := range files {
		if err := os.WriteFile(dir.Path(name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func requireContents(t *testing.T, dir Dir, want map[string]string) {
	t.Helper()
	got := map[string]string{}
	for _, name := range dir.Names() {
		got[name] = string(dir.Read(name))
	}
	if !maps.Equal(got, want) {
		t.Errorf("the folder holds %v, want %v", got, want)
	}
}

func lock(t *testing.T, dir Dir) *Stage {
	t.Helper()
	stage, err := Lock(t.Context(), dir, nil)
	if err != nil {
		t.Fatal(err)
	}
	return stage
}

// stageAll stages "new" under each name, in a change to which "mine" is precious.
func stageAll(t *testing.T, stage *Stage, names ...string) Change {
	change := Change{Precious: func(f File, _ bool) string {
		if f.SHA256 == HashOf([]byte("mine")) {
			return "is mine"
		}
		return ""
	}}
	for _, name := range names {
		file, err := stage.Write(name, []byte("new"))
		if err != nil {
			t.Fatal(err)
		}
		change.Place = append(change.Place, file)
	}
	return change
}

var before = map[string]string{"old.svg": "old", "mine.svg": "mine", "same.svg": "new", "gone.svg": "old", "stays.svg": "mine", "last.svg": "old"}

func TestCommitKeepsWhatIsPrecious(t *testing.T) {
	dir := folder(t, before)
	same, _ := os.Stat(dir.Path("same.svg"))
	stage := lock(t, dir)
	change := stageAll(t, stage, "old.svg", "mine.svg", "same.svg", "mine.kept-1.svg")
	change.Remove = []string{"gone.svg", "stays.svg", "absent.svg"}
	outcome, err := stage.Commit(change)
	stage.Release()
	if err != nil || len(outcome.Warnings) != 2 || strings.Join(outcome.Removed, " ") != "gone.svg" {
		t.Errorf("Commit = %q, %v", outcome, err)
	}
	requireContents(t, dir, map[string]string{
		"old.svg": "new", "mine.svg": "new", "same.svg": "new", "mine.kept-1.svg": "new", "mine.kept-2.svg": "mine", "stays.svg": "mine", "last.svg": "old",
	})
	if now, _ := os.Stat(dir.Path("same.svg")); !os.SameFile(same, now) {
		t.Error("a file was replaced by its equal, which fails while a viewer holds it open")
	}
}

func TestAFileThatCannotBeReplacedPutsAllBack(t *testing.T) {
	dir := folder(t, before)
	stage := lock(t, dir)
	change := stageAll(t, stage, "old.svg", "mine.svg", "added.svg")
	change.Remove, change.Place = []string{"gone.svg"}, append(change.Place, File{"last.svg", "never staged"})
	_, err := stage.Commit(change)
	stage.Release()
	if err == nil || !strings.Contains(err.Error(), dir.Path("last.svg")) || !strings.Contains(err.Error(), "as it was") {
		t.Errorf("error: %v", err)
	}
	requireContents(t, dir, before)
}

// On a disk that ignores case, this tests that the new file is not removed as the old one.
func TestANameCanChangeItsCase(t *testing.T) {
	dir := folder(t, map[string]string{"a.svg": "new"})
	if ignoresCase := dir.Has("A.svg"); dir.Aliases("a.svg", "A.svg") != ignoresCase {
		t.Errorf("Aliases disagrees with a disk for which ignoring case is %v", ignoresCase)
	}
	stage := lock(t, dir)
	change := stageAll(t, stage, "A.svg")
	change.Remove = []string{"a.svg"}
	if _, err := stage.Commit(change); err != nil {
		t.Error(err)
	}
	stage.Release()
	requireContents(t, dir, map[string]string{"A.svg": "new"})
}

func TestRunsTakeTurns(t *testing.T) {
	const runs = 12
	dir := folder(t, nil)
	var all sync.WaitGroup
	for range runs {
		all.Go(func() {
			stage, err := Lock(t.Context(), dir, nil)
			if err != nil {
				t.Error(err)
				return
			}
			defer stage.Release()
			count, _ := strconv.Atoi(string(dir.Read("count")))
			time.Sleep(time.Millisecond)
			os.WriteFile(dir.Path("count"), []byte(strconv.Itoa(count+1)), 0o666)
		})
	}
	all.Wait()
	requireContents(t, dir, map[string]string{"count": strconv.Itoa(runs)})
}

func TestALivingRunKeepsTheFolderHoweverLongItDraws(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := folder(t, nil)
		defer lock(t, dir).Release()
		ctx, cancel := context.WithTimeout(t.Context(), 5*lease)
		defer cancel()
		told := 0
		if _, err := Lock(ctx, dir, func() { told++ }); !errors.Is(err, context.DeadlineExceeded) || told != 1 {
			t.Errorf("the second run got %v, and was told %d times to wait", err, told)
		}
	})
}

func TestASuspendedRunLosesTheFolderAndCannotCommit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := folder(t, before)
		suspended := lock(t, dir)
		change := stageAll(t, suspended, "old.svg")
		close(suspended.released) // its heartbeat stops
		started := time.Now()
		lock(t, dir).Release()
		if waited := time.Since(started); waited < lease || waited > 2*lease {
			t.Errorf("the second run waited %v", waited)
		}
		_, errCommit := suspended.Commit(change)
		_, errWrite := suspended.Write("more.svg", nil)
		if !errors.Is(errCommit, ErrDisplaced) || !errors.Is(errWrite, ErrDisplaced) {
			t.Errorf("the first run got %v and %v", errCommit, errWrite)
		}
		requireContents(t, dir, before)
	})
}
