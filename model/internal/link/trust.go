package link

import (
	"slices"
	"strings"

	"harqlab/model"
)

// The limits within which a [Model] agrees with [Direct]. The tests that make
// validate runs hold it to 10% within them.
const (
	validatedRounds = 8
	// maxResidual bounds the error in outage that the boundary of IR makes on
	// held-out blocks, as a root mean square.
	maxResidual = 0.03
	// A receiver that tries after every round may be lucky early, which the
	// model leaves out. That lowers the outage by about a tenth of the
	// waterfall's inflation.
	maxInflation = 0.7
)

// leastSuccess is the smallest chance of success that a [Model] resolves. Below
// it, success rests on the very top of the waterfall, which is not measured.
const leastSuccess = 1e-6

// In these warnings, MODEL stands for the name of the calibrated model.
const (
	checkDirect   = ": check the design with MODEL-direct"
	warnRounds    = "the MODEL model is validated for up to 8 rounds" + checkDirect
	warnWide      = "this link's waterfall is so wide that the MODEL model may overstate the outage of combined rounds by over 10%" + checkDirect
	warnFragile   = "at this code rate a redundancy version only just decodes alone and a weak round can spoil it, so the MODEL model can be far off at unequal powers" + checkDirect
	warnResidual  = "the MODEL model fits this link poorly on held-out blocks" + checkDirect
	warnNoSuccess = "fewer than 1e-6 of the packets get through, which the MODEL model cannot resolve: the outage is given as 1, and the goodput as 0"
	warnThin      = "the estimate of MODEL-direct rests on a few blocks, so its interval may be too narrow: raise samples"
	warnAllLost   = "MODEL-direct decoded no block, so the goodput is given as 0: the interval of the outage bounds it"
)

// named puts a standard's model into a warning.
func named(standard, warning string) string {
	return strings.ReplaceAll(warning, "MODEL", strings.ToLower(standard))
}

// doubts returns why the model may disagree with the link.
func (m *Model) doubts(s model.Scheme, rounds int) (warnings []string) {
	c, spread := &m.calibration, 1.0
	warn := func(cause bool, text string) {
		if cause {
			warnings = append(warnings, named(c.Standard, text))
		}
	}
	if c.IR {
		_, spread = c.Surface.Crossing(slices.Repeat([]float64{1}, rounds))
	}
	warn(rounds > validatedRounds, warnRounds)
	warn(s != model.TypeI && rounds > 1 && m.waterfall.Inflation(float64(rounds)*spread) > maxInflation, warnWide)
	warn(c.Fragile, warnFragile)
	warn(!c.Fragile && c.Residual > maxResidual, warnResidual)
	return warnings
}

// failsWithoutNoise reports whether rounds of these powers can fail however
// strong they are.
func (m *Model) failsWithoutNoise(powers []float64) bool {
	if m.calibration.IR {
		return m.calibration.Surface.NeverDecodes(powers)
	}
	return m.waterfall.Floor() > 0
}
