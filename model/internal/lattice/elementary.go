package lattice

import "math"

// The integrands spend most of their time in elementary functions. These take
// them from tables, several times faster than package math, and fall back on it
// outside their range. BenchmarkElementary times both.

const (
	// tableBits sets the size of the tables of exp and log.
	tableBits = 7
	tableSize = 1 << tableBits
	// The table of the normal law has normalCells cells in each unit, out to
	// ±normalReach.
	normalCells, normalReach = 64, 8
)

var powersOfTwo, reciprocals, logarithms = func() (powers, reciprocals, logs [tableSize]float64) {
	for i := range tableSize {
		powers[i] = math.Exp2(float64(i) / tableSize)
		reciprocals[i] = tableSize / (tableSize + float64(i) + 0.5)
		logs[i] = -math.Log(reciprocals[i])
	}
	return powers, reciprocals, logs
}()

// exp returns eˣ to a relative error of 2e-13.
func exp(x float64) float64 {
	const (
		normalRange = 700
		// Adding rounder leaves the nearest whole number in the last bits.
		rounder = 3 << 51
	)
	if !(math.Abs(x) < normalRange) {
		return math.Exp(x)
	}
	shifted := x*(tableSize/math.Ln2) + rounder
	k, r := math.Float64bits(shifted), x-(shifted-rounder)*(math.Ln2/tableSize)
	power, r2 := math.Float64frombits(math.Float64bits(powersOfTwo[k%tableSize])+k>>tableBits<<52), r*r
	return power * (1 + r + r2*(1.0/2+r*(1.0/6)+r2*(1.0/24)))
}

// log returns ln x to an absolute error of 2e-15·(1 + |ln x|).
func log(x float64) float64 {
	const mantissa, one = 1<<52 - 1, 1023 << 52
	if !(x > 0x1p-1022 && x <= math.MaxFloat64) {
		return math.Log(x)
	}
	bits := math.Float64bits(x)
	i := bits >> (52 - tableBits) % tableSize
	r := math.Float64frombits(bits&mantissa|one)*reciprocals[i] - 1
	return float64(int64(bits>>52)-1023)*math.Ln2 + logarithms[i] + logSeries(r)
}

// log1p returns ln(1 + x) for x ≥ 0, to a relative error of 1e-12.
func log1p(x float64) float64 {
	if x < 0.5/tableSize {
		return logSeries(x)
	}
	return log(1 + x)
}

func logSeries(r float64) float64 {
	r2 := r * r
	return r + r2*(r*(1.0/3)-1.0/2+r2*(r*(1.0/5)-1.0/4))
}

// cubic is a polynomial on a cell that runs from 0 to 1.
type cubic [4]float64

// hermite returns the cubic with these values and slopes at the ends.
func hermite(y0, y1, slope0, slope1 float64) cubic {
	return cubic{y0, slope0, 3*(y1-y0) - 2*slope0 - slope1, slope0 + slope1 - 2*(y1-y0)}
}

func (c *cubic) at(t float64) float64 { return c[0] + t*c[1] + t*t*(c[2]+t*c[3]) }

var normalTable = func() (table [2*normalCells*normalReach + 1]cubic) {
	node := func(i int) (value, slope float64) {
		z := float64(i)/normalCells - normalReach
		return math.Erfc(-z/math.Sqrt2) / 2, math.Exp(-z*z/2) / math.Sqrt(2*math.Pi) / normalCells
	}
	for i := range table {
		y0, slope0 := node(i)
		y1, slope1 := node(i + 1)
		table[i] = hermite(y0, y1, slope0, slope1)
	}
	return table
}()

// normal returns the standard normal distribution function, to a relative error of 1e-6.
func normal(z float64) float64 {
	if !(z > -normalReach) {
		return math.Erfc(-z/math.Sqrt2) / 2
	}
	if z >= normalReach {
		return 1
	}
	place := (z + normalReach) * normalCells
	i := int(place)
	return normalTable[i].at(place - float64(i))
}
