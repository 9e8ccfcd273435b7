package figures

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// maxPanels is the number of tags from (a) to (z).
const maxPanels = 26

func (f Figure) check() error {
	if n := len(f.Panels); n == 0 || n > maxPanels {
		return fmt.Errorf("a figure needs 1 to %d panels, not %d", maxPanels, n)
	}
	if err := f.Layout.Check(len(f.Panels)); err != nil {
		return err
	}
	for i, panel := range f.Panels {
		if err := panel.check(); err != nil {
			return fmt.Errorf("panel %d: %w", i+1, err)
		}
	}
	return nil
}

func (p Panel) check() error {
	err := cmp.Or(
		within("title", CheckLabel(p.Title)),
		within("x axis", CheckLabel(p.X.Label)),
		within("y axis", CheckLabel(p.Y.Label)))
	for i, s := range p.Series {
		err = cmp.Or(err, within(describe("series", i, s.Label), s.check()))
	}
	for i, r := range p.References {
		err = cmp.Or(err, within(describe("reference", i, r.Label), cmp.Or(CheckLabel(r.Label), r.Style.check())))
	}
	if p.Heat != nil {
		err = cmp.Or(err, within("heat map", p.Heat.check()))
	}
	return err
}

func (s Series) check() error {
	if len(s.X) != len(s.Y) {
		return fmt.Errorf("%d x values but %d y values", len(s.X), len(s.Y))
	}
	if len(s.Low)+len(s.High) > 0 && (len(s.Low) != len(s.Y) || len(s.High) != len(s.Y)) {
		return fmt.Errorf("%d points but %d low and %d high ends of error bars", len(s.Y), len(s.Low), len(s.High))
	}
	return cmp.Or(CheckLabel(s.Label), s.Style.check())
}

func (h HeatMap) check() error {
	if len(h.Z) != len(h.Y) {
		return fmt.Errorf("%d y values but %d rows", len(h.Y), len(h.Z))
	}
	for j, row := range h.Z {
		if len(row) != len(h.X) {
			return fmt.Errorf("%d x values but %d cells in row %d", len(h.X), len(row), j+1)
		}
	}
	return cmp.Or(within("x", checkCentres(h.X)), within("y", checkCentres(h.Y)),
		within("colour bar", CheckLabel(h.Scale.Label)))
}

func checkCentres(centres []float64) error {
	previous := math.Inf(-1)
	for _, c := range centres {
		if !(previous < c && c < math.Inf(1)) {
			return errors.New("the cell centres must be finite and increasing")
		}
		previous = c
	}
	return nil
}

func within(part string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", part, err)
}

// describe names the ith series or reference of a panel in a message.
func describe(kind string, i int, label string) string {
	if label == "" {
		return fmt.Sprintf("%s %d", kind, i+1)
	}
	return kind + " " + quote(label)
}

// quote gives the start of a label for a message.
func quote(label string) string {
	const longest = 60
	text := []rune(plainText(label))
	if len(text) > longest {
		text = append(text[:longest], '…')
	}
	return `"` + string(text) + `"`
}
