// Package plain turns label markup into Unicode text, for tables and reports.
package plain

import (
	"strings"

	"harqlab/figures"
	"harqlab/internal/study/param"
)

// scripts holds, for each script, the characters that Unicode can shift, their
// shifted forms, and the sign that stands in front of any other.
var scripts = map[figures.Script]struct{ from, to, sign string }{
	figures.Super: {"0123456789+−-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻", "^"},
	figures.Sub:   {"0123456789∞", "₀₁₂₃₄₅₆₇₈₉∞", "_"},
}

// Text returns a label without its markup: "10^{−4}" becomes "10⁻⁴",
// "@{p}_{out}" becomes "p_out", and `$\rho \le 1$` becomes "ρ ≤ 1".
func Text(label string) string {
	if !strings.ContainsAny(label, `{$\`) {
		return label
	}
	var text strings.Builder
	spans := figures.ParseLabel(label)
	for len(spans) > 0 {
		script, run := spans[0].Script, ""
		for ; len(spans) > 0 && spans[0].Script == script; spans = spans[1:] {
			run += spans[0].Text
		}
		text.WriteString(shift(run, script))
	}
	return text.String()
}

func shift(run string, script figures.Script) string {
	s, ok := scripts[script]
	if !ok {
		return run
	}
	if strings.Trim(run, s.from) != "" {
		return s.sign + run
	}
	to := []rune(s.to)
	return strings.Map(func(r rune) rune {
		before, _, _ := strings.Cut(s.from, string(r))
		return to[len([]rune(before))]
	}, run)
}

// Number writes x with at most the given significant digits, such as "2.5×10⁻⁷".
func Number(x float64, digits int) string { return Text(param.Typeset(x, digits)) }

// Count writes a number of things, such as "1 point" or "3 points".
func Count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return param.Format(float64(n)) + " " + thing
}
