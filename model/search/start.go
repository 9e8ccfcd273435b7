package search

import (
	"cmp"
	"math"

	"harqlab/model"
	"harqlab/model/internal/fading"
)

// The constants of a start were fitted to optima of the paper's problem. They
// change only how many steps a search takes (TestWorkIsBounded).
const (
	// usualOutage, over 1 + L, is about the best outage where no limit sets it.
	usualOutage = 0.5
	// With L rounds that are combined, each carries about L^−sharing of the packet.
	// The first carries more, since it is always sent.
	sharing, firstSharingCC, firstSharingIR = 0.7, 0.55, 0.25
	// rise is how much ln P grows from the first round to the last.
	rise = 0.3
	// As the target outage falls, every ln P follows the last one's by the share
	// commonRise·(L − 2)/L².
	commonRise = 1.2
	// usualLength is that of a retransmission, where it is free.
	usualLength = 0.7
	// Above strongCorrelation between neighbours, rounds act more like one fade
	// than like independent ones.
	strongCorrelation = 0.5
	// withinBudget is the share of a limit on the mean power that a start may spend.
	withinBudget = 0.99
)

// start returns a first guess in which every round is sent. It is near the limits
// on outage and goodput if they can be met, and decodes if anything does. Its
// free powers follow the rate, unless it is to spend all that the limits allow.
func (s *searcher) start(spendAll bool) (guess, error) {
	usual := usualOutage / float64(1+s.Rounds)
	target := min(usual, s.MaxOutage)
	if s.Rate != 0 {
		target = min(target, 1-s.MinGoodput/s.Rate)
	}
	first := s.firstDesign(target, spendAll)
	if !spendAll {
		s.takeClosedForm(first, target)
	}
	g, err := s.estimated(first)
	// The guess may be too far from decoding for the model to have a value.
	for tries, cause := 0, err; tries < 4 && ruledOut(err); tries++ {
		if g, err = s.estimated(s.moreReliable(g.design, 1e3)); ruledOut(err) {
			err = cause // so extreme a design may fail for a reason of its own
		}
	}
	s.leastRate = rateRange * min(g.design.Rate, 1, cmp.Or(s.MinGoodput, 1))
	if err != nil {
		return g, err
	}
	if s.anyFreePower() && !spendAll {
		if g, err = s.fitPowers(g, usual, target); err != nil {
			return g, err
		}
	}
	// The rate makes up for powers that cannot move, and gives way if nothing decodes.
	const hopeless, tiniestRate = 0.9, 1e-290
	followsPowers := !s.anyFreePower() || spendAll
	if s.Rate == 0 && (followsPowers && !s.prefersLowRate() || g.odds() > logit(hopeless)) {
		g, err = s.fitOutage(g, logit(target), roughly, func(shift float64) model.Design {
			d := g.design
			d.Rate = max(min(d.Rate*math.Exp(-shift), mostRate), s.logTermRate(), tiniestRate)
			return d
		})
		s.leastRate = min(s.leastRate, rateRange*g.design.Rate)
	}
	const nextToNothing = 0.99
	if err == nil && s.Rate != 0 && g.odds() > logit(nextToNothing) {
		return s.rescue(g)
	}
	return g, err
}

func (s *searcher) estimated(d model.Design) (guess, error) {
	outage, err := s.oracle.estimate(d)
	return guess{d, outage}, err
}

func (g guess) odds() float64 { return logit(max(g.outage[len(g.outage)-1], leastOutage)) }

func (s *searcher) anyFreePower() bool {
	for l := range s.Rounds {
		if s.FreePower(l) {
			return true
		}
	}
	return false
}

// spendsAll reports whether the objective takes all the power that is allowed.
func (s *searcher) spendsAll() bool {
	return s.Objective == model.SpectralEfficiency || s.Objective == model.LeastOutage
}

// prefersLowRate reports whether a lower rate is always better, until the goodput
// is at its minimum. For the energy efficiency that holds if the powers can fall
// with the rate, and time costs nothing.
func (s *searcher) prefersLowRate() bool {
	if s.Objective == model.EnergyEfficiency {
		return s.Radio.CircuitPower == 0 && s.Blocklength == 0 && s.allPowersFree()
	}
	return s.Objective != model.SpectralEfficiency
}

// onlyPowerCosts reports whether the aim is the paper's: the most bits for the
// radiated energy, with all powers free and unlimited, and long packets.
func (s *searcher) onlyPowerCosts() bool {
	return s.Objective == model.EnergyEfficiency && s.prefersLowRate() && s.MaxPower == 0 && s.MaxAveragePower == 0 && s.MaxLongTermPower == 0
}

func (s *searcher) allPowersFree() bool {
	for l := range s.Rounds {
		if !s.FreePower(l) {
			return false
		}
	}
	return true
}

// firstDesign returns a design from formulas alone, for a target outage.
func (s *searcher) firstDesign(target float64, spendAll bool) model.Design {
	d, rounds, unlimited := s.Form(), float64(s.Rounds), math.Inf(1)
	// budget keeps within the limits even if every round is sent.
	budget := min(cmp.Or(s.MaxPower, unlimited), withinBudget*cmp.Or(s.MaxLongTermPower, unlimited), withinBudget*cmp.Or(s.MaxAveragePower, unlimited)/rounds)
	spendAll = spendAll && budget < unlimited
	if s.Rate == 0 {
		d.Rate = max(s.MinGoodput/(1-target), 2*s.logTermRate())
		if !s.prefersLowRate() {
			// The best rate radiates about as much as the circuits draw.
			power := min(s.Radio.CircuitPower*cmp.Or(s.Radio.AmplifierEfficiency, 1), budget)
			d.Rate = max(d.Rate, math.Log2(2+power*s.channel.Gain(0)/4))
		}
	}
	s.guessLengths(d.Lengths, usualLength)

	var logSum float64
	for l := range d.Powers {
		if !s.FreePower(l) {
			continue
		}
		if d.Powers[l] = s.capped(budget); !spendAll {
			d.Powers[l] = s.capped(s.usualSNR(d.Rate, l) * math.Exp(rise*float64(l+1)/rounds) / s.channel.Gain(l))
		}
		logSum += math.Log(d.Powers[l])
	}
	for l := 0; l < s.Rounds && s.Uniform && s.FreePower(l); l++ {
		d.Powers[l] = s.capped(math.Exp(logSum / rounds))
	}
	return d
}

// takeClosedForm gives d the powers of the paper's closed form, where those are near
// the optimum: in Rayleigh fading, with so few rounds that even the first seldom fails.
func (s *searcher) takeClosedForm(d model.Design, target float64) {
	const fewRounds, seldom = 3, 0.25
	if s.Rounds > fewRounds || s.Uniform && s.Rounds > 1 || s.Lengths != nil || s.channel.Law != fading.Rayleigh || !s.onlyPowerCosts() {
		return
	}
	closed, err := model.ClosedForm(model.Problem{Scheme: s.Scheme, Channel: s.Channel, Rounds: s.Rounds, MaxOutage: target, Rate: d.Rate})
	if err == nil && closed.Outage.Rounds[0] < seldom {
		copy(d.Powers, closed.Design.Powers)
	}
}

// usualSNR returns about the best SNR of round l where no limit is active.
func (s *searcher) usualSNR(rate float64, l int) float64 {
	share := func(ofFirst float64) float64 {
		if l == 0 && !s.Uniform {
			return math.Pow(float64(s.Rounds), -ofFirst)
		}
		return math.Pow(float64(s.Rounds), -sharing)
	}
	switch nats := min(rate, mostRate) * math.Ln2; s.Scheme {
	case model.CC:
		return share(firstSharingCC) * math.Expm1(nats)
	case model.IR:
		return math.Expm1(share(firstSharingIR) * nats)
	default:
		return math.Expm1(nats)
	}
}

// guessLengths sets the free lengths to the one that is wanted, within max_length.
func (s *searcher) guessLengths(lengths []float64, wanted float64) {
	room, free := cmp.Or(s.MaxLength, math.Inf(1)), 0.0
	for l, length := range lengths {
		if s.FreeLength(l) {
			free++
		} else {
			room -= length
		}
	}
	for l := range lengths {
		if s.FreeLength(l) {
			lengths[l] = min(wanted*lengths[0], room/free)
		}
	}
}

// amplified returns the design with each free power times its factor, within max_power.
func (s *searcher) amplified(d model.Design, factor func(l int) float64) model.Design {
	d = clone(d)
	for l, power := range d.Powers {
		if s.FreePower(l) && power > 0 {
			d.Powers[l] = s.capped(power * factor(l))
		}
	}
	return d
}

func (s *searcher) capped(power float64) float64 {
	return min(power, cmp.Or(s.MaxPower, math.Exp(mostLogPower)))
}
