// Package root finds zeros of functions of one variable.
package root

import (
	"errors"
	"math"
)

// Bisect returns the largest x that it finds in [lo, hi] with f(x) ≤ 0, to the
// resolution of a float64, given f(lo) ≤ 0 < f(hi). It evaluates neither end.
func Bisect(f func(float64) float64, lo, hi float64) (float64, error) {
	const maxSteps = 2200 // halves the widest interval down to the smallest float64
	for range maxSteps {
		mid := lo + (hi-lo)/2
		if mid <= lo || mid >= hi {
			return lo, nil
		}
		switch y := f(mid); {
		case math.IsNaN(y):
			return 0, errors.New("bisection met a value that is not a number")
		case y > 0:
			hi = mid
		default:
			lo = mid
		}
	}
	return 0, errors.New("bisection did not converge")
}
