package cli

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"harqlab/internal/study/plan"
	"harqlab/internal/text/plain"
)

// pollInterval is half the longest delay from a save to the start of a run.
// Polling, unlike the system's notifications, also works on a network drive.
const pollInterval = 100 * time.Millisecond

// watch runs a spec, and again after each change to a file that it reads, until
// the command is interrupted. A change also ends a run that is under way, whose
// finished points stay in the cache.
func watch(cmd *cobra.Command, load func() (*plan.Plan, error), run func(context.Context, *plan.Plan) error) error {
	var inputs []string
	for cmd.Context().Err() == nil {
		// The snapshot comes before the reading, so that no save falls between the two.
		before := snapshot(inputs)
		p, err := load()
		read := inputsOf(p, err)
		if len(read) == 0 {
			if err == nil {
				err = errors.New("--watch needs a spec on disk; 'harqlab init' writes one")
			}
			return err
		}
		if !slices.Equal(read, inputs) {
			inputs = read
			continue
		}
		ctx, changed := context.WithCancel(cmd.Context())
		go func(inputs []string) {
			awaitChange(ctx, inputs, before)
			changed()
		}(inputs)
		if err == nil {
			err = run(ctx, p)
		}
		if err != nil && !errors.Is(err, context.Canceled) {
			cmd.PrintErrln(err)
		}
		if ctx.Err() == nil {
			cmd.PrintErrf("watching %s; Ctrl-C stops\n", plain.Count(len(inputs), "input"))
		}
		if <-ctx.Done(); cmd.Context().Err() == nil {
			cmd.PrintErrf("\n%s: an input changed\n", time.Now().Format(time.TimeOnly))
		}
	}
	return nil
}

// inputsOf returns the files and folders that a load read, also if it failed.
func inputsOf(p *plan.Plan, err error) []string {
	if placed, ok := errors.AsType[inputErrors](err); ok {
		err = placed.error
	}
	if refused, ok := errors.AsType[*plan.LoadError](err); ok {
		return refused.Inputs
	} else if err != nil {
		return nil
	}
	return p.Inputs
}

// awaitChange returns when the inputs differ from a snapshot and have come to
// rest, since an editor saves in several steps.
func awaitChange(ctx context.Context, inputs []string, before string) {
	for last, tick := before, time.Tick(pollInterval); ; {
		select {
		case <-tick:
		case <-ctx.Done():
			return
		}
		now := snapshot(inputs)
		if now != before && now == last {
			return
		}
		last = now
	}
}

// snapshot returns text that changes when a file among the inputs does, or when
// a folder among them gains or loses a file of the same kind as an input.
func snapshot(inputs []string) string {
	// Some disks keep times to 2 s only, so this much of a file's content counts too.
	const hashedBytes = 1 << 18
	hash := sha256.New()
	for _, path := range inputs {
		info, err := os.Stat(path)
		switch fmt.Fprintln(hash, path, err); {
		case err != nil:
		case info.IsDir():
			entries, _ := os.ReadDir(path)
			for _, entry := range entries {
				if couldBeIncluded(entry.Name(), inputs) {
					fmt.Fprintln(hash, entry.Name())
				}
			}
		case info.Mode().IsRegular():
			fmt.Fprintln(hash, info.Size(), info.ModTime(), info.Mode())
			if file, err := os.Open(path); err == nil {
				io.CopyN(hash, file, hashedBytes)
				file.Close()
			}
		}
	}
	return string(hash.Sum(nil))
}

// couldBeIncluded tells a new spec from an editor's swap and backup files.
func couldBeIncluded(name string, inputs []string) bool {
	sameKind := func(path string) bool { return filepath.Ext(path) == filepath.Ext(name) }
	return !strings.HasPrefix(name, ".") && filepath.Ext(name) != "" && (sameKind(".yml") || slices.ContainsFunc(inputs, sameKind))
}
