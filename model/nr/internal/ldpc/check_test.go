package ldpc

import (
	"math"
	"testing"

	"harqlab/model/internal/link/batch"
)

// The errors are in nats, against 2 artanh(tanh(a/2) tanh(b/2)).
func TestBoxPlus(t *testing.T) {
	var coarse, fine float64
	for high := range int32(300) {
		for low := range high + 1 {
			const scale = batch.SoftScale
			want := 2 * math.Atanh(math.Tanh(float64(low)/scale/2)*math.Tanh(float64(high)/scale/2))
			c, f := coarsePlus(low, high), finePlus(low, high)
			if min(c, f) < 0 || max(c, f) > low || c != coarsePlus(high, low) {
				t.Fatalf("%d ⊞ %d gives %d and %d", low, high, c, f)
			}
			coarse, fine = max(coarse, math.Abs(float64(c)/scale-want)), max(fine, math.Abs(float64(f)/scale-want))
		}
	}
	if coarse > 0.26 || fine > 0.11 {
		t.Errorf("the coarse form is off by up to %.3f and the fine one by %.3f", coarse, fine)
	}
}

func TestPosteriorsFitSixteenBits(t *testing.T) {
	largest := 0
	for _, graph := range [][][]entry{graph1, graph2} {
		messages := map[int]int{} // the most that a column's can add up to
		for r, row := range graph {
			limit := batch.MaxSoft
			if r < coreRows {
				limit = coreLimit
			}
			for _, e := range row {
				messages[e.column] += limit
				largest = max(largest, batch.MaxSoft+messages[e.column])
			}
		}
	}
	if largest != 17885 {
		t.Errorf("a posterior can reach %d, which is not the bound stated at coreLimit", largest)
	}
}
