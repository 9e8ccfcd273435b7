package claims

import (
	"encoding/json"
	"slices"
	"strconv"

	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
)

// Range is the least and the greatest of what a check looked at for one scheme:
//
//   - for near and bounded, the metric at each point, or its change over each curve;
//   - for ordered and close, the lead of each compared point over the next;
//   - for rises, falls and flat, the change from the first point of each curve to its last.
//
// The last two are relative, unless the claim's tolerance is absolute.
type Range struct {
	Scheme string `json:"scheme"`
	Min    Float  `json:"min"`
	Max    Float  `json:"max"`
}

func (k *checker) ranges() []Range {
	var ranges []Range
	add := func(point int, x float64) {
		scheme := k.Scenario(point).Settings[param.Scheme].Word
		i := slices.IndexFunc(ranges, func(r Range) bool { return r.Scheme == scheme })
		if i < 0 {
			i, ranges = len(ranges), append(ranges, Range{scheme, Float(x), Float(x)})
		}
		ranges[i].Min, ranges[i].Max = min(ranges[i].Min, Float(x)), max(ranges[i].Max, Float(x))
	}
	if k.Check == plan.Near || k.Check == plan.Bounded {
		for _, s := range k.singles() {
			add(s.point, s.value)
		}
		return ranges
	}
	pick := ends
	if k.Compare != nil {
		pick = leads
	}
	for _, set := range k.sets {
		for _, p := range pick(set) {
			add(p[0].point, k.deviation(p[0].value, p[1].value))
		}
	}
	return ranges
}

// Float is a number that goes into JSON as text, and so may be NaN or infinite.
type Float float64

// MarshalText writes all the digits of the number.
func (x Float) MarshalText() ([]byte, error) {
	return strconv.AppendFloat(nil, float64(x), 'g', -1, 64), nil
}

// UnmarshalText undoes [Float.MarshalText].
func (x *Float) UnmarshalText(text []byte) error {
	parsed, err := strconv.ParseFloat(string(text), 64)
	*x = Float(parsed)
	return err
}

// decisionFields is a [Decision] without its methods.
type decisionFields Decision

// storedDecision is a [Decision] whose Measured can stand in JSON.
type storedDecision struct {
	decisionFields
	Measured Float
}

// MarshalJSON keeps every field, also a Measured that is no finite number.
func (f Decision) MarshalJSON() ([]byte, error) {
	return json.Marshal(storedDecision{decisionFields(f), Float(f.Measured)})
}

// UnmarshalJSON undoes [Decision.MarshalJSON].
func (f *Decision) UnmarshalJSON(text []byte) error {
	var stored storedDecision
	err := json.Unmarshal(text, &stored)
	*f = Decision(stored.decisionFields)
	f.Measured = float64(stored.Measured)
	return err
}
