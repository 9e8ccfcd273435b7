package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"harqlab/experiments"
	"harqlab/internal/study/plan"
	"harqlab/pipeline"
)

const (
	defaultSpec = "experiments.yaml"
	defaultOut  = "out"
)

type runFlags struct {
	spec    experiments.Options
	options pipeline.Options
	noCache bool
	watch   bool
	shard   string
}

func runCommand(embedded Embedded) *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run [SPEC]",
		Short: "Compute a spec, and write its figures, tables and report",
		Long: "Compute a spec, and write its figures, tables and report.\n" +
			"With no SPEC, run takes ./" + defaultSpec + ", or else the paper's spec, which is built in.",
		Example: `  harqlab run
  harqlab run --only fig01,fig05 --set rho=0.9
  harqlab run mine.yaml --out mine --strict
  harqlab run mine.yaml --watch
  harqlab run --shard 3/8 --cache /shared/cache`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args, embedded) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.options.Out, "out", defaultOut, "write the outputs to `DIR`")
	flags.StringSliceVar(&f.spec.Only, "only", nil, "run only the experiments `ID,ID`; the report keeps the others")
	addSetFlag(cmd, &f.spec)
	flags.IntVar(&f.options.Jobs, "jobs", 0, "use `N` cores (default all)")
	flags.StringVar(&f.options.Cache, "cache", ".harqlab-cache", "keep costly results in `DIR`")
	flags.BoolVar(&f.noCache, "no-cache", false, "compute and draw everything afresh, and write no cache")
	flags.BoolVar(&f.watch, "watch", false, "run again whenever the spec, an include or an overlay is saved")
	flags.StringVar(&f.shard, "shard", "", "compute share `I/N` of the costly points into the cache, and draw nothing")
	flags.BoolVar(&f.options.Strict, "strict", false, "exit with status 1 if a claim's verdict is not the expected one")
	return cmd
}

func addSetFlag(cmd *cobra.Command, spec *experiments.Options) {
	cmd.Flags().StringArrayVar(&spec.Set, "set", nil, "override a fixed parameter with `NAME=VALUE`; may be repeated")
}

func (f *runFlags) run(cmd *cobra.Command, args []string, embedded Embedded) error {
	if err := f.check(cmd); err != nil {
		return err
	}
	var err error
	f.options.Log, f.options.Build = cmd.ErrOrStderr(), build()
	if f.options.Build.Code, err = codeHash(embedded.Code); err != nil {
		return asFailure(err)
	}
	if f.options.Jobs > 0 { // the link works in parallel within a point too
		runtime.GOMAXPROCS(min(f.options.Jobs, runtime.GOMAXPROCS(0)))
	}
	read := func() (*plan.Plan, error) { return load(args, f.spec, embedded) }
	if f.watch {
		return watch(cmd, read, f.runPlan)
	}
	p, err := read()
	if err != nil {
		return err
	}
	return f.runPlan(cmd.Context(), p)
}

func (f *runFlags) runPlan(ctx context.Context, p *plan.Plan) error {
	tuneCollector(p)
	err := pipeline.Run(ctx, p, f.options)
	if errors.Is(err, pipeline.ErrForeignFile) {
		return inputErrors{err}
	}
	return asFailure(err)
}

// tuneCollector trades time for memory in a long sweep, whose results all stay
// alive, so that Go's default would double their size.
func tuneCollector(p *plan.Plan) {
	const longSweep = 50_000 // points, or some 25 MB of results
	points := 0
	for _, e := range p.Experiments {
		points += e.Len()
	}
	if points >= longSweep && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(50)
	}
}

// check refuses flags that make no sense, and completes the options.
func (f *runFlags) check(cmd *cobra.Command) error {
	const maxJobs = 4096
	given := cmd.Flags().Changed
	switch {
	case given("jobs") && (f.options.Jobs < 1 || f.options.Jobs > maxJobs):
		return fmt.Errorf("--jobs must be from 1 to %d", maxJobs)
	case given("only") && len(f.spec.Only) == 0:
		return errors.New("--only needs at least one id")
	case f.options.Out == "":
		return errors.New("--out needs a folder")
	case f.options.Cache == "":
		return errors.New("--cache needs a folder; --no-cache turns it off")
	case f.noCache && given("cache"):
		return errors.New("give --cache or --no-cache, not both")
	case f.noCache && given("shard"):
		return errors.New("--shard computes into the cache, so it cannot go with --no-cache")
	case f.watch && given("shard"):
		return errors.New("--shard draws nothing, so it cannot go with --watch")
	case f.noCache:
		f.options.Cache = ""
	}
	for i, id := range f.spec.Only {
		f.spec.Only[i] = strings.TrimSpace(id)
	}
	if given("shard") {
		index, count, _ := strings.Cut(f.shard, "/")
		i, errI := strconv.Atoi(index)
		n, errN := strconv.Atoi(count)
		if errI != nil || errN != nil || i < 1 || i > n {
			return fmt.Errorf("--shard %q: write I/N with I from 1 to N, such as 3/8", f.shard)
		}
		f.options.Shard, f.options.Shards = i, n
	}
	return nil
}
