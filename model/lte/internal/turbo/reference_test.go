package turbo

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model/internal/link/batch/batchtest"
)

// textbookExtrinsic is the max-log-MAP algorithm in floating point, with true
// infinities and no renormalisation, on the trellis that the encoder defines.
func textbookExtrinsic(x, y []float64) []float64 {
	eachBranch := func(i int, visit func(from, to, u uint32, cost float64)) {
		for branch := range uint32(2 * states) {
			from, u := branch>>1, branch&1
			e, p := encoder{from >> 2, from >> 1 & 1, from & 1}.step(u)
			visit(from, e.s1<<2|e.s2<<1|e.s3, u, float64(u)*x[i]+float64(p)*y[i])
		}
	}
	inf, n := math.Inf(1), len(x)
	unreached := [states]float64{inf, inf, inf, inf, inf, inf, inf, inf}
	alpha := slices.Repeat([][states]float64{unreached}, n+1)
	beta := slices.Clone(alpha)
	alpha[0][0], beta[n][0] = 0, 0
	for i := range n {
		eachBranch(i, func(from, to, _ uint32, cost float64) {
			alpha[i+1][to] = min(alpha[i+1][to], alpha[i][from]+cost)
		})
	}
	extrinsic := make([]float64, n)
	for i := n - 1; i >= 0; i-- {
		best := [2]float64{inf, inf}
		eachBranch(i, func(from, to, u uint32, cost float64) {
			beta[i][from] = min(beta[i][from], cost+beta[i+1][to])
			best[u] = min(best[u], alpha[i][from]+cost+beta[i+1][to])
		})
		extrinsic[i] = best[1] - best[0] - x[i]
	}
	return extrinsic
}

// textbookDecode returns the posteriors of one lane.
func textbookDecode(c *Code, soft [3][]Soft, lane, iterations int) []float64 {
	var d [3][]float64
	for n := range d {
		for _, v := range soft[n] {
			d[n] = append(d[n], min(max(float64(v[lane]), -MaxSoft), MaxSoft))
		}
	}
	inputs, parities := trellises(c, d)
	prior, posterior := make([]float64, c.K()), make([]float64, c.K())
	for half := range 2 * iterations {
		n := half % 2
		bit := func(i int) int { return [2]int{i, int(c.pi[i])}[n] }
		x := slices.Clone(inputs[n])
		for i := range prior {
			x[i] += prior[bit(i)]
		}
		for i, e := range textbookExtrinsic(x, parities[n])[:c.K()] {
			posterior[bit(i)] = x[i] + e
			prior[bit(i)] = math.Copysign(min(math.Ceil(0.75*math.Abs(e)-0.5), maxExtrinsic), e)
		}
	}
	return posterior
}

// pinned makes costs drift as fast as they can: lanes 0 to 7 have each stream
// stuck at one end of the range, and the others likewise but for rare flips.
func pinned(k int, rng *rand.Rand) [3][]Soft {
	soft := newStreams[Soft](k)
	for n := range soft {
		for i := range soft[n] {
			for l := range Lanes {
				soft[n][i][l] = math.MaxInt16
				if flip := rng.IntN(40) < l/8; (l>>n&1 == 1) != flip {
					soft[n][i][l] = math.MinInt16
				}
			}
		}
	}
	return soft
}

func TestPathsMatchTextbookDecoder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, test := range []struct{ k, iterations int }{{40, 1}, {40, 20}, {48, 2}, {56, 3}, {160, 12}, {528, 6}} {
		c := mustCode(t, test.k)
		_, d := randomCodewords(c, rng)
		for _, soft := range [][3][]Soft{send(hostile(rng), d), pinned(test.k, rng)} {
			want := make([]uint32, test.k)
			for lane := range Lanes {
				for i, posterior := range textbookDecode(c, soft, lane, test.iterations) {
					if posterior < 0 {
						want[i] |= 1 << lane
					}
				}
			}
			for _, p := range paths {
				got, _ := decode(p.newDecoder(c), soft, Options{Active: AllLanes, Iterations: test.iterations})
				if lanes := batchtest.Differing(got, want); lanes != 0 {
					t.Errorf("%+v: %s differs in lanes %#x", test, p.name, lanes)
				}
			}
		}
	}
}
