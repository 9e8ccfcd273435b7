package figures

import (
	"image/color"
	"sync"

	"gonum.org/v1/plot/palette/moreland"
)

// Indices into heatPalette.
const (
	paper = iota
	firstShade
	shadeCount = 254
)

// heatPalette holds the paper, and then a colour map through the
// hues of viridis whose CIE lightness rises evenly.
var heatPalette = sync.OnceValue(func() color.Palette {
	ramp, err := moreland.NewLuminance([]color.Color{
		rgb(0x440154), rgb(0x472d7b), rgb(0x3b528b), rgb(0x2c728e), rgb(0x21918c),
		rgb(0x28ae80), rgb(0x5ec962), rgb(0xaddc30), rgb(0xfde725),
	})
	if err != nil {
		panic("figures: the colour map must rise in lightness: " + err.Error())
	}
	palette := color.Palette{paper: white}
	for _, shade := range ramp.Palette(shadeCount).Colors() {
		palette = append(palette, color.RGBAModel.Convert(shade))
	}
	return palette
})

// shadeAt returns the colour at a position from 0 to 1 along the bar.
func shadeAt(position float64) uint8 {
	return firstShade + uint8(max(0, min(position*shadeCount, shadeCount-1)))
}
