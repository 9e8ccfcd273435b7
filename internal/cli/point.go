package cli

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
	"harqlab/internal/study/scenario"
)

func solveCommand() *cobra.Command {
	return pointCommand(false, &cobra.Command{
		Use:   "solve",
		Short: "Find the best powers and rate, by default for energy efficiency",
		Example: `  harqlab solve --scheme ir --rounds 5 --max-outage 1e-4 --min-goodput 2
  harqlab solve --scheme cc --rounds 3 --min-goodput 2 --model asymptotic --score exact --json
  harqlab solve --scheme cc --rounds 4 --max-outage 1e-3 --model lte
  harqlab solve --scheme ir --rounds 4 --max-outage 1e-5 --channel markov --circuit-power 5 --max-power 100`,
	})
}

func evalCommand() *cobra.Command {
	return pointCommand(true, &cobra.Command{
		Use:   "eval",
		Short: "Give the outage and efficiencies of given powers",
		Example: `  harqlab eval --scheme cc --rate 2 --powers 10,10
  harqlab eval --scheme ir --rate 2 --rounds 4 --snr-db 20 --model monte-carlo --json`,
	})
}

// pointCommand completes a command that computes one scenario.
func pointCommand(givenPowers bool, cmd *cobra.Command) *cobra.Command {
	settings := addParameterFlags(cmd, slices.Collect(param.All())...)
	asJSON := addJSONFlag(cmd)
	cmd.Args = flagsOnly
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := needPowers(settings); givenPowers && err != nil {
			return err
		}
		s, err := resolve(cmd, settings)
		if err != nil {
			return err
		}
		result := s.Evaluate(cmd.Context(), nil)
		switch result.Outcome {
		case scenario.Failed:
			return asFailure(errors.Join(cmd.Context().Err(), errors.New(result.Status())))
		case scenario.NoValue:
			warn(cmd, result.Status())
		}
		warn(cmd, result.Outage.Warnings...)
		p := metric.NewPoint(s, &result, nil)
		if *asJSON {
			return emit(cmd, pointJSON(p, settings))
		}
		return emit(cmd, pointText(p))
	}
	return cmd
}
