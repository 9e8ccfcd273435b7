package link

import (
	"math"
	"slices"
	"strings"

	"harqlab/model"
	"harqlab/model/internal/fading"
	"harqlab/model/internal/link/average"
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
	// maxArmInflation bounds the inflation that the failures have beyond that of
	// equal rounds. There a strong round cannot decode alone, and the waterfall of
	// the faint ones that help it is wider than the model has it. On NR blocks of
	// 288 bits the model held up to 0.075, and was 30% low from 0.12.
	maxArmInflation = 0.06
	// maxScatter bounds the standard error of the average over the fading.
	maxScatter = 0.04
)

// leastSuccess is the smallest chance of success that a [Model] resolves. Below
// it, success rests on the very top of the waterfall, which is not measured.
const leastSuccess = 1e-6

// In these warnings, MODEL stands for the name of the calibrated model.
const (
	checkDirect   = ": check the design with MODEL-direct"
	warnRounds    = "the MODEL model is validated for up to 8 rounds" + checkDirect
	warnWide      = "this link's waterfall is so wide that the MODEL model may overstate the outage of combined rounds by over 10%" + checkDirect
	warnSteep     = "the outage falls so steeply with the power on this channel that it rests on the foot of the link's waterfall, which the MODEL model knows poorly" + checkDirect
	warnScatter   = "with so many rounds and so much diversity, the MODEL model's average over the fading may be off by over 10%" + checkDirect
	warnArm       = "much of this outage is of packets whose strong rounds cannot decode alone, and with blocks this short the MODEL model may understate it by over 10%" + checkDirect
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

// doubts returns why the model's result may disagree with the link.
func (c *calibration) doubts(s model.Scheme, w average.Waterfall, channel fading.Channel, result average.Result) (warnings []string) {
	warn := func(cause bool, text string) {
		if cause {
			warnings = append(warnings, named(c.Standard, text))
		}
	}
	rounds, spread := len(result.Rounds), 1.0
	if c.IR {
		_, spread = c.Surface.Crossing(slices.Repeat([]float64{1}, rounds))
	}
	wide := s != model.TypeI && rounds > 1 && w.Inflation(float64(rounds)*spread) > maxInflation
	slope := steepness(float64(rounds)*average.Diversity(channel), result.Rounds[rounds-1]) * spread
	if s == model.TypeI { // whose rounds each cross the waterfall by themselves
		slope /= math.Sqrt(float64(rounds))
	}
	warn(rounds > validatedRounds, warnRounds)
	warn(wide, warnWide)
	warn(!wide && average.Diversity(channel) > 1 && w.Inflation(slope) > maxInflation, warnSteep)
	warn(result.Scatter > maxScatter, warnScatter)
	const faintRounds = 2 // about so many decide on an arm
	warn(c.IR && rounds > 1 && c.Surface.HasHopeless() &&
		w.Inflation(faintRounds*result.Spread)-w.Inflation(faintRounds*spread) > maxArmInflation, warnArm)
	warn(c.Fragile, warnFragile)
	warn(!c.Fragile && c.Residual*max(1, slope/spread/float64(rounds)) > maxResidual, warnResidual)
	return warnings
}

// steepness bounds −d ln p/d ln SNR at an outage p, for fading of the given
// diversity d over all rounds. It tends to d at high SNR, and by Chernoff's bound
// on a gamma law is at most √(2·d·ln(1/p)) before that.
func steepness(diversity, outage float64) float64 {
	return min(diversity, math.Sqrt(-2*diversity*math.Log(outage)))
}

// failsWithoutNoise reports whether rounds of these powers can fail however
// strong they are.
func (m *Model) failsWithoutNoise(powers []float64) bool {
	if m.calibration.IR {
		return m.calibration.Surface.NeverDecodes(powers)
	}
	return m.waterfall.Floor() > 0
}
