package cli

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"harqlab/experiments"
	"harqlab/internal/study/plan"
	"harqlab/internal/text/plain"
	"harqlab/internal/text/roughly"
	"harqlab/pipeline"
)

func checkCommand(embedded Embedded) *cobra.Command {
	var spec experiments.Options
	cmd := &cobra.Command{
		Use:     "check [SPEC]",
		Short:   "Check a spec and list its experiments and rough cost, without computing anything",
		Example: "  harqlab check\n  harqlab check mine.yaml --set rounds=8",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			p, err := load(args, spec, embedded)
			if err != nil {
				return err
			}
			warn(cmd, p.Warnings...)
			var rows [][]string
			points := 0
			for _, e := range p.Experiments {
				points += e.Len()
				rows = append(rows, []string{e.ID, plain.Count(e.Len(), "point"), plain.Count(len(e.Claims), "claim"), plain.Text(e.Title)})
			}
			return emit(cmd, columns(rows)+costLine(p)+fmt.Sprintf("ok: %s, %s\n", plain.Count(len(rows), "experiment"), plain.Count(points, "point")))
		},
	}
	addSetFlag(cmd, &spec)
	return cmd
}

// costLine says how long a plan takes, unless that is a moment.
func costLine(p *plan.Plan) string {
	cost := pipeline.Cost(p)
	if cost < time.Second {
		return ""
	}
	return "cost: " + roughly.Time(cost.Seconds()) + " of CPU time with nothing cached\n"
}
