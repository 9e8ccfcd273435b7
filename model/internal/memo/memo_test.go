package memo

import "testing"

func TestTableComputesOnceUntilFull(t *testing.T) {
	calls := 0
	squares := New(2, func(k int) int { calls++; return k * k })
	for _, step := range []struct{ key, calls int }{{3, 1}, {4, 2}, {3, 2}, {4, 2}, {5, 3}, {5, 3}, {3, 4}} {
		if got := squares.Get(step.key); got != step.key*step.key || calls != step.calls {
			t.Fatalf("Get(%d) = %d after %d calls, want %d calls", step.key, got, calls, step.calls)
		}
	}
}
