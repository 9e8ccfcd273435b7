package scale

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// decimal returns the float64 nearest to digits × 10^exponent, or an infinity.
func decimal(digits int64, exponent int) float64 {
	v, _ := strconv.ParseFloat(strconv.FormatInt(digits, 10)+"e"+strconv.Itoa(exponent), 64) // ±Inf on overflow
	return v
}

// step is a round distance between ticks: 1, 2 or 5 times a power of ten.
type step struct {
	digit    int64
	exponent int
}

// stepAbove returns the least step that is at least the positive size.
func stepAbove(size float64) step {
	s := step{1, int(math.Floor(log10(size)))}
	for s.size() < size*(1-1e-9) {
		s = s.next()
	}
	return s
}

func (s step) next() step {
	switch s.digit {
	case 1:
		return step{2, s.exponent}
	case 2:
		return step{5, s.exponent}
	}
	return step{1, s.exponent + 1}
}

// part is the step between the minor ticks.
func (s step) part() step {
	if s.digit == 1 {
		return step{5, s.exponent - 1}
	}
	return step{1, s.exponent}
}

func (s step) size() float64 { return s.times(1) }

func (s step) times(k int64) float64 { return decimal(k*s.digit, s.exponent) }

// plain reports whether numbers up to the given size read well without a power
// of ten.
func plain(size float64) bool { return 1e-3 <= size && size < 1e5 }

// fixedLabel writes v with the given decimals, or with −1, as many as it has.
func fixedLabel(v float64, decimals int) string {
	if v == 0 {
		return "0"
	}
	return strings.Replace(strconv.FormatFloat(v, 'f', decimals, 64), "-", "−", 1)
}

// Label writes any finite number to at most the given significant digits. In
// the result, ^{...} is a superscript.
func Label(v float64, digits int) string {
	text := strconv.FormatFloat(v, 'e', digits-1, 64)
	mantissa, power, _ := strings.Cut(text, "e")
	if plain(math.Abs(v)) {
		rounded, _ := strconv.ParseFloat(text, 64)
		return fixedLabel(rounded, -1)
	}
	m, _ := strconv.ParseFloat(mantissa, 64)
	exponent, _ := strconv.Atoi(power)
	if m == 1 {
		return powerLabel(exponent)
	}
	return scientificLabel(m, -1, exponent)
}

// powerLabel writes 10^exponent.
func powerLabel(exponent int) string {
	return fmt.Sprintf("10^{%s}", fixedLabel(float64(exponent), 0))
}

// scientificLabel writes mantissa × 10^exponent.
func scientificLabel(mantissa float64, decimals, exponent int) string {
	if mantissa == 0 {
		return "0"
	}
	return fixedLabel(mantissa, decimals) + "×" + powerLabel(exponent)
}
