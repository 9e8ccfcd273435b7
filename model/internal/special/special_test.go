package special

import (
	"encoding/csv"
	"errors"
	"io/fs"
	"math"
	"os"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

func wantRelative(t *testing.T, what string, at []float64, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s%v = %.17g, want %.17g within %g relative", what, at, got, want, tolerance)
	}
}

func TestPublishedValues(t *testing.T) {
	file, err := os.Open("../../../../shared/reference/special-functions/ncx2_df2_and_i0.csv")
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("the published values are not in ../shared beside the repository")
	}
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comment = '#'
	rows, err := reader.ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%d rows: %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		number := func(column int) float64 {
			x, err := strconv.ParseFloat(row[column], 64)
			if err != nil {
				t.Fatal(err)
			}
			return x
		}
		x, want, tolerance := number(2), number(3), 1e-13+2*number(5) // the last is the source's own error
		if row[0] == "bessel_i0" {
			i0, _ := ScaledBessel(math.Abs(x))
			wantRelative(t, "I₀", []float64{x}, i0*math.Exp(math.Abs(x)), want, tolerance)
		} else {
			wantRelative(t, "F", []float64{number(1), x}, RicePower(number(1)/2, x/2).CDF, want, tolerance)
		}
	}
}

// TestScaledBesselMatchesIntegral uses I_ν(x) = ∫₀^π e^(x·cos θ)·cos νθ dθ/π, on
// which the midpoint rule converges geometrically.
func TestScaledBesselMatchesIntegral(t *testing.T) {
	const n = 2000
	for _, x := range []float64{0.1, 1, 7, 18.99, 19, 25, 300, 1e5} {
		var want0, want1 float64
		for i := range n {
			theta := math.Pi * (float64(i) + 0.5) / n
			term := math.Exp(-2*x*math.Pow(math.Sin(theta/2), 2)) / n
			want0, want1 = want0+term, want1+term*math.Cos(theta)
		}
		i0, i1 := ScaledBessel(x)
		wantRelative(t, "I₀", []float64{x}, i0, want0, 1e-13)
		wantRelative(t, "I₁", []float64{x}, i1, want1, 1e-13)
	}
}

// TestRicePowerMatchesGammaMixture covers both methods, far into the lower tail.
func TestRicePowerMatchesGammaMixture(t *testing.T) {
	for _, lambda := range []float64{1e-9, 0.3, 5, 40, 60, 150, 330} {
		for _, x := range []float64{1e-12, 0.01, 2, 30, 49, 49.01, 80, 250} {
			var want Rice
			for n := range 1000 {
				weight, shape := distuv.Poisson{Lambda: lambda}.Prob(float64(n)), float64(n+1)
				want.CDF += weight * mathext.GammaIncReg(shape, x)
				want.Density += weight * distuv.Poisson{Lambda: x}.Prob(shape-1)
				want.Drift += weight * lambda * distuv.Poisson{Lambda: x}.Prob(shape)
			}
			got, at := RicePower(lambda, x), []float64{lambda, x}
			wantRelative(t, "CDF", at, got.CDF, want.CDF, 1e-11)
			if want.Density > 1e-4*want.CDF { // else it matters only beside the CDF
				wantRelative(t, "Density", at, got.Density, want.Density, 1e-10)
				wantRelative(t, "Drift", at, got.Drift, want.Drift, 1e-10)
			}
		}
	}
}
