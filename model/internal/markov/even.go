package markov

import (
	"math"

	"harqlab/model/internal/memo"
	"harqlab/model/internal/quadrature"
)

// evenRule approximates ∫₀¹ m·u^(m−1)·f(u) du by Σ exp(logWeights[i])·f(nodes[i]).
//
// It is a Gauss–Jacobi rule in q, transplanted by 2u − 1 = (6s + s³)/7 with
// s = 2q − 1. That is the start of arcsin s, which spaces the nodes more evenly,
// so that waves need a seventh fewer of them.
type evenRule struct{ nodes, logWeights []float64 }

type evenKey struct {
	size  int
	shape float64
}

// keptRules bounds the cache of rules, to about 1 MB.
const keptRules = 512

var evenRules = memo.New(keptRules, newEvenRule)

func newEvenRule(key evenKey) evenRule {
	rule, jacobi := evenRule{make([]float64, key.size), make([]float64, key.size)}, quadrature.Jacobi(key.size, key.shape-1, 0)
	for i, q := range jacobi.Nodes {
		s := 2*q - 1
		ratio, slope := (7-s+s*s)/7, (6+3*s*s)/7 // u/q and du/dq
		rule.nodes[i], rule.logWeights[i] = q*ratio, math.Log(jacobi.Weights[i]*slope)+(key.shape-1)*math.Log(ratio)
	}
	return rule
}
