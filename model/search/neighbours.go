package search

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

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
		d.Powers[l] = s.capped(snr / s.channel.Gain(l))
	}
	if s.FreeLength(l) {
		d.Lengths[l] = usualLength / 2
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

func (s *searcher) byGain(k, l int) int { return cmp.Compare(s.channel.Gain(k), s.channel.Gain(l)) }

// slots returns the rounds that may be silent, and those of them that are sent.
func (s *searcher) slots(d model.Design) (all, used []int) {
	for l := range d.Powers {
		if s.canSilence(l) {
			if all = append(all, l); isSent(d, l) {
				used = append(used, l)
			}
		}
	}
	return all, used
}

// placed returns a design that sends, in each of the slots, the SNR and length of
// the corresponding round of d. Its other slots are silent.
func (s *searcher) placed(d model.Design, rounds, slots []int) model.Design {
	to := clone(d)
	for l := range to.Powers {
		if s.canSilence(l) && isSent(to, l) {
			to = s.without(to, l)
		}
	}
	for k, l := range slots {
		if to.Powers[l] = s.capped(s.snr(d, rounds[k]) / s.channel.Gain(l)); s.FreeLength(l) {
			to.Lengths[l] = d.Lengths[rounds[k]]
		}
	}
	return to
}

// standardPlacement returns the design with its rounds in the last slots where
// that is best, and otherwise with no silence before the first.
func (s *searcher) standardPlacement(d model.Design) model.Design {
	all, used := s.slots(d)
	switch {
	case len(used) == len(all) || len(all) < s.Rounds || !s.equalGains():
		return d
	case s.latestIsBest():
		return s.placed(d, used, all[len(all)-len(used):])
	}
	early := slices.Clone(used)
	for k := range early {
		early[k] -= used[0]
	}
	return s.placed(d, used, early)
}

// placements returns the design with its rounds, in their order, in other slots:
// every choice of slots if there are few, and otherwise the likeliest.
func (s *searcher) placements(d model.Design) (starts []model.Design) {
	all, used := s.slots(d)
	n := len(used)
	if n == 0 || n == len(all) {
		return nil
	}
	if s.latestIsBest() {
		return []model.Design{s.standardPlacement(d)}
	}
	seen := map[string]bool{pattern(d): true}
	add := func(slots []int) {
		slices.Sort(slots)
		if start := s.placed(d, used, slots); !seen[pattern(start)] {
			seen[pattern(start)], starts = true, append(starts, start)
		}
	}
	pick := func(index func(k int) int) {
		slots := make([]int, n)
		for k := range slots {
			slots[k] = all[index(k)]
		}
		add(slots)
	}
	if combin.GeneralizedBinomial(float64(len(all)), float64(n)) < mostScreened+0.5 {
		for _, choice := range combin.Combinations(len(all), n) {
			pick(func(k int) int { return choice[k] })
		}
		return starts
	}

	// In the strongest slots, and evenly spaced from either end.
	add(slices.SortedStableFunc(slices.Values(all), s.byGain)[len(all)-n:])
	last, widest := len(all)-1, float64(len(all)-1)/float64(max(n-1, 1))
	for _, spacing := range []float64{widest, 1, (widest + 1) / 2} {
		offset := func(k int) int { return int(math.Round(float64(k) * spacing)) }
		pick(offset)
		pick(func(k int) int { return last - offset(k) })
	}
	// With one round moved: the greatest rise in gain first, then the shortest way.
	type move struct{ k, to int }
	var moves []move
	for k := range used {
		for _, to := range all {
			if !isSent(d, to) {
				moves = append(moves, move{k, to})
			}
		}
	}
	cost := func(m move) float64 {
		const perSlot = 0.1
		return math.Log(s.channel.Gain(used[m.k])/s.channel.Gain(m.to)) + perSlot*math.Abs(float64(m.to-used[m.k]))
	}
	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(cost(a), cost(b)) })
	for _, m := range moves[:min(len(moves), mostScreened)] {
		slots := slices.Clone(used)
		slots[m.k] = m.to
		add(slots)
	}
	return starts
}

// openings returns other ways to begin, where strongly correlated rounds are
// combined. There an optimum opens with a strong round, and there may be one with
// and one without a weak round before it, and with one round more or fewer after it.
func (s *searcher) openings(d model.Design) (starts []model.Design) {
	const weaker = 7 // the usual ratio of the strong round's SNR to the weak one's
	all, used := s.slots(d)
	if s.Scheme == model.TypeI || len(used) < 3 || s.correlation(used[1], used[2]) < strongCorrelation*strongCorrelation {
		return nil
	}
	core := used
	hasWeak := s.snr(d, used[0]) < s.snr(d, used[1]) && s.snr(d, used[1]) > s.snr(d, used[2])
	if hasWeak {
		core = used[1:]
	}
	middle := min(2, len(core)/2)
	for _, rounds := range [][]int{slices.Concat(core[:middle], core[middle+1:]), core, slices.Concat(core[:middle+1], core[middle:])} {
		for _, weak := range []bool{false, true} {
			if len(rounds) == len(core) && weak == hasWeak {
				continue
			}
			if weak {
				rounds = slices.Concat(rounds[:1], rounds)
			}
			if len(rounds) > len(all) {
				continue
			}
			slots := resized(used, all, len(rounds))
			start := s.placed(d, rounds, slots)
			if weak {
				start.Powers[slots[0]] /= weaker
			}
			starts = append(starts, start)
		}
	}
	return starts
}

// resized returns n slots: the used ones less the first, or with the latest unused ones.
func resized(used, all []int, n int) []int {
	slots := slices.Clone(used[max(0, len(used)-n):])
	for _, l := range slices.Backward(all) {
		if len(slots) < n && !slices.Contains(used, l) {
			slots = append(slots, l)
		}
	}
	slices.Sort(slots)
	return slots
}
