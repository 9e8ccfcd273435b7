package textfile_test

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"harqlab/internal/text/textfile"
)

var numbers = map[string]float64{
	"1.0E-04": 1e-4, "+3": 3, ".5": 0.5, "5.": 5, "010": 10, "0e999": 0, "5e-324": 5e-324,
	"−1e–2": -0.01, "\u00A0 2\t\u200B": 2, "1e+2": 100,
}

var nonNumbers = map[string]string{
	" ": "empty", "NaN": "not a finite", ".nan": "not a finite", "-.inf": "not a finite", "Infinity": "not a finite",
	"0x10": "not a number", "0x1p-2": "not a number", "1_000": "no separators", "1 000": "no separators", "1,234.5": "no separators",
	"1e999": "too large", "1e-999": "too small", "0,5": "write 0.5", "0,125": "write 0.125", "1,234": "write 1.234 or 1234",
	".": "not a number", "-": "not a number", "1e": "not a number", "e5": "not a number", "--1": "not a number",
	"1.2.3": "not a number", "5%": "not a number", "٣": "not a number",
}

func TestParseNumber(t *testing.T) {
	for s, want := range numbers {
		if got, err := textfile.ParseNumber(s); got != want || err != nil {
			t.Errorf("%q: %g, %v; want %g", s, got, err, want)
		}
	}
	for s, want := range nonNumbers {
		_, err := textfile.ParseNumber(s)
		wantError(t, err, want)
	}
}

// An accepted number is finite, is what math/big reads, and survives printing.
func FuzzParseNumber(f *testing.F) {
	for s := range numbers {
		f.Add(s)
	}
	for s := range nonNumbers {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		x, err := textfile.ParseNumber(s)
		if err != nil {
			return
		}
		plain := strings.NewReplacer("−", "-", "–", "-").Replace(textfile.Trim(s))
		if math.IsNaN(x) || math.IsInf(x, 0) || strings.Trim(plain, "0123456789+-.eE") != "" {
			t.Fatalf("%q was read as %g", s, x)
		}
		if exact, ok := new(big.Rat).SetString(plain); ok {
			if want, _ := exact.Float64(); x != want || (x == 0) != (exact.Sign() == 0) {
				t.Fatalf("%q was read as %g, not %g", s, x, want)
			}
		}
		if again, err := textfile.ParseNumber(strconv.FormatFloat(x, 'G', -1, 64)); again != x || err != nil {
			t.Fatalf("%g came back as %g, %v", x, again, err)
		}
	})
}
