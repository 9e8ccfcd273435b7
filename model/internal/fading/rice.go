package fading

import "fmt"

// Rice is fading with a line of sight that keeps its phase. Each antenna has
// the gain √(K/(K+1)) + √(1/(K+1))·g_i, with its own correlated Gaussian g, and
// the fade is the mean of their powers. K is linear, and above 0.
type Rice struct {
	K        float64
	Antennas int
}

func (r Rice) String() string { return fmt.Sprintf("Rician fading (rician_k = %g)", r.K) }

// Sampler implements [Law]. It turns the line of sight by 45°, which changes no
// power, so that the real and the imaginary part are alike.
func (r Rice) Sampler(c Correlation, rounds int) Sampler {
	return meanSquares(c, rounds, 2*r.Antennas, r.K)
}
