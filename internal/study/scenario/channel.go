package scenario

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/internal/study/param"
	"harqlab/model"
)

// noiseDensity is the thermal noise at room temperature, in dBm/Hz.
const noiseDensity = -174

// InWatts reports whether powers are in watts, rather than over unit noise.
func (s *Scenario) InWatts() bool { return s.Settings[param.Bandwidth].Given() }

// Bandwidth returns the bandwidth in Hz, or 1 if powers are over unit noise. It
// turns an efficiency of package model into bit/J.
func (s *Scenario) Bandwidth() float64 {
	if !s.InWatts() {
		return 1
	}
	return s.number(param.Bandwidth)
}

// Noise returns the transmit power that gives an SNR of 0 dB before the gains:
// N₀·B with the path loss and the noise figure, in watts, or else 1.
func (s *Scenario) Noise() float64 {
	if !s.InWatts() {
		return 1
	}
	const milliwattsPerWatt = 1000
	return s.Bandwidth() * fromDecibels(noiseDensity+s.number(param.PathLoss)+s.number(param.NoiseFigure)) / milliwattsPerWatt
}

func fromDecibels(x float64) float64 { return math.Pow(10, x/10) }

// dropUnusedChannel clears the parameters of the channels that were not chosen.
func (s *Scenario) dropUnusedChannel() {
	choices := param.Channel.Def().Choices
	chosen := choices[slices.IndexFunc(choices, func(c param.Choice) bool { return c.Name == s.Settings[param.Channel].Word })]
	for _, other := range choices {
		for _, id := range other.Uses {
			if !slices.Contains(chosen.Uses, id) {
				s.drop(id)
			}
		}
	}
}

// rescored reports whether the design is scored on another channel than it is chosen on.
func (s *Scenario) rescored() bool {
	other := s.Settings[param.ScoreChannel]
	return other.Given() && !other.Equal(s.Settings[param.Channel])
}

func (s *Scenario) resolveChannel() *Conflict {
	c := &s.problem.Channel
	*c = model.Channel{
		Process: model.Process(s.Settings[param.Channel].Word),
		Rho:     s.number(param.Rho), Delay: int(s.number(param.Delay)), Doppler: s.number(param.Doppler),
		NakagamiM: s.number(param.NakagamiM), RicianK: s.number(param.RicianK), Antennas: int(s.number(param.Antennas)),
		Gains: s.Settings[param.Gains].Numbers,
	}
	if s.InWatts() {
		c.Gains = floats.ScaleTo(make([]float64, len(c.Gains)), 1/s.Noise(), c.Gains)
	}
	for _, id := range [...]param.ID{param.PathLoss, param.NoiseFigure} {
		if s.Uses(id) && !s.InWatts() {
			return conflict(id.String()+" needs bandwidth, which puts the powers in watts", id)
		}
	}
	s.scoreChannel = *c
	if s.rescored() {
		var err error
		if s.scoreChannel, err = c.Matched(model.Process(s.Settings[param.ScoreChannel].Word)); err != nil {
			return conflictOf(err, param.ScoreChannel)
		}
	}
	return s.checkPerRound(param.Gains)
}
