package search_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"harqlab/model"
)

// gridSearch is the paper's method. It tries every design on a grid of the
// logarithms of whatever is free, with silence, and refines about the best.
func gridSearch(t *testing.T, p model.Problem) (merit float64) {
	d := p.Form()
	var variables []*float64
	var centre []float64
	add := func(isFree bool, variable *float64, at float64) {
		if isFree {
			variables, centre = append(variables, variable), append(centre, at)
		}
	}
	for l := range p.Rounds {
		add(p.FreePower(l), &d.Powers[l], 2)
	}
	powers := len(variables)
	for l := range p.Lengths {
		add(p.FreeLength(l), &d.Lengths[l], -1)
	}
	add(p.Rate == 0, &d.Rate, -1) // the logarithm of R − T₀

	merit = math.Inf(-1)
	points := min(21, int(math.Pow(7000, 1/float64(len(centre)))))
	for width := 6.0; width > 0.1; width /= 2 {
		middle, at := slices.Clone(centre), slices.Clone(centre)
		for cell := range int(math.Pow(float64(points), float64(len(at)))) {
			for v := range at {
				at[v] = middle[v] + width*(float64(cell%points)/float64(points-1)-0.5)
				if *variables[v] = math.Exp(at[v]); v < powers && cell%points == 0 {
					*variables[v], at[v] = 0, middle[v]
				} else if v < powers && p.MaxPower != 0 {
					*variables[v] = min(*variables[v], p.MaxPower)
				}
				cell /= points
			}
			if p.Rate == 0 {
				d.Rate += p.MinGoodput
			}
			outage, err := model.Exact{}.Estimate(t.Context(), p.Scheme, p.Channel, d)
			if err != nil {
				t.Fatal(err)
			}
			if got, feasible := judge(p, d, outage); feasible && got > merit {
				merit, centre = got, slices.Clone(at)
			}
		}
	}
	return merit
}

func TestOptimumMatchesGridSearch(t *testing.T) {
	half, markov := model.Channel{Rho: 0.5}, model.Channel{Process: model.Markov, Rho: 0.9}
	costly := model.Radio{CircuitPower: 10, AmplifierEfficiency: 0.4}
	for _, p := range []model.Problem{
		{Scheme: model.TypeI, Rounds: 1, Channel: half, MaxOutage: 1, MinGoodput: 2},
		{Scheme: model.TypeI, Rounds: 2, Channel: half, MaxOutage: 1e-2, MinGoodput: 2},
		{Scheme: model.TypeI, Rounds: 3, Channel: model.Channel{Rho: 0.95}, MaxOutage: 1, Rate: 2},
		{Scheme: model.IR, Rounds: 3, Channel: model.Channel{Rho: 1}, MaxOutage: 0.1, MinGoodput: 2},
		{Scheme: model.CC, Rounds: 2, Channel: markov, MaxOutage: 0.1, Radio: costly},
		{Scheme: model.CC, Rounds: 2, Channel: half, MaxOutage: 1, Objective: model.SpectralEfficiency, MaxLongTermPower: 5},
		{Scheme: model.TypeI, Rounds: 2, Channel: half, MaxOutage: 1, Rate: 1, Objective: model.LeastOutage, MaxAveragePower: 8, MaxPower: 20},
		{Scheme: model.CC, Rounds: 3, Channel: half, MaxOutage: 0.01, Rate: 1, Objective: model.LeastConsumedPower, Radio: costly, Powers: []float64{free, 10, free}},
		{Scheme: model.IR, Rounds: 2, MaxOutage: 1, Objective: model.SpectralEfficiency, Powers: []float64{10, 10}, Lengths: freeLengths(2)},
	} {
		_, found := solve(t, p, model.Exact{})
		grid := gridSearch(t, p)
		wantAtLeast(t, fmt.Sprint(p, " against the grid"), found, grid)
		wantAtLeast(t, fmt.Sprint(p, ": the grid, but for its spacing"), grid, found-0.02)
	}
}

// bestPattern returns the best merit over every way to pin powers to 0, or for
// many rounds over every number of them at the start.
func bestPattern(t *testing.T, p model.Problem) float64 {
	merit := math.Inf(-1)
	for silent := 1; silent < 1<<p.Rounds-1; silent++ {
		p.Powers = slices.Repeat([]float64{free}, p.Rounds)
		for l := range p.Powers {
			if silent>>l&1 == 1 {
				p.Powers[l] = 0
			}
		}
		_, pinned := best(t, p)
		if merit = max(merit, pinned); p.Rounds > 8 {
			silent *= 2
		}
	}
	return merit
}

func TestEveryPatternOfSilence(t *testing.T) {
	problem := func(s model.Scheme, rounds int, rho, maxOutage, minGoodput float64, gains ...float64) model.Problem {
		return model.Problem{Scheme: s, Rounds: rounds, Channel: model.Channel{Rho: rho, Gains: gains}, MaxOutage: maxOutage, MinGoodput: minGoodput}
	}
	problems := []model.Problem{
		// Optima that no single silent round leads to.
		problem(model.TypeI, 4, 0.9, 1, 0.5, 1.057, 0.988, 0.956, 1.006),
		problem(model.TypeI, 6, 0.99, 0.3, 5, 1.1, 1.011, 1.114, 1.015, 0.951, 1.007),
		problem(model.CC, 6, 0.95, 0.1, 0.1, 0.937, 0.895, 0.989, 1.042, 1.119, 0.931),
		// An optimum with a round that the first descent drops.
		problem(model.TypeI, 4, 0.9, 1, 6, 1.03, 0.97, 0.87, 0.85),
		// Optima whose rounds must move to other slots.
		problem(model.TypeI, 5, 0.999, 0.1, 0.1, 0.99, 0.93, 0.95, 1.18, 0.96),
		problem(model.TypeI, 4, 1, 1, 0.1, 0.91, 1, 1, 0.96),
		// Where time costs energy, silence comes last.
		{Scheme: model.TypeI, Rounds: 4, Channel: model.Channel{Rho: 0.98}, MaxOutage: 1, MinGoodput: 1, Radio: model.Radio{CircuitPower: 1}},
	}
	for seed := range 30 {
		pick := picker(seed)
		p := problem(schemes[seed%2], int(pick(2, 3, 4, 5)), pick(0.5, 0.9, 0.97), pick(1, 0.1, 1e-3), pick(0.1, 2, 8))
		switch p.Radio.CircuitPower = pick(0, 0, 1); {
		case seed%3 == 0 && p.Scheme == model.CC:
			p.Channel = model.Channel{Process: model.Jakes, Doppler: pick(0.03, 0.1, 0.6)}
		case seed%3 != 1:
			p.Channel.Process, p.Rounds = model.Markov, min(p.Rounds, 4)
		}
		for spread := pick(0, 0.1, 1); spread > 0 && len(p.Channel.Gains) < p.Rounds; {
			p.Channel.Gains = append(p.Channel.Gains, math.Exp(spread*pick(-1.3, -0.6, -0.1, 0.4, 1.1)))
		}
		problems = append(problems, p)
	}
	for _, p := range problems {
		s, merit := solve(t, p, model.Exact{})
		wantAtLeast(t, fmt.Sprint(p, s.Design), merit, bestPattern(t, p))
	}
}

// The efficiencies are the best of descents from every number of leading silent
// rounds, each from two starts, by a different local method.
func TestHardOptima(t *testing.T) {
	for _, c := range []struct {
		scheme                                 model.Scheme
		rounds                                 int
		rho, maxOutage, minGoodput, efficiency float64
	}{
		// Several openings, each a local optimum.
		{model.CC, 6, 0.95, 0.1, 0.1, 0.6382989862},
		{model.CC, 32, 1, 1, 0.1, 0.6093883334},
		{model.CC, 32, 0.99, 1e-30, 0.5, 0.7103580703},
		{model.CC, 32, 0.999, 1e-30, 0.001, 0.4062406302},
		{model.IR, 5, 0.95, 0.1, 0.1, 0.5865536872},
		// Last rounds that are almost never sent, and powers 300 dB apart.
		{model.TypeI, 32, 0, 1e-12, 0.1, 0.5125553055},
		{model.TypeI, 32, 0.3, 0.0001, 0.001, 0.5305539264},
		{model.CC, 20, 1, 1e-30, 15, 7.468397898e-07},
	} {
		p := model.Problem{Scheme: c.scheme, Rounds: c.rounds, Channel: model.Channel{Rho: c.rho}, MaxOutage: c.maxOutage, MinGoodput: c.minGoodput}
		s, merit := solve(t, p, model.Exact{})
		wantAtLeast(t, fmt.Sprint(p, s.Design), merit, math.Log(c.efficiency))
	}
}

// The efficiencies are those of a different local method, which descends from every
// design that has one round added, dropped or exchanged.
func TestHardOptimaWithUnequalGains(t *testing.T) {
	for _, c := range []struct {
		scheme                                 model.Scheme
		rho, maxOutage, minGoodput, efficiency float64
		gains                                  []float64
	}{
		{model.CC, 0.999, 0.0001, 2, 0.173555084, []float64{1.03, 0.917, 0.657, 1, 1.08, 0.79, 2.09, 0.852, 0.934, 1.6, 1.69, 1.12, 0.827, 0.59, 1.76, 1.46}},
		{model.CC, 0.99, 0.01, 6, 0.04193506553, []float64{1.03, 1.06, 1.01, 0.967, 0.939, 1.06, 0.988, 1, 0.991, 0.975, 0.953, 0.992, 1.02, 0.946, 0.985, 0.985}},
		{model.TypeI, 0.97, 0.01, 0.5, 0.3440075155, []float64{0.958, 1.08, 0.785, 1.16, 0.714, 1.44, 0.848, 0.971, 0.763, 0.851, 0.778, 0.985}},
		{model.TypeI, 0.999, 0.01, 2, 0.0700050569, []float64{0.225, 2.22, 0.753, 0.22, 1.08, 0.367, 0.915}},
		{model.TypeI, 0.999, 0.01, 2, 0.2642141926, []float64{1.42, 0.911, 0.664, 0.79, 0.262, 1.32, 2.1, 1.32, 4.23, 1.26, 13.2, 0.298}},
		{model.TypeI, 1, 0.0001, 2, 0.07979909692, []float64{4.23, 1.51, 0.532, 7.33, 5.49, 1.41, 0.587, 2.7, 0.76, 0.61, 0.916, 0.116}},
		{model.TypeI, 0.8, 0.0001, 6, 0.1217737196, []float64{
			0.771, 0.838, 5.22, 0.212, 0.245, 1.01, 0.296, 0.629, 0.978, 1.85, 0.666, 0.336, 3.55, 1.29, 0.179, 0.633,
			1.15, 0.389, 0.47, 1.06, 0.412, 1.16, 0.963, 0.207, 5.59, 0.692, 0.107, 5.53, 0.47, 0.313, 0.202, 0.29,
		}},
		{model.TypeI, 0.999, 1e-08, 2, 0.08440760666, []float64{
			0.97, 1.01, 1.03, 1.01, 1.04, 1.04, 1.02, 1, 1.03, 0.983, 1.01, 0.944, 1, 0.985, 1.01, 0.964,
			0.979, 1.03, 0.912, 1.01, 1.03, 1.04, 1.02, 0.97, 0.996, 1.03, 1, 0.965, 0.948, 1.06, 1.05, 1,
		}},
		{model.TypeI, 0.999, 0.1, 0.1, 1.45175364, []float64{3.3, 0.52, 0.74, 10.75, 2.49, 0.75}},
		{model.CC, 1, 1, 2, 0.2369991588, []float64{
			0.908, 0.967, 1.01, 1.02, 1, 0.996, 1.13, 1.07, 0.961, 1.16, 1.29, 1.04, 0.945, 0.96, 0.956, 1.05,
			1.05, 0.963, 1.14, 1.02, 1, 0.964, 1.22, 0.999, 1.06, 1.15, 1.05, 1, 1.13, 1.08, 1.04, 1.44,
		}},
	} {
		p := model.Problem{Scheme: c.scheme, Rounds: len(c.gains), Channel: model.Channel{Rho: c.rho, Gains: c.gains}, MaxOutage: c.maxOutage, MinGoodput: c.minGoodput}
		s, merit := solve(t, p, model.Exact{})
		wantAtLeast(t, fmt.Sprint(p, s.Design), merit, math.Log(c.efficiency))
	}
}

// Each efficiency is the best of descents from every pattern that sends in the first
// and the last slot.
func TestSpacingOnMarkovFading(t *testing.T) {
	for _, c := range []struct {
		rounds                                 int
		rho, maxOutage, minGoodput, efficiency float64
	}{
		{10, 0.7, 0.01, 0.5, 0.3802834726},
		{12, 0.8, 1e-4, 0.5, 0.331973353},
		{12, 0.97, 1, 6, 0.01614981528},
	} {
		p := model.Problem{Scheme: model.TypeI, Rounds: c.rounds, Channel: model.Channel{Process: model.Markov, Rho: c.rho}, MaxOutage: c.maxOutage, MinGoodput: c.minGoodput}
		s, merit := solve(t, p, model.Exact{})
		wantAtLeast(t, fmt.Sprint(p, s.Design), merit, math.Log(c.efficiency))
	}
}

// On a budget of average power, the later rounds are rarely sent and enormously
// strong. At such SNRs p_l is the product of the x/P_k, for x = 2^R − 1, and the
// optimum gives round l the share 2^(L−l)/(2^L − 1) of the budget.
func TestLeastOutageOnABudget(t *testing.T) {
	for rounds, budget := range map[int]float64{2: 10, 4: 10, 6: 0.3} {
		const x = 1e-3
		p := model.Problem{Scheme: model.TypeI, Rounds: rounds, Rate: math.Log2(1 + x), MaxOutage: 1, Objective: model.LeastOutage, MaxAveragePower: budget}
		want := 1.0
		for l := 1; l <= rounds; l++ {
			power := budget * math.Ldexp(1, rounds-l) / (math.Ldexp(1, rounds) - 1) / want
			want *= -math.Expm1(-x / power)
		}
		s, merit := solve(t, p, model.Exact{})
		wantAtLeast(t, fmt.Sprint(p), merit, -math.Log(want))
		wantNear(t, fmt.Sprint(p, ": the outage"), s.Outage.Rounds[rounds-1], want, 0.01)
	}
	p := model.Problem{Scheme: model.CC, Rounds: 6, Channel: model.Channel{Rho: 0.5}, MinGoodput: 0.1, MaxOutage: 1, Objective: model.LeastOutage, MaxAveragePower: 100}
	if s, _ := solve(t, p, model.Exact{}); warns(s, "stopped") != (s.Outage.Rounds[5] < 1e-200) {
		t.Errorf("got %+v", s)
	}
	p.Rounds = 12
	if s, _ := solve(t, p, model.Exact{}); !warns(s, "stopped") {
		t.Errorf("got %+v", s)
	}
}

// Each design is the best of descents from many random starts.
func TestMildFading(t *testing.T) {
	for _, c := range []struct {
		problem model.Problem
		powers  []float64
	}{
		{model.Problem{
			Scheme: model.TypeI, Channel: model.Channel{Rho: 0.97, NakagamiM: 50},
			Objective: model.LeastOutage, MaxOutage: 1e-4, MinGoodput: 1, MaxPower: 3, MaxAveragePower: 5,
		}, []float64{3, 1.7, 3, 3}},
		{model.Problem{
			Scheme: model.CC, Channel: model.Channel{Rho: 0.97, RicianK: 100}, Radio: model.Radio{CircuitPower: 0.1},
			Objective: model.LeastConsumedPower, MaxOutage: 1, MinGoodput: 1, Rate: 1.01, MaxPower: 3,
		}, []float64{1.08, 0.184, 0, free}},
		{model.Problem{
			Scheme: model.CC, Channel: model.Channel{Rho: 0.9, Antennas: 64}, MaxOutage: 1e-4, MinGoodput: 1, Uniform: true,
		}, []float64{0.019, 0.019}},
	} {
		p := c.problem
		p.Rounds = len(c.powers)
		s, got := solve(t, p, model.Exact{})
		p.Powers = c.powers
		_, want := solve(t, p, model.Exact{})
		wantAtLeast(t, fmt.Sprint(c.problem, s.Design), got, want)
	}
}

// The pinned power is no guide to those of the rounds after it.
func TestRoundsAfterAWeakPinnedOne(t *testing.T) {
	p := model.Problem{
		Scheme: model.TypeI, Rounds: 6, Channel: model.Channel{Rho: 0.97, Gains: []float64{1.16, 1.05, 1.03, 1.09, 0.83, 1.11}},
		MaxOutage: 0.01, MinGoodput: 3, MaxAveragePower: 100, Radio: model.Radio{CircuitPower: 1e4}, Powers: []float64{free, free, free, 3, free, free},
	}
	_, got := solve(t, p, model.Exact{})
	p.Powers = []float64{free, 176, 180, 3, 116, 78.8}
	_, want := solve(t, p, model.Exact{})
	wantAtLeast(t, "with all powers free", got, want)
}

// The first descent drops the last three rounds, which save a little time.
func TestDroppedRoundsAreAddedAgain(t *testing.T) {
	p := model.Problem{
		Scheme: model.TypeI, Rounds: 5, Channel: model.Channel{Rho: 0.97}, Objective: model.LeastConsumedPower,
		MaxOutage: 1, MinGoodput: 1, MaxPower: 1e4, MaxAveragePower: 100, Radio: model.Radio{CircuitPower: 1e4},
	}
	_, got := solve(t, p, model.Exact{})
	p.Powers = []float64{free, 370, 271, 222, 22.7}
	_, want := solve(t, p, model.Exact{})
	wantAtLeast(t, "with all powers free", got, want)
}

func TestSilenceInTheMiddleBuysTimeDiversity(t *testing.T) {
	p := model.Problem{Scheme: model.TypeI, Rounds: 4, Channel: model.Channel{Process: model.Markov, Rho: 0.95}, MaxOutage: 0.1, MinGoodput: 1}
	s, _ := solve(t, p, model.Exact{})
	if powers := s.Design.Powers; powers[0] == 0 || powers[3] == 0 || !slices.Contains(powers, 0) || warns(s, "stationary") {
		t.Errorf("got %+v", s)
	}
}

// With equal gains the rounds that are sent are the last, even where others tie.
func TestSilentRoundsComeFirstOnThePapersChannel(t *testing.T) {
	for _, rho := range []float64{0.5, 0.9, 0.99, 1} {
		for rounds := 2; rounds <= 12; rounds++ {
			p := model.Problem{Scheme: model.TypeI, Rounds: rounds, Channel: model.Channel{Rho: rho}, MaxOutage: 1, Rate: 2}
			s, _ := solve(t, p, model.Exact{})
			first := slices.IndexFunc(s.Design.Powers, func(power float64) bool { return power > 0 })
			if slices.Contains(s.Design.Powers[first:], 0) || warns(s, "stationary") != (rho < 1 && first > 0 && first < rounds-1) {
				t.Errorf("%v: got %+v", p, s)
			}
		}
	}
}

// With little fading, the throughput peaks once for each number of rounds.
func TestRateWithSeveralOptima(t *testing.T) {
	for _, c := range []struct {
		scheme model.Scheme
		powers []float64
	}{
		{model.IR, []float64{1e6, 1e6, 1e6}},
		{model.IR, []float64{1e5, 1e7, 1e3}},
		{model.IR, []float64{1e4, 1e9}},
		{model.CC, []float64{1, 30}},
		{model.TypeI, []float64{30, 1e3, 1e4}},
	} {
		p := model.Problem{
			Scheme: c.scheme, Rounds: len(c.powers), Channel: model.Channel{NakagamiM: 8},
			MaxOutage: 1, Objective: model.SpectralEfficiency, Powers: c.powers,
		}
		s, found := solve(t, p, model.Exact{})
		for d := p.Form(); d.Rate < 64; d.Rate *= 1.03 {
			outage, err := model.Exact{}.Estimate(t.Context(), p.Scheme, p.Channel, d)
			if err != nil {
				t.Fatal(err)
			}
			if merit, _ := judge(p, d, outage); merit > found+slack {
				t.Errorf("%v: the rate %g beats %g", p, d.Rate, s.Design.Rate)
			}
		}
	}
}

// Each set of lengths is near the best of descents from many random starts.
func TestLengthsWithSeveralOptima(t *testing.T) {
	for _, c := range []struct {
		problem model.Problem
		lengths []float64
	}{
		{model.Problem{Objective: model.SpectralEfficiency, MaxOutage: 0.1, Powers: []float64{50, 50, 50}}, []float64{1, 0.355, 0.491}},
		{model.Problem{Radio: model.Radio{CircuitPower: 0.1}, MaxOutage: 0.1, Powers: []float64{30, 30, 30, 30}}, []float64{1, 0.311, 0.349, 0.488}},
	} {
		p := c.problem
		p.Scheme, p.Rounds, p.Lengths = model.IR, len(c.lengths), freeLengths(len(c.lengths))
		s, got := solve(t, p, model.Exact{})
		p.Lengths = c.lengths
		_, want := solve(t, p, model.Exact{})
		wantAtLeast(t, fmt.Sprint(c.problem, s.Design), got, want)
	}
}

func TestLengthShrinksToNothing(t *testing.T) {
	p := model.Problem{
		Scheme: model.IR, Rounds: 3, Channel: model.Channel{Gains: []float64{1, 1e-3, 1}},
		MaxOutage: 1, Rate: 3, Objective: model.SpectralEfficiency, Powers: []float64{5, 5, 5}, Lengths: freeLengths(3),
	}
	s, got := solve(t, p, model.Exact{})
	if s.Design.Lengths[1] != 1e-7 || !warns(s, "shrunk") {
		t.Errorf("got %+v", s)
	}
	p.Rounds, p.Channel.Gains, p.Powers, p.Lengths = 2, nil, p.Powers[:2], p.Lengths[:2]
	_, want := solve(t, p, model.Exact{})
	wantAtLeast(t, "against two rounds", got, want)
}
