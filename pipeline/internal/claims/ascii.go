package claims

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Excel reads a CSV file in the local code page unless it starts with a
// byte-order mark, which would in turn spoil the first column's name for
// scripts. Only ASCII reads the same in both.

var (
	powerOfTen  = regexp.MustCompile(`(?:([0-9])×|\b)10([⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)`)
	superscript = regexp.MustCompile(`[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+`)
	subscript   = regexp.MustCompile(`[₀-₉]+|\p{Greek}∞`)
	// product finds a Greek letter that follows another symbol, and would run into it once spelt.
	product = regexp.MustCompile(`([A-Za-z∞₀-₉])(\p{Greek})`)
	// variant finds other forms of plain characters, such as ϵ, ℓ and ², but not the wide ones of East Asian text.
	variant     = regexp.MustCompile(`[\x{A0}-\x{21FF}]+`)
	greekWord   = regexp.MustCompile(`\p{Greek}{4}|[ά-ίόύώ]`)
	greekLetter = regexp.MustCompile(`[α-ωΑ-ΡΣ-Ω][\pL\pN]?`)
	signs       = strings.NewReplacer(
		"−", "-", "–", "-", "‐", "-", "—", "--", "×", "x", "·", "*", "⋅", "*", "∗", "*", "⋆", "*", "÷", "/", "⁄", "/", "±", "+/-",
		"≠", "!=", "≤", "<=", "≥", ">=", "≪", "<<", "≫", ">>", "≈", "~", "∼", "~", "∈", "in", "→", "->", "←", "<-", "⇒", "=>",
		"∞", "inf", "√", "sqrt ", "∑", "sum ", "∏", "prod ", "°", " deg", "§", "Sec. ", "“", `"`, "”", `"`, "‘", "'", "’", "'", "′", "'")
)

// ascii spells the mathematical signs of a text in ASCII, so that "ε ≤ 2×10⁻⁴"
// becomes "epsilon <= 2e-4". Words in any language stay as they are.
func ascii(text string) string {
	text = powerOfTen.ReplaceAllStringFunc(text, func(power string) string {
		m := powerOfTen.FindStringSubmatch(power)
		if m[1] == "" {
			m[1] = "1"
		}
		return m[1] + "e" + norm.NFKC.String(m[2])
	})
	text = product.ReplaceAllString(text, "$1 $2")
	text = superscript.ReplaceAllString(text, "^$0")
	text = subscript.ReplaceAllStringFunc(text, func(s string) string {
		if letter, ok := strings.CutSuffix(s, "∞"); ok {
			return letter + "_∞"
		}
		return "_" + s
	})
	text = signs.Replace(variant.ReplaceAllStringFunc(text, norm.NFKC.String))
	if greekWord.MatchString(text) {
		return text
	}
	for greekLetter.MatchString(text) {
		text = greekLetter.ReplaceAllStringFunc(text, func(letters string) string {
			runes := []rune(letters)
			return strings.TrimSpace(greekName(runes[0]) + " " + string(runes[1:]))
		})
	}
	return text
}

// greekNames runs from α to ω, with the final sigma in its place.
var greekNames = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho
	sigma sigma tau upsilon phi chi psi omega`)

// greekName returns "eta" for η, and "Delta" for Δ.
func greekName(letter rune) string {
	name := greekNames[unicode.ToLower(letter)-'α']
	if unicode.IsUpper(letter) {
		return strings.ToUpper(name[:1]) + name[1:]
	}
	return name
}
