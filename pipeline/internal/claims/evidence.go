package claims

import (
	"fmt"
	"math"
	"strings"

	"harqlab/internal/param"
	"harqlab/internal/plan"
)

// passage words how the metric goes from one point of a curve to a later one.
func (k *checker) passage(p pair) string {
	digits := digitsToTellApart(p.a.value, p.b.value)
	swept := k.Sweeps[0].Param
	at := func(s sample) string {
		settings := k.Settings(s.point)
		return swept.Def().Describe(param.Number(param.Round(settings[swept].Float(), 4)))
	}
	return fmt.Sprintf("%s goes from %s at %s to %s at %s (%s)", k.Metric.Short(),
		param.Typeset(p.b.value, digits), at(p.b), param.Typeset(p.a.value, digits), at(p.a), k.SeriesOf(p.a.point).Label)
}

// contrast words how one point of a comparison stands to the next.
func (k *checker) contrast(p pair) string {
	other := k.Compare.Param.Def().Describe(k.Scenario(p.b.point).Settings[k.Compare.Param])
	if k.Compare.Param == param.Model || k.Compare.Param == param.Score {
		other = k.Scenario(p.b.point).Method()
	}
	relation := k.size(p.deviation) + " above"
	if math.Abs(p.deviation) < resolution {
		relation = "equal to"
	} else if p.deviation < 0 {
		relation = k.size(p.deviation) + " below"
	}
	return fmt.Sprintf("%s is %s that of %s (%s)", k.Metric.Short(), relation, other, k.Describe(p.a.point))
}

func (k *checker) ofSeveral(format string) string {
	if len(k.sets) == 1 {
		return ""
	}
	return ", " + fmt.Sprintf(format, len(k.sets))
}

// resolution is the deviation below which two values count as equal in words.
const resolution = 1e-12

// size words the magnitude of a deviation.
func (k *checker) size(deviation float64) string {
	switch d := math.Abs(deviation); {
	case math.IsInf(d, 1):
		return "infinitely far"
	case k.Absolute:
		return k.quantity(d, 3)
	case d < resolution:
		return "0%"
	default:
		return param.Typeset(100*d, 3) + "%"
	}
}

func (k *checker) quantity(x float64, digits int) string {
	if k.Metric.Unit == "%" {
		return param.Typeset(x, digits) + "%"
	}
	return strings.TrimSpace(param.Typeset(x, digits) + " " + k.Metric.Unit)
}

// allowed words the tolerance, unless it is for rounding alone.
func (k *checker) allowed() string {
	if !k.Absolute && k.Tolerance <= plan.RoundingTolerance {
		return ""
	}
	return k.size(k.Tolerance)
}

// digitsToTellApart returns enough significant digits to show how two numbers differ.
func digitsToTellApart(a, b float64) int {
	gap := math.Abs(a-b) / max(math.Abs(a), math.Abs(b))
	if !(gap > resolution) {
		return 4
	}
	return max(3, min(10, 2+int(math.Ceil(-math.Log10(gap)))))
}
