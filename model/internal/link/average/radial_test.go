package average

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"
)

func TestErlang(t *testing.T) {
	for n := 1; n <= 80; n++ {
		for x := 1e-2 * float64(n); x < 1e4; x *= 1.3 {
			if got, want := gammaBelow(float64(n), x), mathext.GammaIncReg(float64(n), x); !(math.Abs(got/want-1) < 1e-11) {
				t.Errorf("n = %d, x = %g: got %g, want %g", n, x, got, want)
			}
		}
	}
	if got := erlang(4, 1e-12); math.Abs(got/(1e-48/24)-1) > 1e-11 {
		t.Errorf("far in the lower tail: got %g", got)
	}
}

func BenchmarkErlang(b *testing.B) {
	for _, x := range []float64{0.01, 3} {
		b.Run(fmt.Sprint("ours/", x), func(b *testing.B) {
			for b.Loop() {
				erlang(4, x)
			}
		})
		b.Run(fmt.Sprint("gonum/", x), func(b *testing.B) {
			for b.Loop() {
				mathext.GammaIncReg(4, x)
			}
		})
	}
}

// The reference is the midpoint rule, on a grid far finer than the density.
func TestAmplitudeLaw(t *testing.T) {
	for _, power := range []float64{1, 7, 511} {
		for _, shift := range []float64{-30, -1, 0.3, 5, 200} {
			a := newAmplitudeLaw(power, shift)
			integral := func(to float64) (sum float64) {
				const steps = 20000
				for i := range steps {
					sum += math.Exp(a.logDensity(to*(float64(i)+0.5)/steps)-a.logPeak) * to / steps
				}
				return sum
			}
			width := 1 / math.Sqrt(2+power/(a.mode*a.mode))
			total := integral(a.mode + 40*width)
			if math.Abs(a.total/total-1) > 1e-3 {
				t.Errorf("power %g, shift %g: the total is %g, want %g", power, shift, a.total, total)
			}
			for _, u := range []float64{max(a.mode-6*width, a.mode/100), a.mode - width/2, a.mode, a.mode + 2*width, math.Inf(1)} {
				if got, want := a.below(u), integral(min(u, a.mode+40*width))/total; !(math.Abs(got/want-1) < 1e-3) {
					t.Errorf("power %g, shift %g: P(u < %g) is %g, want %g", power, shift, u, got, want)
				}
			}
		}
	}
}
