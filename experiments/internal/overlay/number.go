package overlay

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"harqlab/internal/text/textfile"
)

const (
	signs = "+-−–"
	// spacers separate thousands whichever the decimal mark.
	spacers     = " \u00A0\u2009\u202F'’"
	nameTheMark = "set `decimal: point` or `decimal: comma` in the overlay"
)

var (
	gapMarkers = []string{"NA", "N/A", "#N/A", "NaN", "-NaN"}
	// spreadsheetError matches the start of #N/A, #DIV/0!, #NAME?, their
	// translations, and the ##### of a narrow column before a number.
	spreadsheetError = regexp.MustCompile(`^#((?i:N/A)\b|(N/D|NV|NB)\b|[¡¿]?[A-Z][A-Z/0]{2,9}[!?]|#{2,}[,;\t] *[-\d])`)
	// undecided matches a number whose mark could also separate thousands.
	undecided = regexp.MustCompile(`^[−–+-]?[1-9]\d{0,2}[.,]\d{3}$`)
	// grouped matches a number with thousands separators, for each decimal mark.
	grouped = map[rune]*regexp.Regexp{
		'.': regexp.MustCompile(`^[−–+-]?[1-9]\d{0,2}([,` + spacers + `]\d{3})+(\.\d*)?$`),
		',': regexp.MustCompile(`^[−–+-]?[1-9]\d{0,2}([.` + spacers + `]\d{3})+(,\d*)?$`),
	}
	markNames = map[rune]string{'.': "point", ',': "comma"}
)

func isGap(s string) bool {
	return s == "" || (len(s) <= 4 && slices.ContainsFunc(gapMarkers, func(marker string) bool { return strings.EqualFold(s, marker) }))
}

// isMarker reports whether s is what a program writes where it has no number.
func isMarker(s string) bool {
	return s != "" && (isGap(s) || strings.EqualFold(strings.TrimLeft(s, signs), "inf") || (s[0] == '#' && spreadsheetError.MatchString(s)))
}

func isWord(s string) bool { return s != "" && !looksNumeric(s) && !isMarker(s) }

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

func countDigits(s string) (n int) {
	for i := range len(s) {
		if isDigit(s[i]) {
			n++
		}
	}
	return n
}

func startsAsNumber(s string) bool {
	s = strings.TrimLeft(s, signs+".,")
	return s != "" && isDigit(s[0])
}

// looksNumeric reports whether s has the form of a number under either decimal
// mark. It serves to find the layout; only readNumber gives values.
func looksNumeric(s string) bool {
	rest, whole := skipDigits(strings.TrimLeft(s, signs))
	fraction := false
	if strings.HasPrefix(rest, ".") || strings.HasPrefix(rest, ",") {
		mark := rest[0]
		if rest, fraction = skipDigits(rest[1:]); !fraction && mark == ',' {
			return false
		}
	}
	switch {
	case !whole && !fraction:
		return false
	case rest == "":
		return true
	case rest[0] == 'e' || rest[0] == 'E':
		rest, exponent := skipDigits(strings.TrimLeft(rest[1:], signs))
		return exponent && rest == ""
	}
	return grouped['.'].MatchString(s) || grouped[','].MatchString(s)
}

func skipDigits(s string) (rest string, found bool) {
	i := 0
	for i < len(s) && isDigit(s[i]) {
		i++
	}
	return s[i:], i > 0
}

// roughValue returns a number under either decimal mark, or NaN. It serves to
// compare cells; only readNumber gives values to draw.
func roughValue(s string) float64 {
	if x, err := textfile.ParseNumber(strings.Replace(s, ",", ".", 1)); err == nil {
		return x
	}
	return math.NaN()
}

// notation says how the selected columns write their numbers.
type notation struct {
	mark   rune // '.', ',', or 0 if the numbers do not show it
	stated bool // by the user, so that thousands separators can be trusted
}

// notation returns the stated decimal mark, or else that of the first number
// that proves one. Spreadsheets of every locale write tabs and semicolons, so
// there 1.234 alone proves nothing; elsewhere the default is a point.
func (t *table) notation(columns []int) notation {
	if t.decimal != 0 {
		return notation{t.decimal, true}
	}
	for _, r := range t.data {
		for _, j := range columns {
			s := r[j].text
			i := strings.LastIndexAny(s, ".,")
			if i >= 0 && strings.IndexAny(s, ".,") == i && looksNumeric(s) && !undecided.MatchString(s) {
				return notation{mark: rune(s[i])}
			}
		}
	}
	if t.delimiter == ';' || t.delimiter == '\t' {
		return notation{}
	}
	return notation{mark: '.'}
}

// readNumber returns the value of a cell, or NaN for a gap.
func (n notation) readNumber(s string) (float64, error) {
	foreign := spacers + strings.Replace(".,", string(n.mark), "", 1)
	switch {
	case isGap(s):
		return math.NaN(), nil
	case !looksNumeric(s):
		return 0, fmt.Errorf("%.40q is not a finite number, nor an empty cell or NaN for a gap", s)
	case !strings.ContainsAny(s, foreign):
	case n.stated && grouped[n.mark].MatchString(s):
		s = strings.Join(strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(foreign, r) }), "")
	case n.stated:
		return 0, fmt.Errorf("%.40q does not agree with `decimal: %s`", s, markNames[n.mark])
	case undecided.MatchString(s):
		return 0, fmt.Errorf("%q is ambiguous, as its mark could separate decimals or thousands; %s", s, nameTheMark)
	case grouped['.'].MatchString(s) || grouped[','].MatchString(s):
		return 0, fmt.Errorf("%.40q has thousands separators; remove them, or %s", s, nameTheMark)
	default:
		return 0, fmt.Errorf("%.40q disagrees with an earlier number, which has a decimal %s; use one mark throughout", s, markNames[n.mark])
	}
	return textfile.ParseNumber(strings.Replace(s, ",", ".", 1))
}
