package scale

import (
	"errors"
	"fmt"
	"math"
)

// Slack is how far a fitted range may reach beyond the data.
type Slack int

const (
	// Tight ends at the data.
	Tight Slack = iota
	// Snug ends at the data, or at a round number just beyond.
	Snug
	// Padded keeps the data clear of both ends, except that it does not cross 0.
	Padded
)

// Request is what is asked of a scale besides holding the data.
type Request struct {
	// Min and Max fix an end, unless nil.
	Min, Max *float64
	Whole    bool
	Slack    Slack
	// Domain, if not nil, is where a free end must stay.
	Domain *Interval
}

// Interval is the numbers from Low to High.
type Interval struct{ Low, High float64 }

// Data that varies by less than the share flat counts as constant, and a fixed
// range narrower than the share finest cannot be ticked.
const (
	flat   = 1e-8
	finest = 1e-10
)

// Fit returns a usable scale in any case. With an error, which tells what is
// wrong with the fixed ends, it is the scale that ignores them.
func Fit(data Extent, req Request) (Scale, error) {
	s, err := fitFree(data.cut(req), req).fix(req)
	if err != nil {
		return fitFree(data, req), err
	}
	return s, nil
}

// cut moves the extent's ends to the fixed ones, so that the slack at a free
// end is in proportion to the range that is shown.
func (e Extent) cut(req Request) Extent {
	if req.Min != nil && Drawable(*req.Min, e.Log) && *req.Min < e.high {
		e.low = *req.Min
	}
	if req.Max != nil && Drawable(*req.Max, e.Log) && *req.Max > e.low {
		e.high = *req.Max
	}
	return e
}

func fitFree(data Extent, req Request) Scale {
	s := Scale{Min: data.low, Max: data.high, Log: data.Log, Whole: req.Whole}
	switch {
	case data.Empty() && s.Log:
		s.Min, s.Max = 1, 10
	case data.Empty():
		s.Min, s.Max = 0, 1
	case !s.resolves(flat):
		s = Around(s.Min, s.Log, s.Whole)
	case req.Slack == Snug:
		s = s.rounded(0.06)
	case req.Slack == Padded:
		s = s.padded(0.035).rounded(0.08)
	}
	return s.within(req.Domain)
}

// within cuts the scale down to a domain, unless too little would be left.
func (s Scale) within(domain *Interval) Scale {
	if domain == nil {
		return s
	}
	cut := s
	cut.Min, cut.Max = max(s.Min, domain.Low), min(s.Max, domain.High)
	if !Drawable(cut.Min, s.Log) || !Drawable(cut.Max, s.Log) || !cut.resolves(flat) {
		return s
	}
	return cut
}

// Around returns a scale with v in its middle.
func Around(v float64, log, whole bool) Scale {
	s := Scale{Log: log, Whole: whole}
	reach := math.Abs(v) / 10
	switch {
	case log:
		s.Min, s.Max = max(v/10, math.SmallestNonzeroFloat64), min(max(v*10, 1e-320), math.MaxFloat64)
		return s
	case reach < 1e-304 || whole && reach < 1e4:
		reach = 1
	}
	s.Min, s.Max = max(v-reach, -math.MaxFloat64), min(v+reach, math.MaxFloat64)
	return s
}

func (s Scale) padded(share float64) Scale {
	low, high := min(s.Min, s.Value(-share)), max(s.Max, s.Value(1+share))
	if s.Min >= 0 {
		low = max(low, 0)
	}
	if s.Max <= 0 {
		high = min(high, 0)
	}
	s.Min, s.Max = low, high
	return s
}

// rounded moves each end out to a round number, if one lies within the given
// share of the range.
func (s Scale) rounded(share float64) Scale {
	var low, high float64
	if s.Log {
		low, high = decimal(1, int(math.Floor(log10(s.Min)))), decimal(1, int(math.Ceil(log10(s.Max))))
	} else {
		step := stepAbove(s.Max/8 - s.Min/8)
		if s.Whole && step.exponent < 0 {
			return s
		}
		low, high = step.times(int64(math.Floor(s.Min/step.size()))), step.times(int64(math.Ceil(s.Max/step.size())))
	}
	out := s
	if Drawable(low, s.Log) && low < s.Min && s.Position(low) >= -share && !(s.Whole && low == 0) {
		out.Min = low
	}
	if Drawable(high, s.Log) && high > s.Max && s.Position(high) <= 1+share {
		out.Max = high
	}
	return out
}

// fix applies the fixed ends. If there is only one and all data lie beyond it,
// the free end moves to its other side.
func (s Scale) fix(req Request) (Scale, error) {
	for _, end := range []*float64{req.Min, req.Max} {
		if end != nil && !Drawable(*end, false) {
			return s, errors.New("an end is not a finite number")
		}
		if end != nil && !Drawable(*end, s.Log) {
			return s, fmt.Errorf("%g is at or below 0 on a log axis", *end)
		}
	}
	if req.Min != nil {
		s.Min = *req.Min
	}
	if req.Max != nil {
		s.Max = *req.Max
	}
	switch {
	case s.resolves(finest):
	case req.Max == nil:
		s.Max = Around(s.Min, s.Log, s.Whole).Max
	case req.Min == nil:
		s.Min = Around(s.Max, s.Log, s.Whole).Min
	}
	if !s.resolves(finest) {
		return s, fmt.Errorf("%g to %g is empty or too narrow", s.Min, s.Max)
	}
	return s, nil
}
