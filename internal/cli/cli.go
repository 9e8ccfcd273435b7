// Package cli is the harqlab command.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"time"

	"github.com/spf13/cobra"
)

// Embedded is the files that the program carries.
type Embedded struct {
	// Specs holds the paper's spec, and Code the source that computes results.
	Specs, Code fs.FS
}

// Exit statuses.
const (
	done     = 0
	failed   = 1
	badInput = 2
)

// failure marks an error as one of the work. Any other is about the input.
type failure struct{ error }

// inputErrors is a list of faults that each name their own place.
type inputErrors struct{ error }

// Main runs a command line, given without the program's name, until it is done
// or ctx ends. It returns the exit status.
func Main(ctx context.Context, args []string, stdout, stderr io.Writer, embedded Embedded) int {
	// grace is how long a command may take to tidy up after Ctrl-C. Every
	// write is atomic, so it is safe to leave one that takes longer.
	const grace = 500 * time.Millisecond
	root := rootCommand(embedded)
	root.SetArgs(append([]string{}, args...)) // nil would mean those of the process
	root.SetOut(stdout)
	root.SetErr(stderr)
	result := make(chan error, 1)
	go func() { result <- root.ExecuteContext(ctx) }()

	var err error
	select {
	case err = <-result:
	case <-ctx.Done():
		select {
		case err = <-result:
		case <-time.After(grace):
			err = ctx.Err()
		}
	}
	return exitStatus(err, stderr)
}

func rootCommand(embedded Embedded) *cobra.Command {
	root := &cobra.Command{
		Use:   "harqlab",
		Short: "Energy-efficient HARQ over time-correlated fading: figures, claims and designs",
		Long: "harqlab reproduces, checks and extends the paper of Shi, Ma, Yang and Alouini (2018)\n" +
			"on energy-efficient HARQ over time-correlated fading.\n\n" +
			"Exit status: 0 done; 1 the run failed; 2 bad input, with nothing written.",
		Example: `  harqlab run      # draw the paper into out/
  harqlab init     # start a spec of your own
  harqlab solve --scheme ir --rounds 5 --max-outage 1e-4 --min-goodput 2`,
		SilenceUsage: true, SilenceErrors: true,
	}
	root.AddCommand(runCommand(embedded), checkCommand(embedded), cleanCommand(), solveCommand(), evalCommand(), linkCommand(),
		initCommand(), schemaCommand(), versionCommand())
	return root
}

func exitStatus(err error, stderr io.Writer) int {
	if err == nil {
		return done
	}
	if errors.Is(err, context.Canceled) {
		fmt.Fprintln(stderr, "\nharqlab: interrupted; earlier outputs are whole, and cached results are kept")
		return failed
	}
	if _, placed := errors.AsType[inputErrors](err); placed {
		fmt.Fprintln(stderr, err)
		return badInput
	}
	fmt.Fprintln(stderr, "harqlab:", err)
	if _, ok := errors.AsType[failure](err); ok {
		return failed
	}
	return badInput
}

// asFailure marks an error, if there is one, as a [failure].
func asFailure(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

func (f failure) Unwrap() error { return f.error }

// emit writes a command's result to standard output.
func emit(cmd *cobra.Command, text string) error {
	_, err := fmt.Fprint(cmd.OutOrStdout(), text)
	return asFailure(err)
}

func warn(cmd *cobra.Command, warnings ...string) {
	for _, w := range warnings {
		cmd.PrintErrln("warning:", w)
	}
}
