package boundary

// This file holds the tuned constants of the learning. None enters the fitted
// surface itself: they decide where blocks are sent, so a poor value shows as a
// larger [Fit.Residual]. To tune one, change it and compare the residuals and
// the gaps that make validate prints.

// Where the fit starts, and how it closes in. TestLearnFindsTheBoundary would
// notice a fit that does not arrive.
const (
	// firstSharpness is k·√need at the start. It gives a waterfall some 10 dB
	// wide, so that the first blocks straddle the true surface. A smaller value
	// wastes blocks far from it.
	firstSharpness = 4
	// priorFreedom is how far one stage may move a coefficient of need, as a
	// share of the code rate. Less steadies the coefficients that few blocks
	// inform; more lets the fit arrive in fewer stages.
	priorFreedom = 0.5
	// jitterTail is the mean of the random stretch of a block's distance from the
	// surface. Blocks far out keep an early fit from growing too sure, but say
	// little once it is right.
	jitterTail = 0.5
)

// stageDivisors gives each stage of the fit its share of [Plan.Trials]. The early
// stages are small, since their blocks fall far from the true surface.
var stageDivisors = []int{32, 16, 8, 4, 4, 4}

// With [Plan.Explore]. TestExploringFindsASharpArm would notice too little of either.
var exploringDivisors = []int{32, 32, 16, 16, 16, 8, 8, 8, 8, 8, 8}

// maxCandidates is the most rays among which a block takes the most doubtful. More
// draw blocks away from the even rays, where most outages lie.
const maxCandidates = 8

// exploredRays is about the number of rays that are chosen so. Choosing one costs as
// much as decoding a short block, so several of those share a ray.
const exploredRays = 8192

// maxScatter bounds the level of an exploring block, to 4 dB or more from the surface.
// Much further out, its SNRs would underflow.
const maxScatter = 1

// The mix of rays. Blocks on unusual rays buy accuracy at unequal powers, at the
// cost of accuracy at equal ones. TestModelFollowsASaturatedRound, in package
// lte, would notice too few of them.
const (
	// silentOneIn is the odds of a round being silent.
	silentOneIn = 6
	// boostOneIn is the odds of a ray having one round raised, by a factor of
	// up to maxBoost.
	boostOneIn = 4
	maxBoost   = 1e3
)

// skews holds the powers, equally likely, to which a ray's SNRs are raised. The
// higher ones make some rounds very weak.
var skews = [...]float64{1, 1, 2, 4}

// faintSNRs are those of the other rounds, over [Constellation.Half], in the
// search for a fragile version. Fainter rounds round to soft bits of 0, and
// stronger ones help. TestWarnings, in package lte, has a link that they spoil.
var faintSNRs = [...]float64{1e-3, 3e-3, 1e-2, 3e-2}

// The measurement of the waterfall. TestModelAgreesWithDirect, in package lte,
// would notice one that is cut short or noisy.
const (
	// waterfallReach is how far to either side of the surface it is sought, in
	// units of the fitted log-odds.
	waterfallReach = 16
	// waterfallDivisor gives each of its 30 to 50 points a share of [Plan.Trials].
	waterfallDivisor = 96
)

// The measurement of the residual. TestResidualShowsAPoorFit would notice one
// that misses errors, and TestLearnFindsTheBoundary one that is too noisy.
const (
	// residualRays is the number of fresh rays. More find rarer errors, and
	// leave fewer blocks for each.
	residualRays = 128
	// residualDivisor gives each of the two passes its share of [Plan.Trials].
	residualDivisor = 4
	// residualJitter widens the spread of the blocks, so that an error of several
	// waterfall widths can still be measured.
	residualJitter = 1.5
)

// armRounding is the share of the other versions below which the terms of an [Arm]
// fade out. It keeps need smooth where one version is alone. TestExploringFindsASharpArm
// would notice one that is too large.
const armRounding = 0.02
