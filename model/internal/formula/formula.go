// Package formula states the metrics of a design, once. The formulas are written
// over any [Arithmetic], so that the same lines give a user the values and a
// search the derivatives.
package formula

// Arithmetic is the four operations on numbers of type T.
type Arithmetic[T any] interface {
	Const(x float64) T
	Add(a, b T) T
	Sub(a, b T) T
	Mul(a, b T) T
	Div(a, b T) T
}

// Packet is what the metrics depend on. Each slice has an entry for each round.
type Packet[T any] struct {
	// Rate is R, Powers holds P_l, Lengths b_l and Outage p_l.
	Rate                    T
	Powers, Lengths, Outage []T
	// CircuitPower is P_c and AmplifierEfficiency is ζ.
	CircuitPower, AmplifierEfficiency float64
}

// Metrics has the fields of model.Metrics, which documents them.
type Metrics[T any] struct {
	AveragePower           T
	Goodput                T
	EnergyEfficiency       T
	SpectralEfficiency     T
	MeanRounds, MeanLength T
	ConsumedPower          T
	LongTermPower          T
}

// Compute returns the metrics of a packet.
func Compute[T any](a Arithmetic[T], p Packet[T]) Metrics[T] {
	zero, one := a.Const(0), a.Const(1)
	m := Metrics[T]{AveragePower: zero, MeanRounds: zero, MeanLength: zero}
	pending := one // the probability that the packet is not yet decoded
	for l, power := range p.Powers {
		airtime := a.Mul(pending, p.Lengths[l])
		m.AveragePower = a.Add(m.AveragePower, a.Mul(airtime, power))
		m.MeanRounds = a.Add(m.MeanRounds, pending)
		m.MeanLength = a.Add(m.MeanLength, airtime)
		pending = p.Outage[l]
	}
	m.Goodput = a.Mul(p.Rate, a.Sub(one, pending))
	m.ConsumedPower = a.Add(a.Div(m.AveragePower, a.Const(p.AmplifierEfficiency)), a.Mul(a.Const(p.CircuitPower), m.MeanLength))
	m.LongTermPower = a.Div(m.AveragePower, m.MeanLength)
	m.EnergyEfficiency = a.Div(m.Goodput, m.ConsumedPower)
	m.SpectralEfficiency = a.Div(m.Goodput, m.MeanLength)
	return m
}

// Floats is the [Arithmetic] of plain numbers.
type Floats struct{}

func (Floats) Const(x float64) float64  { return x }
func (Floats) Add(a, b float64) float64 { return a + b }
func (Floats) Sub(a, b float64) float64 { return a - b }
func (Floats) Div(a, b float64) float64 { return a / b }

// Mul rounds its product, which keeps the compiler from fusing it with a sum. So
// a limit that a search has met to the last bit is met here too.
func (Floats) Mul(a, b float64) float64 { return float64(a * b) }
