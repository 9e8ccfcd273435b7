package model

import "context"

// Checker is an [OutageModel] that can say beforehand what it cannot take.
type Checker interface {
	// Check returns an error that wraps [errors.ErrUnsupported] if the model
	// takes no design of this form on this channel, whatever its powers and
	// rate. Outage returns the same error.
	Check(s Scheme, c Channel, d Design) error
}

// Differentiable is an [OutageModel] that a search can use faster, since it
// offers the outage without an error check, and its derivatives.
//
// A type that embeds another model inherits these methods even if it changes
// Outage. So a search uses them only while they agree with Outage.
type Differentiable interface {
	OutageModel
	// Estimate returns the outage after each round, close to that of Outage and
	// smooth in the design.
	Estimate(ctx context.Context, s Scheme, c Channel, d Design) ([]float64, error)
	// Derivatives returns those of Estimate. Each list in weights has a weight
	// for each round, and asks for one Hessian. If the error wraps
	// [errors.ErrUnsupported], a search takes finite differences of Estimate.
	Derivatives(ctx context.Context, s Scheme, c Channel, d Design, weights [][]float64) (Derivatives, error)
}

// Derivatives are those of the outage p_l after each of a design's L rounds.
// Variable 0 is ln R, and variables 1 to L are ln P_1 to ln P_L. If the design
// has Lengths, variables L + 1 to 2L are their logarithms. No outage depends on
// the logarithm of a silent round's power.
type Derivatives struct {
	// Gradient[l][v] is ∂p_l/∂x_v, counting rounds from 0.
	Gradient [][]float64
	// Hessians[i] is the symmetric matrix Σ_l weights[i][l]·∇²p_l. A model with
	// first derivatives alone leaves Hessians nil.
	Hessians [][][]float64
}
