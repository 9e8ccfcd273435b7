// Package inorder adds numbers from first to last. gonum's floats.Sum groups them
// by their address, so that its last digit can differ from run to run.
package inorder

// Sum returns the total of x.
func Sum(x []float64) (total float64) {
	for _, term := range x {
		total += term
	}
	return total
}
