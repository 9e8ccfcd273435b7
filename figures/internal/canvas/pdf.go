package canvas

import (
	"fmt"
	"image"
	"maps"
	"slices"
	"strings"
	"unicode/utf16"

	"harqlab/figures/internal/picture"
)

// PDF returns a picture as a PDF file of one page. Its text is real, in Type 1
// fonts that hold only the glyphs used. It records no date.
func PDF(p *picture.Picture) []byte {
	var file pdfFile
	var images, fonts strings.Builder
	c := operatorCanvas{showImage: func(img *image.Paletted) string {
		n := file.stream(img.Pix, "/Type /XObject /Subtype /Image /Width %d /Height %d /BitsPerComponent 8 /ColorSpace %s",
			img.Rect.Dx(), img.Rect.Dy(), colorSpace(img))
		fmt.Fprintf(&images, "/I%d %[1]d 0 R ", n)
		return fmt.Sprintf("/I%d Do", n)
	}}
	c.draw(p)
	for i, s := range c.fonts {
		fmt.Fprintf(&fonts, "/F%d %d 0 R ", i, file.font(s))
	}
	contents := file.stream(c.out, "")
	pages := file.object("<< /Type /Pages /Kids [%d 0 R] /Count 1 >>", contents+2)
	file.object("<< /Type /Page /Parent %d 0 R /MediaBox [0 0 %s] /Contents %d 0 R /Resources << /Font << %s>> /XObject << %s>> >> >>",
		pages, lengths(p.Size().X, p.Size().Y), contents, &fonts, &images)
	info := file.object("<< /Title <FEFF%s> /Producer (harqlab) >>", utf16Hex(p.Title))
	return file.finish(file.object("<< /Type /Catalog /Pages %d 0 R >>", pages), info)
}

// pdfFile is the objects of a PDF file, numbered from 1 as they are added.
type pdfFile struct {
	out     []byte
	offsets []int
}

// object adds an object in the manner of [fmt.Sprintf], and returns its number.
func (f *pdfFile) object(format string, args ...any) int {
	if f.out == nil {
		f.out = []byte("%PDF-1.4\n%\xe2\xe3\xcf\xd3\n") // The second line marks the file as binary.
	}
	f.offsets = append(f.offsets, len(f.out))
	f.out = fmt.Appendf(f.out, "%d 0 obj\n%s\nendobj\n", len(f.offsets), fmt.Sprintf(format, args...))
	return len(f.offsets)
}

// stream adds compressed data, with further entries for its dictionary.
func (f *pdfFile) stream(data []byte, format string, args ...any) int {
	data = deflate(data)
	return f.object("<< /Length %d /Filter /FlateDecode %s >>\nstream\n%s\nendstream", len(data), fmt.Sprintf(format, args...), data)
}

// font adds a font with its widths, and the table that tells a search which
// character each code stands for.
func (f *pdfFile) font(s subset) int {
	codes := slices.Sorted(maps.Keys(s))
	first, last := int(codes[0]), int(codes[len(codes)-1])
	widths := make([]int, last-first+1)
	var names, characters strings.Builder
	for _, code := range codes {
		g := s[code]
		widths[int(code)-first] = fontUnits(g.Advance)
		fmt.Fprintf(&names, "%d /%s ", code, glyphName(g.Rune))
		fmt.Fprintf(&characters, "1 beginbfchar <%02X> <%s> endbfchar\n", code, utf16Hex(string(g.Rune)))
	}
	toUnicode := f.stream(fmt.Appendf(nil, cmapTemplate, &characters), "")
	head, private, tail := s.program()
	program := f.stream(slices.Concat(head, private, tail), "/Length1 %d /Length2 %d /Length3 %d", len(head), len(private), len(tail))
	// Viewers need the descriptor's measures only to stand in for a font that is not embedded.
	descriptor := f.object("<< /Type /FontDescriptor /FontName /%s /Flags 4 /FontBBox %v /ItalicAngle 0"+
		" /Ascent 780 /Descent -220 /CapHeight 660 /StemV 80 /FontFile %d 0 R >>", s.name(), s.bounds(), program)
	return f.object("<< /Type /Font /Subtype /Type1 /BaseFont /%s /FirstChar %d /LastChar %d /Widths %v"+
		" /Encoding << /Type /Encoding /Differences [%s] >> /FontDescriptor %d 0 R /ToUnicode %d 0 R >>",
		s.name(), first, last, widths, &names, descriptor, toUnicode)
}

const cmapTemplate = `/CIDInit /ProcSet findresource begin
12 dict begin
begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def
/CMapType 2 def
1 begincodespacerange <00> <FF> endcodespacerange
%sendcmap
CMapName currentdict /CMap defineresource pop
end
end
`

// finish adds the table of the objects' offsets, and returns the file.
func (f *pdfFile) finish(catalog, info int) []byte {
	table := len(f.out)
	f.out = fmt.Appendf(f.out, "xref\n0 %d\n0000000000 65535 f \n", len(f.offsets)+1)
	for _, offset := range f.offsets {
		f.out = fmt.Appendf(f.out, "%010d 00000 n \n", offset)
	}
	return fmt.Appendf(f.out, "trailer\n<< /Size %d /Root %d 0 R /Info %d 0 R >>\nstartxref\n%d\n%%%%EOF\n",
		len(f.offsets)+1, catalog, info, table)
}

func utf16Hex(text string) (digits []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		digits = fmt.Appendf(digits, "%04X", unit)
	}
	return digits
}
