package model

import (
	"harqlab/model/internal/exact"
	"harqlab/model/internal/lattice"
	"harqlab/model/internal/markov"
	"harqlab/model/internal/outage"
)

// methods lists the ways to the [Exact] outage, the most accurate first. The
// first that takes a packet is used, and a packet that none takes is refused.
var methods = []outage.Method{exact.Method{}, markov.Method{}, lattice.Method{}}
