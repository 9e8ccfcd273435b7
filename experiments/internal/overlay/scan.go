package overlay

import (
	"slices"
	"strings"

	"harqlab/internal/text/textfile"
)

// cell is a trimmed, unquoted entry, with its byte offset in the file.
type cell struct {
	text   string
	offset int
}

// row has at least one cell that is not empty.
type row []cell

// extent returns the number of cells without the empty ones at the end.
func (r row) extent() int {
	n := len(r)
	for n > 0 && r[n-1].text == "" {
		n--
	}
	return n
}

// blanks stands for the delimiter of columns that runs of spaces and tabs separate.
const blanks = ' '

// scanner splits text into rows. Unlike encoding/csv, it allows spaces around
// quotes, reads runs of blanks as one delimiter, and keeps comments.
type scanner struct {
	text      string
	at        int
	delimiter byte
}

func (s *scanner) done() bool { return s.at >= len(s.text) }

// next returns the cells of the next line, or of several if a quoted cell spans
// them, and whether they follow a comment mark. It stops past MaxColumns.
func (s *scanner) next() (cells row, comment bool) {
	s.skipPadding()
	mark := commentMark(s.text[s.at:])
	if mark == "" {
		return s.cells(), false
	}
	end := s.endOf("\n")
	line := scanner{s.text[:end], s.at + len(mark), s.delimiter}
	s.at = end + 1
	return line.cells(), true
}

func commentMark(line string) string {
	for _, mark := range []string{"#", "%", "//"} {
		if strings.HasPrefix(line, mark) && !spreadsheetError.MatchString(line) {
			return mark
		}
	}
	return ""
}

func (s *scanner) cells() row {
	var cells row
	for len(cells) <= MaxColumns {
		cells = append(cells, s.cell())
		if s.atLineEnd() {
			s.at++
			break
		}
		if s.delimiter != blanks {
			s.at++
		}
	}
	return cells
}

// cell reads up to the next delimiter or the end of the line.
func (s *scanner) cell() cell {
	s.skipPadding()
	start := s.at
	text, ok := s.quoted()
	if !ok {
		s.at = start
		s.at = s.endOf(s.stops())
		text = s.text[start:s.at]
		s.skipPadding()
	}
	return cell{textfile.Trim(text), start}
}

// quoted reads a cell in double quotes. It fails on a stray quote, which is
// then ordinary text: one that is not closed at the end of a cell, or that
// would swallow lines of numbers.
func (s *scanner) quoted() (text string, ok bool) {
	start := s.at
	if !strings.HasPrefix(s.text[start:], `"`) {
		return "", false
	}
	for strings.HasPrefix(s.text[s.at:], `"`) {
		length := strings.IndexByte(s.text[s.at+1:], '"')
		if length < 0 {
			return "", false
		}
		s.at += length + 2
	}
	end := s.at
	text = s.text[start+1 : end-1]
	if strings.Contains(text, "\n") && s.holdsNumber(text) {
		return "", false
	}
	s.skipPadding()
	closed := s.atLineEnd() || s.text[s.at] == s.delimiter || (s.delimiter == blanks && s.at > end)
	return strings.ReplaceAll(text, `""`, `"`), closed
}

func (s *scanner) holdsNumber(text string) bool {
	for piece := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(s.stops(), r) }) {
		if looksNumeric(textfile.Trim(piece)) {
			return true
		}
	}
	return false
}

// stops returns the characters that end an unquoted cell.
func (s *scanner) stops() string {
	if s.delimiter == blanks {
		return " \t\n"
	}
	return string([]byte{s.delimiter, '\n'})
}

func (s *scanner) endOf(stops string) int {
	if i := strings.IndexAny(s.text[s.at:], stops); i >= 0 {
		return s.at + i
	}
	return len(s.text)
}

func (s *scanner) atLineEnd() bool { return s.done() || s.text[s.at] == '\n' }

func (s *scanner) skipPadding() {
	for !s.done() && (s.text[s.at] == ' ' || (s.text[s.at] == '\t' && s.delimiter != '\t')) {
		s.at++
	}
}

// line is a row of the file, with what sets it apart from the row before.
type line struct {
	row
	comment bool
	// blanksAbove counts the empty lines just above it.
	blanksAbove int
}

// scan sets the delimiter, and returns the lines that are neither empty nor rules.
func (f *file) scan() ([]line, error) {
	s := newScanner(f.text)
	f.delimiter = s.delimiter
	var lines []line
	for total, blanksAbove := 0, 0; !s.done(); {
		cells, comment := s.next()
		switch total += len(cells); {
		case len(cells) > MaxColumns && !comment:
			return nil, f.errorf(cells[MaxColumns].offset, "the row has more than the limit of %d columns", MaxColumns)
		case total > MaxCells:
			return nil, f.errorf(nowhere, "the file has more than the limit of %d cells", MaxCells)
		case cells.extent() == 0 && !comment:
			blanksAbove++
		case !cells.isRule():
			lines, blanksAbove = append(lines, line{cells, comment, blanksAbove}), 0
		}
	}
	if !slices.ContainsFunc(lines, line.isData) {
		return nil, f.errorf(nowhere, "the file has no rows of numbers in columns separated by commas, semicolons, tabs or spaces")
	}
	return lines, nil
}

// isRule reports whether a row only draws a line, as "|---|:--:|" and markdown's code fence do.
func (r row) isRule() bool {
	return !slices.ContainsFunc(r, func(c cell) bool { return strings.Trim(c.text, "-=_:+|` ") != "" })
}

// newScanner obeys Excel's first line "sep=;". Otherwise it takes the delimiter
// that leaves the most digits standing in numbers: in "1,5;2,5" a semicolon
// leaves four, and a comma two.
func newScanner(text string) scanner {
	line, _, _ := strings.Cut(text, "\n")
	if hint := strings.Trim(line, `" `); len(hint) > 4 && strings.EqualFold(hint[:4], "sep=") && strings.Contains(";,|\t", hint[4:5]) {
		return scanner{text, len(line) + 1, hint[4]}
	}
	best, most := scanner{text, 0, ','}, 0
	for _, delimiter := range []byte{'\t', ';', '|', blanks, ','} {
		s := scanner{text, 0, delimiter}
		if digits := s.sampleDigits(); digits > most {
			best, most = s, digits
		}
	}
	return best
}

// sampleDigits counts the digits in the numbers of the first rows.
func (s scanner) sampleDigits() (digits int) {
	const sampleRows = 1000
	for rows := 0; rows < sampleRows && !s.done(); {
		start := s.at
		cells, comment := s.next()
		if comment || cells.extent() == 0 {
			continue
		}
		rows++
		if len(cells) < 2 || (s.delimiter == blanks && otherwiseDelimited(s.text[start:min(s.at, len(s.text))], cells)) {
			continue
		}
		for _, c := range cells {
			if looksNumeric(c.text) {
				digits += countDigits(c.text)
			}
		}
	}
	return digits
}

// otherwiseDelimited reports whether the words of a line show that its spaces
// lie within cells, as in "L = 5,1,2".
func otherwiseDelimited(line string, words row) bool {
	tabs := strings.Contains(strings.TrimSpace(line), "\t")
	return slices.ContainsFunc(words, func(c cell) bool {
		if looksNumeric(c.text) {
			return c.text[0] == ','
		}
		quoted := strings.Contains(line, `"`+c.text+`"`)
		return !isGap(c.text) && (tabs || (!quoted && strings.ContainsAny(c.text, ",;|")))
	})
}
