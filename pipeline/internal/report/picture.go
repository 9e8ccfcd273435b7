package report

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strconv"

	"harqlab/figures"
	"harqlab/internal/text/plain"
)

// locatedSeries is what the page's script needs to give the values of a point.
type locatedSeries struct {
	Label string `json:"label"`
	// Quantities names the values of a point, in their order.
	Quantities []string `json:"quantities"`
	// Places holds the left and top of each point in turn, in thousandths of
	// the picture's width and height.
	Places []int      `json:"places"`
	Values [][]string `json:"values"`
}

// WithPoints returns an SVG that also carries the places and values of its
// points, as metadata. The page reads them from there, so they stay with the
// figure through runs that do not draw it.
func WithPoints(svg []byte, placed []figures.PlacedSeries) []byte {
	const digits = 5
	all := []locatedSeries{}
	for _, s := range placed {
		series := locatedSeries{Label: plain.Text(s.Label), Quantities: each(s.Quantities, plain.Text), Places: []int{}}
		for _, p := range s.Points {
			values := make([]string, len(p.Values))
			for i, x := range p.Values {
				values[i] = plain.Number(x, digits)
			}
			series.Places = append(series.Places, int(math.Round(1000*p.Left)), int(math.Round(1000*p.Top)))
			series.Values = append(series.Values, values)
		}
		all = append(all, series)
	}
	end := bytes.LastIndex(svg, []byte("</svg>"))
	return slices.Concat(svg[:end], []byte(`<metadata id="points">`+toJSON(all)+"</metadata>\n"), svg[end:])
}

var svgWidth = regexp.MustCompile(`<svg[^>]* width="([0-9.]+)pt"`)

// displayWidth returns the pixels across which the report shows a figure, so
// that its type is about as large as the text around it.
func displayWidth(svg []byte) int {
	const pixelsPerPoint, columnWidth = 1.9, 252
	points, err := strconv.ParseFloat(submatch(svgWidth, string(svg[:min(len(svg), 1<<10)])), 64)
	if err != nil {
		points = columnWidth
	}
	return int(pixelsPerPoint * points)
}
