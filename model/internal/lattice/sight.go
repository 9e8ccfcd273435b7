package lattice

// sightLaw is the law that [radial] draws the gains from on the first axis, which
// is that of the line of sight: h = factor·y, with y standard normal about mean.
//
// A [tilt] narrows all axes alike. But IR's information is concave, so its
// failures spread widely along the line of sight, with one round making up for
// another. So this law keeps the tilt's mean, and takes its variance from weaker λ.
type sightLaw struct {
	factor triangle
	mean   vector
	// The channel's own density is in proportion to
	// exp(−(|y|² − Σ λ_l·h_l²)/2 + pull·y).
	lambda, pull vector
}

// widenSight sets t.onSight and brings t.logMass up to date. Round l keeps less
// of its λ as concavity[l] rises from 0 to 1. With none, the law is the tilt's own.
func (t *tilt) widenSight(g *gaussian, rounds int, concavity *vector) {
	wide := *t
	if *concavity != (vector{}) {
		for l := range rounds {
			wide.lambda[l] *= square(1 - concavity[l])
		}
		wide.apply(g, rounds)
	}
	s := sightLaw{factor: wide.factor, mean: wide.sight, lambda: wide.lambda, pull: wide.sight}
	for l := range rounds {
		lost := (t.lambda[l] - wide.lambda[l]) * dot(&t.factor[l], &t.sight, l+1)
		for j := range l + 1 {
			s.mean[j] -= lost * s.factor[l][j]
		}
	}
	t.onSight = s
	t.logMass += wide.logDet - t.logDet + (dot(&s.mean, &s.mean, rounds)-dot(&t.sight, &t.sight, rounds))/2
}
