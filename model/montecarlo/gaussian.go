package montecarlo

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/fading"
)

// gaussianProcess is a [process] for any correlation, where a fade is the
// squared length of a real Gaussian vector. Round l has the vector
// Σ_j rows[l][j]·w_j. Here w_0 is a fixed unit vector along the line of sight,
// and w_(l+1) is the standard normal vector that is new in round l.
//
// The state is the w_j so far. Each spans at most one axis more than those
// before it, so few axes do for any number of antennas.
type gaussianProcess struct {
	// parts is the length of the vectors, and axes how many entries are kept.
	parts, axes int
	rows        [][]float64
	steps       []gaussianStep
	// mean is the mean vector of the round that predict last looked at.
	mean []float64
}

// gaussianStep is a round under the look-ahead. Its new vector has the mean
// Σ_j newMean[j]·w_j and the standard deviation newSpread in each entry. Its own
// vector has mean and spread in the same way.
type gaussianStep struct {
	newMean, mean     []float64
	newSpread, spread float64
}

func newGaussianProcess(c fading.Correlation, parts int, k float64, rounds int) *gaussianProcess {
	g := &gaussianProcess{parts: parts, axes: min(parts, rounds+1), steps: make([]gaussianStep, rounds)}
	g.mean = make([]float64, g.axes)
	for _, row := range fading.Factor(c, rounds) {
		floats.Scale(1/math.Sqrt(float64(parts)*(k+1)), row)
		g.rows = append(g.rows, append([]float64{math.Sqrt(k / (k + 1))}, row...))
	}
	return g
}

// lookAhead runs a square-root information filter backwards in time. The tilted
// density of the w_j is exp(−Σ_i |Σ_j root[i][j]·w_j|²/2), with root lower
// triangular, so row i of root is the law of w_i given the earlier ones.
func (g *gaussianProcess) lookAhead(lambda []float64) (logMass float64, means []float64) {
	root := make([][]float64, len(lambda)+1)
	for i := range root {
		root[i] = make([]float64, i+1)
		root[i][i] = float64(min(i, 1))
	}
	for l := len(lambda) - 1; l >= 0; l-- {
		step, own := &g.steps[l], g.rows[l][l+1]
		step.newSpread = 1 / root[l+1][l+1]
		step.newMean = floats.ScaleTo(make([]float64, l+1), -step.newSpread, root[l+1][:l+1])
		step.spread = own * step.newSpread
		step.mean = floats.AddScaledTo(make([]float64, l+1), g.rows[l][:l+1], own, step.newMean)
		absorb(root, floats.ScaleTo(make([]float64, l+2), math.Sqrt(2*lambda[l]), g.rows[l]))
		logMass -= float64(g.parts) * math.Log(root[l+1][l+1])
	}
	return logMass - square(root[0][0])/2, g.tiltedMeans(lambda)
}

// absorb adds the row's outer product to rootᵀ·root by plane rotations.
func absorb(root [][]float64, row []float64) {
	for i, x := range slices.Backward(row) {
		if x == 0 {
			continue
		}
		length := math.Hypot(root[i][i], x)
		keep, take := root[i][i]/length, x/length
		for j, r := range root[i] {
			root[i][j], row[j] = keep*r+take*row[j], keep*row[j]-take*r
		}
	}
}

// tiltedMeans writes each vector through w_0 and independent standard normal
// vectors, which play the part of axes.
func (g *gaussianProcess) tiltedMeans(lambda []float64) (means []float64) {
	n := len(lambda) + 1
	w, vector, noise := make([]float64, n*n), make([]float64, n), make([]float64, n)
	w[0] = 1
	for l, decay := range lambda {
		clear(noise)
		noise[l+1] = 1
		combine(vector, g.steps[l].mean, w)
		g.steps[l].advance(w, vector, noise, decay)
		means = append(means, square(vector[0])+float64(g.parts)*floats.Dot(vector[1:], vector[1:]))
	}
	return means
}

// advance takes the step under the further tilt exp(−decay·X), with this noise.
// It sets the new w, and turns vector from the round's mean into its vector.
func (s *gaussianStep) advance(w, vector, noise []float64, decay float64) {
	fresh := w[len(s.mean)*len(vector):][:len(vector)]
	combine(fresh, s.newMean, w)
	shrink := 1 / (1 + 2*decay*s.spread*s.spread)
	pull, root := 2*decay*s.spread*shrink, math.Sqrt(shrink)
	for a, mean := range vector {
		fresh[a] += s.newSpread * (root*noise[a] - pull*mean)
		vector[a] = shrink*mean + s.spread*root*noise[a]
	}
}

// combine sets sum to Σ_j weights[j]·w_j, for vectors that lie in w in turn.
func combine(sum, weights, w []float64) {
	for a := range sum {
		total := 0.0
		for j, weight := range weights {
			total += weight * w[j*len(sum)+a]
		}
		sum[a] = total
	}
}

func (g *gaussianProcess) stateSize(l int) int { return (l + 2) * g.axes }

func (g *gaussianProcess) start(_ *rand.Rand, state []float64) {
	clear(state[:g.axes])
	state[0] = 1
}

func (g *gaussianProcess) predict(state []float64, l int) noncentral {
	combine(g.mean, g.steps[l].mean, state)
	return noncentral{float64(g.parts) / 2, floats.Dot(g.mean, g.mean), 2 * square(g.steps[l].spread)}
}

func (g *gaussianProcess) draw(rng *rand.Rand, state []float64, l int, _ noncentral, decay float64) float64 {
	var noise [maxGaussianRounds + 1]float64
	spanned := min(l+1, g.axes)
	for a := range spanned {
		noise[a] = rng.NormFloat64()
	}
	if spanned < g.axes { // all the rest points along one new axis
		noise[spanned] = math.Sqrt(chiSquare(rng, float64(g.parts-spanned)))
	}
	g.steps[l].advance(state, g.mean, noise[:], decay)
	return floats.Dot(g.mean, g.mean)
}
