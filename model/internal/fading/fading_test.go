package fading

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// triangular is a correlation that this package knows nothing of.
type triangular struct{}

func (triangular) String() string           { return "triangular" }
func (triangular) Between(k, l int) float64 { return max(0, 1-math.Abs(float64(k-l))/3) }

var correlations = []Correlation{
	Paper{Rho: 0.8}, Paper{Rho: 0.9, Delay: 2}, Paper{}, Paper{Rho: 1},
	Markov{Rho: 0.7}, Markov{}, Markov{Rho: 1},
	Jakes{0.003}, Jakes{0.17}, Jakes{0.499}, Jakes{0.6}, Jakes{40}, triangular{},
}

func TestCorrelationsFollowTheirDefinitions(t *testing.T) {
	for _, c := range []struct{ got, want float64 }{
		{Paper{Rho: 0.5, Delay: 1}.Between(0, 2), 1.0 / 16},
		{Paper{}.Between(0, 1), 0},
		{Markov{Rho: 0.5}.Between(1, 4), 1.0 / 8},
		{Jakes{1 / (4 * math.Pi)}.Between(3, 1), 0.7651976865579666}, // J₀(1)
		{Markov{Rho: 1 - 0x1p-40}.Step(1).Own, 0x1p-39 - 0x1p-80},
	} {
		if math.Abs(c.got-c.want) > 1e-15*c.want {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
}

func TestFactorGivesBackTheCorrelation(t *testing.T) {
	for _, c := range correlations {
		f := Factor(c, 20)
		for k := range f {
			for l := range k + 1 {
				if got := floats.Dot(f[k][:l+1], f[l]); !(math.Abs(got-c.Between(k, l)) < 1e-13) {
					t.Fatalf("%#v: entry (%d, %d) of F·Fᵀ is %v, want %v", c, k, l, got, c.Between(k, l))
				}
			}
		}
	}
}

// totals returns ln det C and 1ᵀC⁻¹1.
func totals(c Correlation, rounds int) (logDet, sight float64) {
	for _, round := range Innovations(c, rounds) {
		logDet, sight = logDet+round.LogVariance, sight+round.Sight*round.Sight
	}
	return logDet, sight
}

func matrix(c Correlation, rounds int) *mat.Dense {
	m := mat.NewDense(rounds, rounds, nil)
	m.Apply(func(k, l int, _ float64) float64 { return c.Between(k, l) }, m)
	return m
}

func TestInnovationsAgainstLinearAlgebra(t *testing.T) {
	const rounds = 5
	for _, c := range correlations {
		var inverse mat.Dense
		if m := matrix(c, rounds); mat.Cond(m, 2) < 1e6 && inverse.Inverse(m) == nil {
			logDet, sight := totals(c, rounds)
			if !(math.Abs(logDet-math.Log(mat.Det(m))) < 1e-9 && math.Abs(sight/mat.Sum(&inverse)-1) < 1e-9) {
				t.Errorf("%#v: got %v and %v, want %v and %v", c, logDet, sight, math.Log(mat.Det(m)), mat.Sum(&inverse))
			}
		}
	}
}

// The values are from a Cholesky factorisation in mpmath at 400 digits.
func TestJakesAgainstHighPrecision(t *testing.T) {
	for _, c := range []struct {
		doppler       float64
		rounds        int
		logDet, sight float64
	}{
		{0.001, 8, -317.8775027846061, 7.000014804423648},
		{0.01, 16, -820.1518098982416, 15.00279670993959},
		{0.2, 32, -508.8707706430001, 33.27575132353064},
		{0.49, 64, -7.529883340669039, 98.17384801254774},
		{0.6, 16, -3.271843293239468, 29.68016936827425},
	} {
		if logDet, sight := totals(Jakes{c.doppler}, c.rounds); !(math.Abs(logDet-c.logDet) < 1e-10 && math.Abs(sight/c.sight-1) < 1e-11) {
			t.Errorf("%+v: got %v and %v", c, logDet, sight)
		}
	}
}

// The joint Laplace transform pins the marginals and the correlation at once.
// With A = I + Z·C/s it is det(A)^−shape for the gamma law, where s = shape.
// For Rice, s = N·(K + 1), and it is det(A)^−N·exp(−K/(K+1)·1ᵀA⁻¹z).
func TestSamplesHaveTheTransformOfTheLaw(t *testing.T) {
	const samples = 40_000
	z, rng := []float64{0.9, 0.3, 1.4}, rand.New(rand.NewPCG(1, 2))
	for _, c := range []Correlation{Paper{Rho: 0.9, Delay: 1}, Markov{Rho: 0.85}, Jakes{0.1}, triangular{}} {
		for _, law := range []Law{Rayleigh, Gamma{0.5}, Gamma{0.7}, Gamma{2.5}, Rice{K: 1.5, Antennas: 2}} {
			shape, k := 0.0, 0.0
			switch law := law.(type) {
			case Gamma:
				if _, err := newGamma(law.Shape, c); err != nil {
					continue
				}
				shape = law.Shape
			case Rice:
				shape, k = float64(law.Antennas), law.K
			}
			a := matrix(c, len(z))
			a.Apply(func(i, j int, x float64) float64 {
				if x *= z[i] / (shape * (k + 1)); i == j {
					x++
				}
				return x
			}, a)
			var solved mat.VecDense
			if err := solved.SolveVec(a, mat.NewVecDense(len(z), z)); err != nil {
				t.Fatal(err)
			}
			want := math.Pow(mat.Det(a), -shape) * math.Exp(-k/(k+1)*mat.Sum(&solved))

			draw, fades := law.Sampler(c, len(z)), make([]float64, len(z))
			var mean, square float64
			for range samples {
				draw(rng, fades)
				x := math.Exp(-floats.Dot(z, fades))
				mean, square = mean+x/samples, square+x*x/samples
			}
			if !(math.Abs(mean-want) < 4*math.Sqrt((square-mean*mean)/samples)) {
				t.Errorf("%v on %v: the transform is %v, want %v", law, c, mean, want)
			}
		}
	}
}

func TestChannelsWithNoMeaningAreRefused(t *testing.T) {
	for cause, p := range map[string]Parameters{
		"doppler is required":    {Process: JakesProcess},
		"rho has no meaning":     {Process: JakesProcess, Doppler: 0.1, Rho: 0.5},
		"delay has no meaning":   {Process: MarkovProcess, Delay: 1},
		"doppler has no meaning": {Doppler: 0.1},
		"is whole":               {Process: JakesProcess, Doppler: 0.1, NakagamiM: 0.75},
		"only one of them":       {NakagamiM: 2, RicianK: 1},
		"nakagami_m 0.4":         {NakagamiM: 0.4},
		"antennas 65":            {Antennas: 65},
		"unknown channel":        {Process: "clarke"},
	} {
		if _, err := New(p, 2); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%+v: got %v, want %q", p, err, cause)
		}
	}
}

func TestAntennasMultiplyShapeAndGain(t *testing.T) {
	c, err := New(Parameters{Process: JakesProcess, Doppler: 0.1, NakagamiM: 0.75, Antennas: 2, Gains: []float64{3}}, 2)
	if err != nil || c.Law != (Gamma{1.5}) || c.Gain(1) != 6 {
		t.Errorf("got %v with the gain %v, and %v", c, c.Gain(1), err)
	}
	if err := c.Unsupported("this"); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("%v does not wrap ErrUnsupported", err)
	}
}

func TestMatchedKeepsTheFirstCorrelation(t *testing.T) {
	for want, p := range map[float64]Parameters{
		0: {}, 1: {Rho: 1}, 0.125: {Rho: 0.5, Delay: 1}, 0.9: {Process: MarkovProcess, Rho: 0.9},
		-math.J0(math.Pi): {Process: JakesProcess, Doppler: 0.5},
	} {
		for _, process := range []Process{PaperProcess, MarkovProcess, JakesProcess} {
			matched, errMatched := Matched(p, process)
			c, err := New(matched, 2)
			if err = errors.Join(errMatched, err); err != nil {
				t.Fatalf("%+v as %s: %v", p, process, err)
			}
			if got := math.Abs(c.Correlation.Between(0, 1)); !(math.Abs(got-want) < 1e-14) || (c.Correlation.String() != string(process) && want < 1) {
				t.Errorf("%+v as %s is %v, with the correlation %v", p, process, c, got)
			}
		}
	}
}
