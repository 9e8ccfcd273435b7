package typeset

import (
	"slices"
	"sort"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/markup"
)

// Wrap sets text in lines no wider than width, broken at spaces where it can
// be. Text beyond maxLines is replaced by an ellipsis.
func Wrap(t markup.Text, size, width vg.Length, maxLines int) (lines []Line, shortened bool) {
	for t = trim(t); len(t) > 0; {
		n := fitting(t, size, width)
		switch {
		case n == len(t):
		case len(lines) == maxLines-1:
			ellipsis := markup.Text{{Rune: '…'}}
			n = fitting(t, size, width-Set(ellipsis, size).Width)
			return append(lines, Set(slices.Concat(trim(t[:n]), ellipsis), size)), true
		default:
			n = lastBreak(t, n)
		}
		lines = append(lines, Set(trim(t[:n]), size))
		t = trim(t[n:])
	}
	return lines, false
}

// fitting returns how many characters fit in width, but at least one.
func fitting(t markup.Text, size, width vg.Length) int {
	const longestLine = 256
	tooWide := func(last int) bool { return Set(t[:last+1], size).Width > width }
	n := min(len(t), longestLine)
	if !tooWide(n - 1) {
		return n
	}
	return max(1, sort.Search(n, tooWide))
}

// lastBreak returns the index of the last space up to n, or n if there is none.
func lastBreak(t markup.Text, n int) int {
	for i := n; i > 0; i-- {
		if t[i].Rune == ' ' && t[i].Script == "" {
			return i
		}
	}
	return n
}

func trim(t markup.Text) markup.Text {
	for len(t) > 0 && t[0].Rune == ' ' {
		t = t[1:]
	}
	for len(t) > 0 && t[len(t)-1].Rune == ' ' {
		t = t[:len(t)-1]
	}
	return t
}
