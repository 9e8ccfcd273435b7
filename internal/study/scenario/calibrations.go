package scenario

import (
	"context"

	"harqlab/internal/study/catalog"
)

// Calibrations returns those that [Scenario.EvaluateWith] will ask its cache for,
// without running them.
func (s *Scenario) Calibrations() (asked []catalog.Calibration) {
	note := func(_ context.Context, c catalog.Calibration) (catalog.Calibrated, error) {
		asked = append(asked, c)
		return c.Blank, nil
	}
	for _, m := range [...]*catalog.Model{s.chooser, s.scorer} {
		m.New(context.Background(), s.job(), note) // an error here is Evaluate's to report
	}
	return asked
}
