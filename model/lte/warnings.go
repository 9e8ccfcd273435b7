package lte

import (
	"slices"

	"harqlab/model"
)

// The limits within which a [Model] agrees with [Direct]: see docs/lte-outage.md.
const (
	validatedRounds = 8
	maxResidual     = 0.03
	// A receiver that tries after every round may be lucky early, which the
	// model leaves out. That lowers the outage by about a tenth of the
	// waterfall's inflation.
	maxInflation = 0.7
)

const (
	checkDirect  = ": check the design with lte-direct"
	warnRounds   = "the lte model is validated for up to 8 rounds" + checkDirect
	warnWide     = "this link's waterfall is so wide that the lte model may overstate the outage of combined rounds by over 10%" + checkDirect
	warnFragile  = "at this code rate a redundancy version only just decodes alone and a weak round can spoil it, so the lte model can be far off at unequal powers" + checkDirect
	warnResidual = "the lte model fits this link poorly on held-out blocks" + checkDirect
	warnFloor    = "this link can fail to decode redundancy version 0 even without noise: lower the code rate"
	warnThin     = "the estimate of lte-direct rests on a few blocks, so its interval may be too narrow: raise samples"
)

func (m *Model) warnings(s model.Scheme, rounds int) (warnings []string) {
	warn := func(cause bool, text string) {
		if cause {
			warnings = append(warnings, text)
		}
	}
	c, spread := &m.calibration, 1.0
	if c.IR {
		_, spread = c.Surface.Crossing(slices.Repeat([]float64{1}, rounds))
	}
	warn(rounds > validatedRounds, warnRounds)
	warn(s != model.TypeI && rounds > 1 && m.waterfall.Inflation(float64(rounds)*spread) > maxInflation, warnWide)
	warn(c.Fragile, warnFragile)
	warn(!c.Fragile && c.Residual > maxResidual, warnResidual)
	warn(!c.IR && c.Waterfall.Floor() > 0, warnFloor)
	return warnings
}
