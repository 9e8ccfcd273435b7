package canvas

import (
	"bytes"
	"fmt"
	"image/color"
	"regexp"
	"strconv"
	"testing"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/glyph"
	"harqlab/figures/internal/picture"
)

// The expected bytes follow from the rules of Adobe's Type 1 Font Format, chapters 6 and 7.
func TestType1Encoding(t *testing.T) {
	for n, want := range map[int]string{0: "8b", -107: "20", 107: "f6", 108: "f700", 1131: "faff", -108: "fb00", -1131: "feff", -1132: "fffffffb94"} {
		if got := fmt.Sprintf("%x", appendOperand(nil, n)); got != want {
			t.Errorf("%d is %s, want %s", n, got, want)
		}
	}
	if got := fmt.Sprintf("%x", encrypt(nil, 55665)); got != "d9d66f63" {
		t.Errorf("four zeros become %s", got)
	}
	wedge := &glyph.Glyph{Advance: 0.1, Outline: picture.Polygon(vg.Point{X: 0.001}, vg.Point{X: 0.003}, vg.Point{X: 0.003, Y: 0.005})}
	if got, want := fmt.Sprintf("%x", charstring(wedge)), "8bef0d"+"8c8b15"+"8d8b05"+"8b9005"+"090e"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestEachGlyphKeepsOneCodeHoweverManyThereAre(t *testing.T) {
	var fonts subsets
	for range 2 {
		for r := ' '; r < 400; r++ {
			for _, italic := range []bool{false, true} {
				g := glyph.Find(r, italic)
				if i, code := fonts.code(g); fonts[i][code].Rune != r || fonts[i].sample().Face != g.Face {
					t.Fatalf("%q has the code of %q", r, fonts[i][code].Rune)
				}
			}
		}
	}
	names := map[string]bool{}
	for _, s := range fonts {
		names[s.name()] = true
	}
	if len(fonts) > 6 || len(names) != len(fonts) {
		t.Errorf("%d subsets have the names %v", len(fonts), names)
	}
}

func TestPDFListsItsObjectsAndEmbedsSubsets(t *testing.T) {
	p, face := picture.Picture{Width: 50, Height: 20, Zoom: 1}, glyph.Find('ρ', true).Face
	face.Font.Size = 9
	p.Write(picture.Text{Runs: []picture.Run{{Face: face, String: "ρ(a"}}}, color.RGBA{A: 255}, vg.Point{Y: -10}, false)
	file := PDF(&p)
	entries := regexp.MustCompile(`(\d{10}) 00000 n`).FindAllSubmatch(file, -1)
	for i, entry := range entries {
		if offset, _ := strconv.Atoi(string(entry[1])); !bytes.HasPrefix(file[offset:], fmt.Appendf(nil, "%d 0 obj", i+1)) {
			t.Errorf("object %d is not at %d", i+1, offset)
		}
	}
	font := regexp.MustCompile(`/Type1 /BaseFont /[A-Z]{6}\+LiberationSerif-Italic /FirstChar 40 /LastChar 128 .* \[40 /uni0028 97 /a 128 /uni03C1 \].*/ToUnicode`)
	if len(entries) != 9 || !font.Match(file) || !bytes.Contains(file, []byte("/FontFile ")) {
		t.Errorf("got %q", file)
	}
	if eps := EPS(&p); !bytes.Contains(eps, []byte(`(\200\050a) Tj`)) || !bytes.Contains(eps, []byte("%%BoundingBox: 0 0 50 20\n")) {
		t.Errorf("got %s", eps)
	}
}
