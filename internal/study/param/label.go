package param

import (
	"math"
	"strconv"
	"strings"
)

// Describe returns the text for a legend, such as "HARQ-CC" or "@{L} = 4".
func (p *Parameter) Describe(v Value) string {
	for _, c := range p.Choices {
		if c.Name == v.Word {
			return c.Label
		}
	}
	switch {
	case v.Word != "":
		return p.Short() + " " + v.Word
	case len(v.Numbers) == 0:
		return p.Short() + " " + p.Unset
	}
	numbers := make([]string, len(v.Numbers))
	for i, x := range v.Numbers {
		if numbers[i] = Typeset(x, 12); x == Optimised {
			numbers[i] = optimised
		}
	}
	text := strings.Join(numbers, ", ")
	if len(numbers) > 1 {
		text = "(" + text + ")"
	}
	return strings.TrimSpace(p.Short() + " = " + text + " " + p.Unit)
}

// Typeset writes x in label markup with at most the given significant digits,
// such as "0.25", "10^{−4}" or "−2.5×10^{7}".
func Typeset(x float64, digits int) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	short, _ := strconv.ParseFloat(mantissa, 64)
	var text string
	switch {
	case x == 0 || (power >= -2 && power < 6) || (power == -3 && math.Abs(short) != 1):
		text = strconv.FormatFloat(Round(x, digits), 'f', -1, 64)
	case short == 1:
		text = "10^{" + strconv.Itoa(power) + "}"
	default:
		text = strconv.FormatFloat(short, 'f', -1, 64) + "×10^{" + strconv.Itoa(power) + "}"
	}
	return strings.ReplaceAll(text, "-", "−")
}

// Round returns the float64 nearest to x in that many significant digits.
func Round(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return rounded
}
