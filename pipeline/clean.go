package pipeline

import (
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"harqlab/pipeline/internal/ledger"
	"harqlab/pipeline/internal/outdir"
)

// Clean removes the outputs of every spec from a folder, but for those with an
// extension in keep, such as "csv", and returns their names. As in [Run], a file
// stays if it was edited, if harqlab did not write it, or if a spec reads it.
// Log, which may be nil, is told of each output that stays for such a reason.
func Clean(ctx context.Context, folder string, keep []string, log io.Writer) (removed []string, err error) {
	dir := outdir.Dir(folder)
	if !dir.Has(".") {
		return nil, nil
	}
	return changeFolder(ctx, dir, newLog(log), func(_ *outdir.Stage, earlier *ledger.Ledger) (outdir.Change, error) {
		return earlier.Clean(func(name string) bool {
			return slices.Contains(keep, strings.TrimPrefix(filepath.Ext(name), "."))
		}), nil
	})
}
