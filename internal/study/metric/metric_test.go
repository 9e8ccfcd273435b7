package metric

import (
	"math"
	"strings"
	"testing"

	"harqlab/internal/study/param"
	"harqlab/internal/study/scenario"
)

func evaluate(t *testing.T, pairs string) Point {
	t.Helper()
	var settings param.Settings
	for pair := range strings.FieldsSeq(pairs) {
		name, text, _ := strings.Cut(pair, "=")
		id, err := param.Lookup(name)
		if err == nil {
			settings[id], err = id.Def().Parse(text)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	s, conflicts := scenario.Resolve(&settings)
	if conflicts != nil {
		t.Fatal(conflicts[0])
	}
	result := s.Evaluate(t.Context(), nil)
	return NewPoint(s, &result, nil)
}

func wantValues(t *testing.T, p Point, values map[string]float64) {
	t.Helper()
	for name, want := range values {
		if got := Must(name).Value(p); math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-12*math.Abs(want) {
			t.Errorf("%s: %s = %v, want %v", p.Scenario, name, got, want)
		}
	}
}

// The noise is 1 mW, so the asymptotic outages are 1/(5·2) and 1/(5·2·20·0.5).
// The rest is worked by hand from docs/problems.md.
func TestMetricsOfAWorkedExample(t *testing.T) {
	const radio = "scheme=type1 model=asymptotic rho=0 rate=1 gains=2,0.5 powers=0.005,0.02 max_outage=0.04 bandwidth=1e6 path_loss_db=114 amplifier_efficiency=0.5"
	p := evaluate(t, radio+" circuit_power=0.01")
	p.Baseline = evaluate(t, radio).Result
	wantValues(t, p, map[string]float64{
		"outage": 0.01, "outage_ratio": 0.25, "goodput": 0.99, "mean_rounds": 1.1, "mean_length": 1.1, "throughput": 0.9,
		"average_power": 0.007, "consumed_power": 0.025, "long_term_power": 0.007 / 1.1,
		"energy_efficiency": 0.99e6 / 0.025, "energy_per_bit": 0.025 / 0.99e6,
		"average_power_db": 10 * math.Log10(7), "average_power_dbm": 10 * math.Log10(7), "ebn0_db": 10 * math.Log10(11/0.99),
		"power_2": 0.02, "power_db_2": 10 * math.Log10(20), "power_dbm_1": 10 * math.Log10(5), "length_2": 1, "length_3": math.NaN(),
		"efficiency_loss": 44, "efficiency_gain": -44, "efficiency_difference": 0.99e6/0.025 - 0.99e6/0.014,
	})
	if got := Must("power_2").InWatts().Label(); got != "Transmit power @{P}_{2} (W)" {
		t.Errorf("the label in watts is %q", got)
	}
}

func TestThroughputGain(t *testing.T) {
	const link = "scheme=cc model=asymptotic rate=1 powers="
	p := evaluate(t, link+"10")
	p.Baseline = evaluate(t, link+"4").Result
	wantValues(t, p, map[string]float64{"throughput_gain": 100 * (0.9/0.75 - 1)})
}

// dB over the noise and dBm differ, and Eb/N0 is that of one antenna.
func TestDecibels(t *testing.T) {
	const link = "scheme=cc model=asymptotic rate=1 antennas=2 "
	wantValues(t, evaluate(t, link+"powers=1 bandwidth=1e6 path_loss_db=134"), map[string]float64{
		"power_db_1": 10, "power_dbm_1": 30, "average_power_db": 10, "average_power_dbm": 30, "ebn0_db": 10 * math.Log10(10/0.995),
	})
	wantValues(t, evaluate(t, link+"powers=10"), map[string]float64{"power_db_1": 10, "power_dbm_1": math.NaN(), "average_power_dbm": math.NaN()})
}

func TestThePapersFormulasHaveNoValueBeyondIt(t *testing.T) {
	const problem = "scheme=ir rounds=3 min_goodput=1 model=asymptotic "
	for pairs, applies := range map[string]bool{
		"rho=0.3": true, "channel=markov": true, "channel=jakes doppler=0.6 antennas=1": true,
		"nakagami_m=2": false, "antennas=2": false, "rician_k=1": false, "amplifier_efficiency=0.5": false, "bandwidth=1e6": false,
	} {
		p := evaluate(t, problem+pairs)
		for _, m := range All {
			if m.Kind == Formula && math.IsNaN(m.Value(p)) == applies {
				t.Errorf("%s: %s = %v", pairs, m.Name, m.Value(p))
			}
		}
	}
}

// With one round the three schemes are the same, and the bounds meet.
func TestBoundsOnIRMeetAtOneRound(t *testing.T) {
	p := evaluate(t, "scheme=ir rounds=1 min_goodput=2 max_outage=0.01 model=asymptotic")
	want := 2 * 0.01 / (math.Exp2(2/0.99) - 1)
	wantValues(t, p, map[string]float64{"energy_efficiency": want, "ir_bound_low": want, "ir_bound_high": want, "surrogate_excess": 1})
}

func TestAPointWithNoValueKeepsItsGivenPowers(t *testing.T) {
	p := evaluate(t, "scheme=cc rate=1 powers=0,5 model=asymptotic")
	wantValues(t, p, map[string]float64{"power_2": 5, "rate": 1, "outage": math.NaN(), "mean_rounds": math.NaN(), "ebn0_db": math.NaN()})
}
