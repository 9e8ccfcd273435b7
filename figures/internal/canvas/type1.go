package canvas

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"image"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/glyph"
	"harqlab/figures/internal/picture"
)

// subset holds the glyphs that a file uses from one font, by their codes. It is
// embedded in Adobe's Type 1 format, which PDF and PostScript both read.
type subset map[byte]*glyph.Glyph

type subsets []subset

// code returns the subset that holds a glyph and its code there, and adds it if
// it is new. ASCII keeps its own codes; other characters take those above it.
func (all *subsets) code(g *glyph.Glyph) (index int, code byte) {
	const firstFree = 0x80
	for i, s := range *all {
		if s.sample().Face != g.Face {
			continue
		}
		for code := min(g.Rune, firstFree); code <= math.MaxUint8; code++ {
			if held := s[byte(code)]; held == nil || held.Rune == g.Rune {
				s[byte(code)] = g
				return i, byte(code)
			}
		}
	}
	code = byte(min(g.Rune, firstFree))
	*all = append(*all, subset{code: g})
	return len(*all) - 1, code
}

// sample returns one of the glyphs, which all have the same Face.
func (s subset) sample() *glyph.Glyph {
	for _, g := range s {
		return g
	}
	return nil
}

// name is the font's name after six letters that follow from its glyphs, which
// is how PDF marks a subset and tells it from others of that font.
func (s subset) name() string {
	hash := sha256.New()
	for _, code := range slices.Sorted(maps.Keys(s)) {
		fmt.Fprint(hash, code, s[code].Rune, ";")
	}
	tag := hash.Sum(nil)[:6]
	for i, b := range tag {
		tag[i] = 'A' + b%26
	}
	return string(tag) + "+" + s.sample().Face.Name()
}

// fontUnits converts a share of the size of the type to a Type 1 font's thousandths.
func fontUnits(l vg.Length) int { return int(math.Round(1000 * float64(l))) }

// bounds returns the left, bottom, right and top of the ink of all glyphs.
func (s subset) bounds() (box [4]int) {
	for _, g := range s {
		box[0], box[1] = min(box[0], fontUnits(g.Ink.Min.X)), min(box[1], fontUnits(g.Ink.Min.Y))
		box[2], box[3] = max(box[2], fontUnits(g.Ink.Max.X)), max(box[3], fontUnits(g.Ink.Max.Y))
	}
	return box
}

// glyphName returns a name from which programs can tell the character.
func glyphName(r rune) string {
	switch {
	case r == ' ':
		return "space"
	case 'A' <= r && r <= 'Z' || 'a' <= r && r <= 'z':
		return string(r)
	case r > math.MaxUint16:
		return fmt.Sprintf("u%X", r)
	}
	return fmt.Sprintf("uni%04X", r)
}

// program returns the three parts of the font: clear text, the encrypted
// outlines, and the fixed ending.
func (s subset) program() (head, private, tail []byte) {
	const eexecKey, charstringKey = 55665, 4330
	var encoding, outlines []byte
	define := func(name string, g *glyph.Glyph) {
		code := encrypt(charstring(g), charstringKey)
		outlines = fmt.Appendf(outlines, "/%s %d RD %s ND\n", name, len(code), code)
	}
	define(".notdef", &glyph.Glyph{})
	for _, code := range slices.Sorted(maps.Keys(s)) {
		encoding = fmt.Appendf(encoding, "dup %d /%s put\n", code, glyphName(s[code].Rune))
		define(glyphName(s[code].Rune), s[code])
	}
	box := s.bounds()
	head = fmt.Appendf(nil, headTemplate, s.name(), box[0], box[1], box[2], box[3], encoding)
	private = encrypt(fmt.Appendf(nil, privateTemplate, len(s)+1, outlines), eexecKey)
	return head, private, []byte(strings.Repeat(strings.Repeat("0", 64)+"\n", 8) + "cleartomark\n")
}

const headTemplate = `%%!PS-AdobeFont-1.0: %s
11 dict begin
/FontName /%[1]s def
/FontType 1 def
/PaintType 0 def
/FontMatrix [0.001 0 0 0.001 0 0] readonly def
/FontBBox {%d %d %d %d} readonly def
/Encoding 256 array
0 1 255 {1 index exch /.notdef put} for
%sreadonly def
currentdict end
currentfile eexec
`

const privateTemplate = `dup /Private 8 dict dup begin
/RD {string currentfile exch readstring pop} executeonly def
/ND {noaccess def} executeonly def
/NP {noaccess put} executeonly def
/BlueValues [] ND
/MinFeature {16 16} ND
/password 5839 def
2 index /CharStrings %d dict dup begin
%send
end
readonly put
noaccess put
dup /FontName get exch definefont pop
mark currentfile closefile
`

// charstring returns the commands that draw a glyph.
func charstring(g *glyph.Glyph) (out []byte) {
	const rlineto, rrcurveto, closepath, hsbw, endchar, rmoveto = 5, 8, 9, 13, 14, 21
	out = append(appendOperand(appendOperand(out, 0), fontUnits(g.Advance)), hsbw)
	var pen image.Point
	stepTo := func(p vg.Point) {
		to := image.Pt(fontUnits(p.X), fontUnits(p.Y))
		out, pen = appendOperand(appendOperand(out, to.X-pen.X), to.Y-pen.Y), to
	}
	for i, step := range picture.Cubic(g.Outline) {
		if step.Type == vg.CloseComp {
			continue
		}
		if step.Type == vg.MoveComp && i > 0 {
			out = append(out, closepath)
		}
		for _, control := range step.Control {
			stepTo(control)
		}
		stepTo(step.Pos)
		out = append(out, [...]byte{vg.MoveComp: rmoveto, vg.LineComp: rlineto, vg.CurveComp: rrcurveto}[step.Type])
	}
	if len(g.Outline) > 0 {
		out = append(out, closepath)
	}
	return append(out, endchar)
}

// appendOperand appends a number in one, two or five bytes.
func appendOperand(out []byte, n int) []byte {
	switch {
	case -107 <= n && n <= 107:
		return append(out, byte(n+139))
	case 108 <= n && n <= 1131:
		return append(out, byte(247+(n-108)>>8), byte(n-108))
	case -1131 <= n && n <= -108:
		return append(out, byte(251+(-n-108)>>8), byte(-n-108))
	}
	return binary.BigEndian.AppendUint32(append(out, 255), uint32(n))
}

// encrypt applies the format's fixed cipher, which starts with four spare bytes.
func encrypt(plain []byte, key uint16) []byte {
	out := append(make([]byte, 4, 4+len(plain)), plain...)
	for i := range out {
		out[i] ^= byte(key >> 8)
		key = (uint16(out[i])+key)*52845 + 22719
	}
	return out
}
