package outdir

import (
	"context"
	"crypto/rand"
	"errors"
	mathrand "math/rand/v2"
	"os"
	"slices"
	"strings"
	"time"
)

// A stage is also the lock on its output folder: a run may go on only if, after
// making its stage, it sees no other. That needs no support from the file
// system, and no process id or clock that two hosts would have to share.
//
// A run shows that it lives by counting in a file of its stage. A run that has
// watched that count stand still for a whole lease deletes the stage. Should
// the first run only have been suspended, it finds its staged files gone, and
// so cannot commit a report that has become false.

const (
	stagePrefix   = ".harqlab-stage-"
	heartbeatFile = ".heartbeat"
)

// lease is how long the run after a killed one waits. A shorter lease makes a
// run on a busy machine more likely to lose its stage and draw again.
const lease = 5 * time.Second

// ErrDisplaced says that another run took this one for dead, and removed its
// stage. The work can be done again on a new stage.
var ErrDisplaced = errors.New("another run took over the output folder")

// Lock creates the output folder if need be, waits until no other run is
// writing to it, and returns a stage. It calls waiting once if that takes long.
func Lock(ctx context.Context, dir Dir, waiting func()) (*Stage, error) {
	if err := os.MkdirAll(string(dir), 0o777); err != nil {
		return nil, err
	}
	rivals := rivals{dir, map[string]heartbeat{}}
	for started := time.Now(); ; {
		if !rivals.alive("") {
			name := stagePrefix + "x" + rand.Text() // the letter keeps the name from reading as a process id
			if err := os.Mkdir(dir.Path(name), 0o777); err != nil {
				return nil, writeError(string(dir), err)
			}
			if !rivals.alive(name) {
				return newStage(dir, Dir(dir.Path(name))), nil
			}
			os.Remove(dir.Path(name))
		}
		if waiting != nil && time.Since(started) > lease/5 {
			waiting()
			waiting = nil
		}
		select { // a random pause parts two runs that keep seeing each other
		case <-time.After(lease/500 + mathrand.N(lease/100)):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// rivals watches the stages of other runs.
type rivals struct {
	dir  Dir
	seen map[string]heartbeat
}

// heartbeat is a stage's count, and when it was first seen.
type heartbeat struct {
	count string
	since time.Time
}

// alive reports whether a stage other than own may belong to a living run, and
// deletes those that cannot.
func (r rivals) alive(own string) bool {
	return slices.ContainsFunc(r.dir.Names(), func(name string) bool {
		if name == own || !strings.HasPrefix(name, stagePrefix) {
			return false
		}
		stage := Dir(r.dir.Path(name))
		count := string(stage.Read(heartbeatFile))
		if last, ok := r.seen[name]; !ok || last.count != count {
			r.seen[name] = heartbeat{count, time.Now()}
		}
		if time.Since(r.seen[name].since) < lease {
			return true
		}
		// Renaming takes the whole stage from its run in one step.
		if dead := r.dir.Path(".dead" + name); os.Rename(string(stage), dead) == nil {
			os.RemoveAll(dead)
		}
		return false
	})
}
