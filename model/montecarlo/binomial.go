package montecarlo

import "gonum.org/v1/gonum/mathext"

// ClopperPearson returns the exact 95% interval of a probability, given the
// number of events, from 0 to trials, in so many independent trials. Each end
// is the probability at which a count this extreme has a chance of 2.5%.
func ClopperPearson(events, trials int) (low, high float64) {
	const tail = 0.025
	k, others := float64(events), float64(trials-events)
	low, high = 0, 1
	if k > 0 {
		low = mathext.InvRegIncBeta(k, others+1, tail)
	}
	if others > 0 {
		high = mathext.InvRegIncBeta(k+1, others, 1-tail)
	}
	return low, high
}
