package pipeline

import (
	"fmt"
	"sync"
	"time"

	"harqlab/internal/text/roughly"
)

// progress follows some points to their end, and forecasts the time left from
// their estimated costs. It is safe for concurrent use.
type progress struct {
	points, workers int
	// cost is the estimated CPU time of all points, in seconds.
	cost    float64
	started time.Time

	mu       sync.Mutex
	done     int
	doneCost float64
	lastDone time.Time
}

func newProgress(points, workers int, cost float64) *progress {
	now := time.Now()
	return &progress{points: points, workers: workers, cost: cost, started: now, lastDone: now}
}

// advance counts a finished point with its estimated cost.
func (p *progress) advance(cost float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done, p.doneCost, p.lastDone = p.done+1, p.doneCost+cost, time.Now()
}

// state returns the number of points done, and words the time left.
func (p *progress) state() (done int, left string) {
	// trust is the share of the work after which the measured pace counts as
	// much as the estimate. With less, a few cheap points would set the
	// forecast for the costly ones; TestForecast has both cases.
	const trust = 0.02
	p.mu.Lock()
	defer p.mu.Unlock()
	prior := trust * p.cost
	pace := (p.lastDone.Sub(p.started).Seconds() + prior/float64(p.workers)) / (p.doneCost + prior)
	if seconds := pace*(p.cost-p.doneCost) - time.Since(p.lastDone).Seconds(); seconds >= 0 {
		return p.done, roughly.Time(seconds) + " left"
	}
	return p.done, "taking longer than estimated"
}

func (p *progress) String() string {
	done, left := p.state()
	return fmt.Sprintf("%d of %d points done, %s", done, p.points, left)
}
