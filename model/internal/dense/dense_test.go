package dense

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// TestKernels holds the portable and the fastest kernels to their definitions.
func TestKernels(t *testing.T) {
	for name, set := range map[string]kernelSet{"portable": portable, "fastest": fastest()} {
		rng := rand.New(rand.NewPCG(1, 2))
		random := func(rows, cols int) Matrix {
			m := New(rows, cols)
			for i := range m.Data {
				m.Data[i] = rng.NormFloat64()
			}
			return m
		}
		want := func(kernel string, got, want complex128) {
			t.Helper()
			if !(cmplx.Abs(got-want) < 1e-13*(1+cmplx.Abs(want))) {
				t.Fatalf("%s %s: got %v, want %v", name, kernel, got, want)
			}
		}
		for range 200 {
			rows, depth, cols := rng.IntN(10), rng.IntN(10), 8+8*rng.IntN(5)
			left, right, a, b := random(rows, depth), random(depth, cols), random(rows, cols), random(rows, cols)
			product, plain, conjugate, m := random(rows, cols), random(rows, cols), random(rows, cols), random(rows, cols)
			overA, overB := Matrix{rows, cols, slices.Clone(a.Data)}, Matrix{rows, cols, slices.Clone(b.Data)}
			set.mul(product, left, right)
			set.mulElements(plain, a, b, 1)
			set.mulElements(conjugate, a, b, -1)
			set.relative(overA, overB, m)
			for i := range rows {
				for j := range cols / 2 {
					var sum complex128
					for k, x := range left.Row(i) {
						sum += complex(x, 0) * At(right.Row(k), j)
					}
					x, y, z := At(a.Row(i), j), At(b.Row(i), j), At(m.Row(i), j)
					want("mul", At(product.Row(i), j), sum)
					want("mulElements", At(plain.Row(i), j), x*y)
					want("mulElements", At(conjugate.Row(i), j), cmplx.Conj(x)*y)
					want("relative", At(overA.Row(i), j), cmplx.Conj(x/z))
					want("relative", At(overB.Row(i), j), cmplx.Conj(y/z))
				}
			}

			n := rng.IntN(len(a.Data) + 1)
			want("dot", complex(set.dot(a.Data[:n], b.Data[:n]), 0), complex(floats.Dot(a.Data[:n], b.Data[:n]), 0))
			v, angle := make([]float64, cols), rng.Float64()
			set.geometric(v, 2+1i, cmplx.Rect(1, angle))
			for j := range cols / 2 {
				want("geometric", At(v, j), (2+1i)*cmplx.Rect(1, angle*float64(j)))
			}
		}
	}
}

// BenchmarkMul sets a product of the size that IR needs beside gonum's.
func BenchmarkMul(b *testing.B) {
	var arena Arena
	ones := func(rows, cols int) Matrix { return Matrix{rows, cols, arena.Ones(rows * cols)} }
	out, left, right := ones(32, 80), ones(32, 40), ones(40, 80)
	for name, product := range map[string]func(c, a, b Matrix){"fastest": Mul, "gonum": portable.mul} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				product(out, left, right)
			}
		})
	}
}

func TestArenaReusesReleasedSpaceOnly(t *testing.T) {
	var arena Arena
	kept := arena.Ones(700)
	mark := arena.Mark()
	if allocations := testing.AllocsPerRun(5, func() {
		arena.Zeros(10, 30)
		arena.Zeros(1000, 30)
		arena.Release(mark)
	}); allocations != 0 {
		t.Errorf("%g allocations after a release", allocations)
	}
	if floats.Sum(kept) != 700 {
		t.Error("a later matrix overwrote a vector that was not released")
	}
}
