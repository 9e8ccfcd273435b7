package montecarlo

import (
	"math/rand/v2"

	"harqlab/model/internal/fading"
)

// gammaChain is a [process] for gamma fading of any real shape, in which each
// fade depends on one parent: the fade before it under the Markov correlation,
// and the common fade under the paper's. The state is that parent.
type gammaChain struct {
	// first is the law of the parent before the first round.
	first noncentral
	links []chainLink
	// firstAhead is the decay that the look-ahead puts on the first parent.
	firstAhead float64
}

type chainLink struct {
	// law is that of the round's fade, if its parent is 1.
	law noncentral
	// parent says that the fade becomes the parent of the later rounds.
	parent bool
	// ahead is the decay that the look-ahead puts on the fade.
	ahead float64
}

// newGammaChain returns nil for a correlation that has no such form.
func newGammaChain(c fading.Correlation, shape float64, rounds int) *gammaChain {
	given := func(s fading.Split) noncentral { return noncentral{shape, s.Shared, s.Own / shape} }
	chain := &gammaChain{first: given(fading.Split{Own: 1})}
	for l := range rounds {
		switch c := c.(type) {
		case fading.Markov:
			chain.links = append(chain.links, chainLink{law: given(c.Step(1)), parent: true})
		case fading.Paper:
			chain.links = append(chain.links, chainLink{law: given(c.Round(l))})
		default:
			return nil
		}
	}
	// A round's draw suits its receiver better than the look-ahead does, so the
	// first round is drawn afresh wherever it can be the first parent itself.
	if head := &chain.links[0]; head.parent || head.law.diffuse == 0 {
		*head = chainLink{law: chain.first, parent: true}
	}
	return chain
}

func (c *gammaChain) lookAhead(lambda []float64) (logMass float64, means []float64) {
	onParent := 0.0
	for l := len(lambda) - 1; l >= 0; l-- {
		link := &c.links[l]
		if link.parent {
			link.ahead, onParent = onParent, 0
		}
		decay, central := link.ahead+lambda[l], noncentral{shape: link.law.shape, diffuse: link.law.diffuse}
		onParent += link.law.coherent * central.passedOn(decay)
		logMass += central.logMass(decay)
	}
	c.firstAhead = onParent
	state := []float64{c.first.tilted(onParent).mean()}
	for l := range lambda { // a fade's mean is linear in its parent
		means = append(means, c.predict(state, l).tilted(lambda[l]).mean())
		if c.links[l].parent {
			state[0] = means[l]
		}
	}
	return logMass + c.first.logMass(onParent), means
}

func (*gammaChain) stateSize(int) int { return 1 }

func (c *gammaChain) start(rng *rand.Rand, state []float64) {
	state[0] = c.first.tilted(c.firstAhead).draw(rng)
}

func (c *gammaChain) predict(state []float64, l int) noncentral {
	law := c.links[l].law
	law.coherent *= state[0]
	return law.tilted(c.links[l].ahead)
}

func (c *gammaChain) draw(rng *rand.Rand, state []float64, l int, law noncentral, decay float64) float64 {
	fade := law.tilted(decay).draw(rng)
	if c.links[l].parent {
		state[0] = fade
	}
	return fade
}
