package search

import (
	"cmp"
	"math"
	"slices"

	"harqlab/model"
	"harqlab/model/internal/fading"
)

// mostScreened bounds the starts of one neighbourhood, each of which costs an
// estimate. It covers every placement of up to 6 rounds.
const mostScreened = 20

// usualRatio is that of the SNRs of neighbouring rounds, for a start.
const usualRatio = 1.5

// sent returns the rounds that are neither silent nor shrunk to nothing.
func sent(d model.Design) []int {
	rounds := make([]int, 0, len(d.Powers))
	for l := range d.Powers {
		if isSent(d, l) {
			rounds = append(rounds, l)
		}
	}
	return rounds
}

func isSent(d model.Design, l int) bool { return d.Powers[l] > 0 && d.Length(l) != leastLength }

// pattern says which rounds are sent, as a key for a map.
func pattern(d model.Design) string {
	marks := make([]byte, len(d.Powers))
	for l := range marks {
		if isSent(d, l) {
			marks[l] = 1
		}
	}
	return string(marks)
}

// canSilence reports whether the search may give round l no power.
func (s *searcher) canSilence(l int) bool { return s.FreePower(l) && !s.Uniform }

// optional reports whether the search may drop round l, by its power or its length.
func (s *searcher) optional(l int) bool {
	return s.canSilence(l) || s.FreeLength(l) && (s.FreePower(l) || s.Powers[l] > 0)
}

func (s *searcher) correlation(k, l int) float64 {
	return math.Abs(s.channel.Correlation.Between(k, l))
}

func (s *searcher) equalGains() bool {
	gains := s.Channel.Gains
	return len(gains) == 0 || slices.Min(gains) == slices.Max(gains)
}

// latestIsBest reports whether the rounds that are sent are best sent last. On the
// paper's channel a later round is less correlated with every other, so that
// holds if the slots differ in nothing else, and waiting is free.
func (s *searcher) latestIsBest() bool {
	_, paper := s.channel.Correlation.(fading.Paper)
	waitingIsFree := s.Radio.CircuitPower == 0 && s.Objective != model.SpectralEfficiency && s.MaxLongTermPower == 0
	return paper && waitingIsFree && s.equalGains() && s.allPowersFree() && s.Lengths == nil
}

// without returns the design with round l dropped. The round keeps a free length
// only if its idle time can help to meet a limit on the long-term power.
func (s *searcher) without(d model.Design, l int) model.Design {
	d = clone(d)
	if s.canSilence(l) {
		d.Powers[l] = 0
	}
	if s.FreeLength(l) && (d.Powers[l] > 0 || s.MaxLongTermPower == 0) {
		d.Lengths[l] = leastLength
	}
	return d
}

// with returns the design with round l sent, at an SNR between its neighbours'.
func (s *searcher) with(d model.Design, l int) model.Design {
	_, rounds := s.slots(d) // a pinned power is no guide, if there is another
	if len(rounds) == 0 {
		rounds = sent(d)
	}
	k, _ := slices.BinarySearch(rounds, l)
	var snr float64
	switch k {
	case 0:
		snr = s.snr(d, rounds[0]) / usualRatio
	case len(rounds):
		snr = s.snr(d, rounds[k-1]) * usualRatio
	default:
		snr = math.Sqrt(s.snr(d, rounds[k-1])) * math.Sqrt(s.snr(d, rounds[k]))
	}
	d = clone(d)
	if s.canSilence(l) {
		// A round with a poor gain is not worth raising to its neighbours' SNR.
		gain := s.channel.Gain(l)
		if s.Scheme != model.TypeI {
			gain = max(gain, s.channel.Gain(rounds[min(k, len(rounds)-1)]))
		}
		d.Powers[l] = s.capped(snr / gain)
	}
	if s.FreeLength(l) {
		const share = 0.15 // of what max_length leaves to the retransmissions
		d.Lengths[l] = min(usualLength/2, share*(cmp.Or(s.MaxLength, math.Inf(1))-d.Lengths[0]))
	}
	return d
}

func (s *searcher) snr(d model.Design, l int) float64 { return d.Powers[l] * s.channel.Gain(l) }

// removals returns the design less each one of its rounds, the likeliest first.
func (s *searcher) removals(d model.Design) (starts []model.Design) {
	all := sent(d)
	rounds := slices.Clone(all)
	if len(rounds) < 2 {
		return nil
	}
	if s.latestIsBest() {
		rounds = rounds[:1]
	}
	slices.SortStableFunc(rounds[1:], s.byGain)
	for _, l := range rounds {
		if !s.optional(l) || len(starts) == mostScreened {
			continue
		}
		start := s.without(d, l)
		// Where rounds are combined, the next one makes up for the loss.
		if k, _ := slices.BinarySearch(all, l); k+1 < len(all) && s.Scheme != model.TypeI && s.canSilence(all[k+1]) {
			next := all[k+1]
			start.Powers[next] = s.capped(d.Powers[next] + min(d.Powers[l], s.snr(d, l)/s.channel.Gain(next)))
		}
		starts = append(starts, start)
	}
	return starts
}

// additions returns the design with each one of its dropped rounds sent again.
func (s *searcher) additions(d model.Design) (starts []model.Design) {
	var dropped []int
	for l := range slices.Backward(d.Powers) {
		if s.optional(l) && !isSent(d, l) {
			dropped = append(dropped, l)
		}
	}
	if s.latestIsBest() {
		dropped = dropped[:min(len(dropped), 1)]
	}
	slices.SortStableFunc(dropped, func(k, l int) int { return s.byGain(l, k) })
	for _, l := range dropped[:min(len(dropped), mostScreened)] {
		starts = append(starts, s.with(d, l))
	}
	// A new first round may have to push the others back.
	if all, used := s.slots(d); len(used) > 0 && len(used) < len(all) && used[0] == all[0] {
		slots := slices.Clone(used)
		for k := 0; k < len(used) && used[k] == all[k]; k++ {
			slots[k] = all[k+1]
		}
		starts = append(starts, s.with(s.placed(d, used, slots), all[0]))
	}
	return starts
}

// flips returns the design with each one round dropped or added, where there are too
// many for a shortlist and the slots differ, so that one estimate ranks them poorly.
// Where rounds are combined, a descent drops those that do not pay by itself.
func (s *searcher) flips(d model.Design) (starts []model.Design) {
	if s.Rounds <= mostShortlist || s.latestIsBest() {
		return nil
	}
	for l := range s.Rounds {
		switch {
		case !s.optional(l):
		case !isSent(d, l):
			starts = append(starts, s.with(d, l))
		case s.Scheme == model.TypeI && len(sent(d)) > 1:
			starts = append(starts, s.without(d, l))
		}
	}
	return starts
}

func (s *searcher) byGain(k, l int) int { return cmp.Compare(s.channel.Gain(k), s.channel.Gain(l)) }
