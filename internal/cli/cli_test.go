package cli

import (
	"strings"
	"testing"
)

func TestCommandsWriteWhereTheyAreTold(t *testing.T) {
	const point = "eval --scheme cc --rate 2 --model asymptotic "
	for _, c := range []struct {
		line           string
		status         int
		stdout, stderr string
	}{
		{point + "--powers 10,10 --rho 0", done, "outage               0.045\n", ""},
		{point + "--powers 10,10 --channel jakes --doppler 0.2 --rho 0.5", done, "channel=jakes doppler=0.2 gains", "warning: --rho has no effect here\n"},
		{point + "--powers 10,10 --power-2 20 --antennas 1 --json", done, `"antennas": 1,`, ""},
		{point + "--powers 0.01 --bandwidth 1e6 --path-loss-db 114", done, "1      0.01       10.000       10.000    0.3\n", ""},
		{point + "--powers 10,10 --channel jakes", badInput, "", "--channel: doppler is required on channel jakes\n"},
		{point + "--powers 10,10 --power-1 1 --power-db-1 2", badInput, "", "given twice"},
		{"solve --scheme cc --rounds 2 --min-goodput 2 --max-outage 1e-3 --model asymptotic", done, "active_limits        max_outage, min_goodput\n", ""},
		{"solve --help", done, "\nThe radio, and watts:\n      --circuit-power", ""},
	} {
		var stdout, stderr strings.Builder
		status := Main(t.Context(), strings.Fields(c.line), &stdout, &stderr, Embedded{})
		holds := func(got *strings.Builder, want string) bool {
			return strings.Contains(got.String(), want) && (got.Len() == 0) == (want == "")
		}
		if status != c.status || !holds(&stdout, c.stdout) || !holds(&stderr, c.stderr) {
			t.Errorf("%s: status %d, with\n%s\nand\n%s", c.line, status, &stdout, &stderr)
		}
	}
}
