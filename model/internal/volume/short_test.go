package volume

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/outage"
)

func short(r Region, blocklength float64) Short {
	return Short{r, blocklength, func(int) float64 { return 0 }}
}

func logShortVolume(t *testing.T, r Short) float64 {
	t.Helper()
	steps, err := r.LogSteps(t.Context())
	if err != nil {
		t.Fatalf("%+v: %v", r, err)
	}
	return floats.Sum(steps)
}

// direct integrates the chance of failure over the SNRs of one or two rounds, by
// the trapezoidal rule in ln u. It uses no transform.
func direct(s, nats, n, step float64, lengths ...float64) float64 {
	type node struct{ u, v, weight float64 }
	var nodes []node
	for t := math.Log(min(max(nats, 1/n), 1)) - 32/s; t < 2; t += step {
		u := math.Exp(t)
		nodes = append(nodes, node{u, -math.Expm1(-2 * u), step * u * math.Exp(u+(s-1)*math.Log(math.Expm1(u))-logGamma(s))})
	}
	var over func(lengths []float64, information, dispersion float64) float64
	over = func(lengths []float64, information, dispersion float64) (sum float64) {
		if len(lengths) == 0 {
			return math.Erfc((information-nats)/math.Sqrt(2*dispersion/n)) / 2
		}
		for _, x := range nodes {
			sum += x.weight * over(lengths[1:], information+lengths[0]*x.u, dispersion+lengths[0]*x.v)
		}
		return sum
	}
	return over(lengths, 0, 0)
}

func TestShortPacketsAgainstQuadrature(t *testing.T) {
	check := func(r Short, want float64) {
		t.Helper()
		if got := logShortVolume(t, r); !(math.Abs(got-math.Log(want)) < 1e-9) {
			t.Errorf("%+v: got %v, want %v", r, math.Exp(got), want)
		}
	}
	for _, s := range []float64{0.5, 1, 2.3, 12} {
		for _, nats := range []float64{1e-7, 0.02, 0.4, 3} {
			for _, n := range []float64{20, 300, 1e4} {
				const step = 1e-3
				one := direct(s, nats, n, step, 1)
				check(short(long(outage.Incremental, 1, s, nats, nil), n), one)
				check(short(long(outage.Selection, 3, s, nats, nil), n), one*one*one)
				check(short(long(outage.Chase, 3, s, nats, nil), n), direct(3*s, nats, n, step, 1))
			}
		}
	}
	for _, s := range []float64{1, 3.5} {
		for _, nats := range []float64{0.05, 1.4} {
			for _, b := range []float64{0.4, 1, 3} {
				check(short(long(outage.Incremental, 2, s, nats, []float64{1, b}), 25), direct(s, nats, 25, 0.04, 1, b))
			}
		}
	}
}

func TestCreditsLowerTheThreshold(t *testing.T) {
	r := short(long(outage.Incremental, 2, 2, 0.1, nil), 20)
	for _, credit := range []float64{0.03, 0.1, 0.15} { // the threshold falls to 0 and below
		r.Credit = func(l int) float64 { return float64(l) * credit }
		if got, want := logShortVolume(t, r), direct(2, 0.1-credit, 20, 0.04, 1, 1); !(math.Abs(got-math.Log(want)) < 1e-9) {
			t.Errorf("%+v: got %v, want %v", r, math.Exp(got), want)
		}
		chase := Short{long(outage.Chase, 2, 2, 0.1, nil), 20, r.Credit}
		if got, want := logShortVolume(t, chase), direct(4, 0.1-credit, 20, 0.01, 1); !(math.Abs(got-math.Log(want)) < 1e-9) {
			t.Errorf("%+v: got %v, want %v", chase, math.Exp(got), want)
		}
	}
}

// Far beyond the reach of direct, one block still has two routes.
func TestOneBlockByBothRoutes(t *testing.T) {
	for _, s := range []float64{0.5, 7, 300, 2e4} {
		for _, n := range []float64{20, 1e4, 1e12} {
			for _, threshold := range []float64{0.3, 40} {
				series := sum{threshold: threshold}
				series.add(block{s, 0.7, n})
				got, ok := series.logVolume()
				want, _ := series.invert(series.plan(), 4)
				if !ok || !(math.Abs(got-want) < 1e-9+1e-14*(math.Abs(want)+20*s)) {
					t.Errorf("s = %g, n = %g, threshold %g: the integral gives %v, and the series %v", s, n, threshold, got, want)
				}
			}
		}
	}
}

// The noise adds to ln v about the square of its slope by the rate, times the
// noise's variance, which is at most l/n.
func TestExtremeShortPacketsConverge(t *testing.T) {
	for _, c := range []outage.Combining{outage.Selection, outage.Chase, outage.Incremental} {
		for _, s := range []float64{0.5, 1, 33.3, 3200} {
			for _, nats := range []float64{0.03, 1.4, 44} {
				for _, rounds := range []int{1, 16} {
					r := long(c, rounds, s, nats, nil)
					infinite, order := logVolume(t, r), s*float64(rounds)
					for _, n := range []float64{20, 1e3, 1e6, 1e15} {
						got := logShortVolume(t, short(r, n))
						rounding, most := 1e-9+1e-13*(math.Abs(infinite)+order*10), square(order*(1+1/nats))*float64(rounds)/n
						if excess := got - infinite; !(excess > -rounding-1/(n*nats) && excess < most+rounding) {
							t.Errorf("%+v, n = %g: ln v is %v, and %v for a long packet", r, n, got, infinite)
						}
					}
				}
			}
		}
	}
	logShortVolume(t, short(long(outage.Incremental, 64, 1, 1.4, nil), 100))
	logShortVolume(t, short(long(outage.Incremental, 5, 2, 2, []float64{1, 0.01, 100, 1, 0.3}), 200))
}

// The series converges most slowly at the kink, with the least diversity.
func TestTheSlowestSeriesKeepsItsPromise(t *testing.T) {
	got, want := logShortVolume(t, short(long(outage.Incremental, 2, 0.5, 1e-9, nil), 20)), direct(0.5, 1e-9, 20, 0.1, 1, 1)
	if !(math.Abs(got-math.Log(want)) < promise) {
		t.Errorf("got %v, want %v", math.Exp(got), want)
	}
}

func TestAShortPacketThatDoesNotConvergeHasNoValue(t *testing.T) {
	if steps, err := short(long(outage.Incremental, 3, 1, 0.05, []float64{1, 1000, 1}), 20).LogSteps(t.Context()); !errors.Is(err, outage.ErrNoValue) {
		t.Errorf("got %v (%v) for a packet of 1.4 bits in 20,000 channel uses", steps, err)
	}
}

func BenchmarkShortSteps(b *testing.B) {
	for _, n := range []float64{20, 200} {
		for _, nats := range []float64{0.01, 1.4} {
			b.Run(fmt.Sprintf("n=%g/nats=%g", n, nats), func(b *testing.B) {
				for b.Loop() {
					if _, err := short(long(outage.Incremental, 5, 1, nats, nil), n).LogSteps(b.Context()); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
