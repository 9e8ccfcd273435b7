// Package lattice is a method of the exact outage that takes no packet yet.
package lattice

import "harqlab/model/internal/outage"

// Method is the [outage.Method] of this package.
type Method struct{ outage.Method }

// MaxRounds implements [outage.Method].
func (Method) MaxRounds(outage.Packet) int { return 0 }
