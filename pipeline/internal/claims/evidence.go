package claims

import (
	"fmt"
	"math"
	"strings"

	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
)

// subject names the metric of a point's series.
func (k *checker) subject(s sample) string {
	return k.Metric.Short() + " of " + k.SeriesOf(s.point).Name()
}

// passage words how the metric goes from one point of a curve to a later one.
func (k *checker) passage(p pair) string {
	digits := digitsToTellApart(p.a.value, p.b.value)
	return fmt.Sprintf("%s goes from %s%s to %s%s", k.subject(p.a),
		param.Typeset(p.b.value, digits), k.At(p.b.point), param.Typeset(p.a.value, digits), k.At(p.a.point))
}

// contrast words how one point of a comparison stands to the next.
func (k *checker) contrast(p pair) string {
	relation := k.size(p.deviation) + " above"
	if math.Abs(p.deviation) < resolution {
		relation = "equal to"
	} else if p.deviation < 0 {
		relation = k.size(p.deviation) + " below"
	}
	at := k.At(p.a.point)
	if at == k.At(p.b.point) {
		at = ""
	}
	return fmt.Sprintf("%s%s is %s that of %s", k.subject(p.a), at, relation, k.Describe(p.b.point))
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
	case d < 1e-4:
		return param.Typeset(d, 3) + " (relative)"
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
