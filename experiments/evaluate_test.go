package experiments_test

import (
	"context"
	"errors"
	"math"
	"testing"
	"testing/fstest"

	"harqlab/experiments"
	"harqlab/model"
	"harqlab/model/lte"
)

// A program can compute the points of a plan itself, with the exported packages alone.
func TestAProgramEvaluatesPointsWithItsOwnCalibrator(t *testing.T) {
	p, err := experiments.Load("spec.yaml", experiments.Options{FS: fstest.MapFS{"spec.yaml": {Data: []byte(`
version: 1
experiments:
  - id: a
    set: {scheme: cc, rounds: 1, rate: 2, seed: 7}
    sweep: {snr_db: [10, 20]}
    series: {model: [exact, lte]}`)}}})
	if err != nil {
		t.Fatal(err)
	}
	e := p.Experiments[0]
	if r, want := e.Scenario(0).Evaluate(t.Context(), lte.Calibrate), -math.Expm1(-0.3); r.Status() != "ok" || math.Abs(r.Outage.Rounds[0]/want-1) > 1e-12 {
		t.Errorf("got %+v, want the outage %v", r, want)
	}
	own := func(_ context.Context, link lte.Config, s model.Scheme, rounds int, seed uint64) (*lte.Model, error) {
		if link.Rate() != 2 || s != model.CC || rounds != 1 || seed != 7 {
			t.Errorf("asked for %+v, %v, %d rounds and seed %d", link, s, rounds, seed)
		}
		return nil, errors.New("not today")
	}
	if got := e.Scenario(2).Evaluate(t.Context(), own); got.Status() != "failed: not today" {
		t.Errorf("got %q, want the calibrator's error", got.Status())
	}
}
