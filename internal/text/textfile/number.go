package textfile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Trim removes the spaces around s, including no-break and zero-width ones.
func Trim(s string) string {
	return strings.TrimFunc(s, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\u200B' || r == '\u2060' || r == '\uFEFF'
	})
}

// ParseNumber reads a finite number in decimal notation with a decimal point,
// such as 2, +3, .5, 5. or 1.0E-04. Spaces may surround it, and a minus sign or
// en dash may stand for the hyphen. Leading zeros mean nothing: 010 is ten.
// The error quotes s and has no position.
func ParseNumber(s string) (float64, error) {
	s = Trim(s)
	plain := strings.Map(toHyphen, s)
	if !isDecimal(plain) {
		return 0, whyNoNumber(s, plain)
	}
	x, err := strconv.ParseFloat(plain, 64)
	if err != nil {
		return 0, fmt.Errorf("%.40q is too large: the limit is about 1.8e308", s)
	}
	if x == 0 {
		if mantissa, _ := cutExponent(plain); strings.ContainsAny(mantissa, "123456789") {
			return 0, fmt.Errorf("%.40q is too small to tell from 0: the limit is about 5e-324", s)
		}
	}
	return x, nil
}

func toHyphen(r rune) rune {
	if r == '−' || r == '–' {
		return '-'
	}
	return r
}

// isDecimal reports whether s has the form [±]digits[.digits][e[±]digits],
// where the digits on one side of the point may be missing.
func isDecimal(s string) bool {
	mantissa, exponent := cutExponent(s)
	whole, fraction, _ := strings.Cut(unsigned(mantissa), ".")
	exponent = unsigned(exponent)
	return len(whole)+len(fraction) > 0 && exponent != "" && allDigits(whole) && allDigits(fraction) && allDigits(exponent)
}

func cutExponent(s string) (mantissa, exponent string) {
	for i := range len(s) {
		if s[i] == 'e' || s[i] == 'E' {
			return s[:i], s[i+1:]
		}
	}
	return s, "0"
}

func unsigned(s string) string {
	if s != "" && (s[0] == '+' || s[0] == '-') {
		return s[1:]
	}
	return s
}

func allDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return true
}

// whyNoNumber explains the refusal of s, which is plain with ASCII signs.
func whyNoNumber(s, plain string) error {
	if s == "" {
		return errors.New("an empty value is not a number")
	}
	switch strings.TrimPrefix(strings.ToLower(unsigned(plain)), ".") {
	case "nan", "inf", "infinity", "∞":
		return fmt.Errorf("%q is not a finite number", s)
	}
	pointed := strings.Replace(plain, ",", ".", 1)
	joined := strings.Map(dropSeparator, plain)
	switch whole, group, _ := strings.Cut(unsigned(plain), ","); {
	case isDecimal(pointed) && len(group) == 3 && allDigits(group) && len(whole) <= 3 && strings.Trim(whole, "0") != "":
		return fmt.Errorf("%.40q is ambiguous: write %s or %s", s, pointed, joined)
	case isDecimal(pointed):
		return fmt.Errorf("%.40q has a decimal comma: write %.40s", s, pointed)
	case isDecimal(joined):
		return fmt.Errorf("%.40q is not a number: write one number, with a decimal point and no separators between its digits", s)
	}
	return fmt.Errorf("%.40q is not a number such as 2, 0.5 or 1e-4", s)
}

func dropSeparator(r rune) rune {
	if unicode.IsSpace(r) || strings.ContainsRune(",_'’", r) {
		return -1
	}
	return r
}
