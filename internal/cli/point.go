package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
	"harqlab/internal/study/scenario"
	"harqlab/model/lte"
)

func solveCommand() *cobra.Command {
	return pointCommand(false, &cobra.Command{
		Use:   "solve",
		Short: "Find the powers and rate with the highest energy efficiency",
		Example: `  harqlab solve --scheme ir --rounds 5 --max-outage 1e-4 --min-goodput 2
  harqlab solve --scheme cc --rounds 3 --min-goodput 2 --model asymptotic --score exact --json
  harqlab solve --scheme cc --rounds 4 --max-outage 1e-3 --model lte`,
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
	cmd.Args = cobra.NoArgs
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := needPowers(settings); givenPowers && err != nil {
			return err
		}
		s, err := resolve(cmd, settings)
		if err != nil {
			return err
		}
		result := s.Evaluate(cmd.Context(), lte.Calibrate)
		switch result.Outcome {
		case scenario.Failed:
			return asFailure(errors.Join(cmd.Context().Err(), errors.New(result.Status())))
		case scenario.NoValue:
			warn(cmd, result.Status())
		}
		warn(cmd, result.Outage.Warnings...)
		p := metric.Point{Scenario: s, Result: &result}
		if *asJSON {
			return emit(cmd, pointJSON(p))
		}
		return emit(cmd, pointText(p))
	}
	return cmd
}

func pointJSON(p metric.Point) string {
	var o object
	for id := range param.All() {
		if id != param.Rate && id != param.Powers { // they stand among the metrics
			o.parameter(id, p.Scenario.Settings[id])
		}
	}
	for _, m := range metric.All {
		switch {
		case math.IsNaN(m.Value(p)) && m.Kind != metric.PerRound:
		case m.Kind == metric.Standard:
			o.number(m.Name, m.Value(p))
		case m.Kind == metric.PerRound && slices.ContainsFunc(m.Rounds(p), func(x float64) bool { return !math.IsNaN(x) }):
			o.numbers(m.Name, m.Rounds(p))
		}
	}
	o.text("status", p.Result.Status())
	o.texts("warnings", p.Result.Outage.Warnings)
	return o.String()
}

func pointText(p metric.Point) string {
	heading := p.Scenario.String() + "\n\n"
	if p.Result.Outcome != scenario.OK {
		return heading + p.Result.Status() + "\n"
	}
	var totals [][]string
	for _, m := range metric.All {
		if x := m.Value(p); m.Kind == metric.Standard && !math.IsNaN(x) {
			totals = append(totals, []string{m.Name, fmt.Sprintf("%.7g %s", x, m.Unit)})
		}
	}

	rounds := [][]string{{"round", "power", "power (dB)", "outage"}}
	outage := p.Result.Outage
	if outage.Low != nil {
		rounds[0] = append(rounds[0], "95% interval")
	}
	for l, power := range p.Result.Design.Powers {
		decibels := "silent"
		if power > 0 {
			decibels = fmt.Sprintf("%.3f", 10*math.Log10(power))
		}
		row := []string{fmt.Sprint(l + 1), fmt.Sprintf("%.7g", power), decibels, fmt.Sprintf("%.7g", outage.Rounds[l])}
		if outage.Low != nil {
			row = append(row, fmt.Sprintf("%.5g to %.5g", outage.Low[l], outage.High[l]))
		}
		rounds = append(rounds, row)
	}
	return heading + columns(totals) + "\n" + columns(rounds)
}
