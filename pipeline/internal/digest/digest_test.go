package digest

import (
	"math"
	"testing"
)

type value struct {
	flag    bool
	whole   int
	words   []string
	numbers [2]float64
	next    *value
	named   map[string]uint8
	err     error
	formula func()
}

type fault string

func (f fault) Error() string { return string(f) }

func TestValuesThatDifferHaveDifferentDigests(t *testing.T) {
	values := func() []value {
		return []value{
			{}, {flag: true}, {whole: 1}, {whole: -1},
			{words: []string{}}, {words: []string{""}}, {words: []string{"ab", "c"}}, {words: []string{"a", "bc"}},
			{numbers: [2]float64{1, 0}}, {numbers: [2]float64{0, 1}}, {numbers: [2]float64{math.Nextafter(1, 2), 0}}, {numbers: [2]float64{math.NaN(), 0}},
			{next: &value{}}, {next: &value{whole: 1}},
			{named: map[string]uint8{"a": 1, "b": 2, "c": 3}}, {named: map[string]uint8{"a": 2, "b": 1, "c": 3}},
			{err: fault("a")}, {err: fault("b")},
		}
	}
	for i, a := range values() {
		for j, b := range values() {
			if b.formula = func() {}; (Of(a) == Of(b)) != (i == j) {
				t.Errorf("%+v against %+v: equal digests is %v", a, b, i != j)
			}
		}
	}
}
