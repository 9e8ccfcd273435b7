package ldpc_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"harqlab/model"
	"harqlab/model/internal/link/chain"
	"harqlab/model/internal/link/linktest"
	"harqlab/model/nr/internal/transport"
)

// A threshold says at what Es/N0, in dB, 50% and 10% of transport blocks fail
// in white noise, when they are decoded once, after the last round.
type threshold struct {
	tbs, codedBits, qm int
	rv                 []int
	first              float64 // the Es/N0 of the first round if that stays fixed, else 0
	half, tenth        float64
}

// sumProduct holds the thresholds of layered sum-product decoding in floating
// point, with exact soft bits and 20 iterations. They come from a separate
// program on srsRAN_4G's encoder, with standard errors under 0.01 dB.
var sumProduct = []threshold{
	{13064, 26128, 4, []int{0}, 0, 6.07, 6.22},
	{672, 2016, 2, []int{0}, 0, -1.57, -1.16},
	{13064, 17424, 8, []int{0}, 0, 19.98, 20.16},
	{13064, 26128, 4, []int{0, 2, 3, 1}, 0, -1.98, -1.87},
	{13064, 26128, 4, []int{0, 2}, 3, -0.27, 0.02},
	{13064, 26128, 4, []int{0, 2}, 0, 1.49, 1.61},
	{13064, 26128, 4, []int{0, 1}, 0, 1.68, 1.80},
	{13064, 26128, 4, []int{0, 0}, 0, 3.42, 3.57},
	{13064, 26128, 4, []int{0, 2, 3}, 0, -0.46, -0.34},
	{12960, 25920, 4, []int{0}, 0, 6.06, 6.22},
}

func (th threshold) String() string {
	name := fmt.Sprintf("%d in %d bits, Qm %d, rv %v", th.tbs, th.codedBits, th.qm, th.rv)
	if th.first != 0 {
		name += fmt.Sprintf(", first at %g dB", th.first)
	}
	return name
}

// allowed returns the loss in dB that the decoder may have. It takes twice the
// step to make up for a loss if only the later round moves.
func (th threshold) allowed() float64 {
	if th.first != 0 {
		return 0.4
	}
	return 0.2
}

// errorRate returns the share of blocks that fail at an Es/N0 in dB.
func (th threshold) errorRate(t *testing.T, esN0 float64, blocks int) float64 {
	s, err := transport.Segment(th.tbs, func(tbs int) float64 { return float64(tbs) / float64(th.codedBits) })
	if err != nil {
		t.Fatal(err)
	}
	code, err := transport.New(s, th.tbs, th.codedBits, th.qm)
	if err != nil {
		t.Fatal(err)
	}
	snr := linktest.EqualSNR(len(th.rv), esN0)
	if th.first != 0 {
		snr[0] = linktest.Linear(th.first)
	}
	link := chain.New(chain.Format{Code: code, TBS: th.tbs, CodedBits: th.codedBits, Qm: th.qm, Iterations: 20, Scheme: model.IR, RV: th.rv})
	failures, err := link.Run(t.Context(), chain.Trials{
		Count: blocks, SNR: func(int) []float64 { return snr }, Once: true, Seed: math.Float64bits(esN0),
	})
	if err != nil {
		t.Fatal(err)
	}
	return float64(failures.Count()) / float64(blocks)
}

// losses returns how far the decoder's thresholds lie above these. It fits a
// line to the probit of the error rate at six points, weighted by its precision.
func (th threshold) losses(t *testing.T, blocks int) (half, tenth float64) {
	var esN0s, probits, weights []float64
	for i := range 6 {
		esN0 := th.half + (th.tenth+th.allowed()-th.half)*float64(i)/5
		if p := th.errorRate(t, esN0, blocks); p > 0 && p < 1 {
			probit := distuv.UnitNormal.Quantile(p)
			density := distuv.UnitNormal.Prob(probit)
			esN0s, probits, weights = append(esN0s, esN0), append(probits, probit), append(weights, density*density/(p*(1-p))*float64(blocks))
		}
	}
	if len(esN0s) < 3 {
		t.Fatalf("%v: the waterfall is not within %g dB of where it should be", th, th.allowed())
	}
	intercept, slope := stat.LinearRegression(esN0s, probits, weights, false)
	return -intercept/slope - th.half, (distuv.UnitNormal.Quantile(0.1)-intercept)/slope - th.tenth
}

func checkThresholds(t *testing.T, thresholds []threshold, blocks int) {
	for _, th := range thresholds {
		half, tenth := th.losses(t, blocks)
		t.Logf("%v: loses %.3f dB at 50%% and %.3f dB at 10%%", th, half, tenth)
		if !(max(half, tenth) < th.allowed() && min(half, tenth) > -0.05) {
			t.Errorf("%v: the loss should lie between 0 and %g dB", th, th.allowed())
		}
	}
}

func TestThresholds(t *testing.T) { checkThresholds(t, sumProduct[:5], 128) }

func TestValidateThresholds(t *testing.T) {
	linktest.NeedValidation(t)
	checkThresholds(t, sumProduct, 2048)
}
