package markup

import (
	"strings"
	"testing"
)

// show writes a text with its styles: italics in slashes, and scripts in brackets.
func show(t Text) string {
	var s strings.Builder
	for len(t) > 0 {
		run := t.while(func(c Char) bool { return c.Italic == t[0].Italic && c.Script == t[0].Script })
		text := run.String()
		if t[0].Italic {
			text = "/" + text + "/"
		}
		if t[0].Script != "" {
			text = t[0].Script + "[" + text + "]"
		}
		s.WriteString(text)
		t = t[len(run):]
	}
	return s.String()
}

func mustParse(t *testing.T, label string) Label {
	t.Helper()
	l, err := Parse(label)
	if err != nil {
		t.Fatalf("%s: %v", label, err)
	}
	return l
}

var formulas = map[string]string{
	`$\rho = 0.5$`:                     "/ρ/ = 0.5",
	`$ \rho=0.5 $ and \(x\)`:           "/ρ/ = 0.5 and /x/",
	`$E_b/N_0$ (dB)`:                   "/E/_[/b/]//N/_[0] (dB)",
	`$\bar{P}_{\mathrm{out}}$`:         "/P\u0304/_[out]",
	`$P_{\rm out}^\star$`:              "/P/_[out]^[⋆]",
	`$10^{-3}$, 10$^{-3}$`:             "10^[−3], 10^[−3]",
	`$\ell \le \infty$`:                "ℓ ≤ ∞",
	`$1\ge\frac{1}{2n}$`:               "1 ≥ 1/(2/n/)",
	`$a-b=-c$`:                         "/a/ − /b/ = −/c/",
	`$e^{-\gamma_{th}}$`:               "/e/^[−]^[/γ/]^_[/th/]",
	`$\log_2(1+\Gamma)$ $2\ln x$`:      "log_[2](1 + Γ) 2 ln /x/",
	`$\frac{1}{4\ln 2}$`:               "1/(4 ln 2)",
	`$\frac{a+b}{2}$ $\frac12 x$`:      "(/a/ + /b/)/2 (1/2)/x/",
	`$\sqrt{2n}=\sqrt V$`:              "√(2/n/) = √/V/",
	`$\mathcal{T}\mathbb{E}\mathbb R$`: "𝒯𝔼ℝ",
	`$\mathbf{h}\bm\theta$`:            "𝐡𝜽",
	`$P_\text{max rate}$`:              "/P/_[max rate]",
	`$\overline{\mathrm{EE}}$`:         "E\u0305E\u0305",
	`$\left|h\right|^2$`:               "|/h/|^[2]",
	`$f'(x,y)$ $90^\circ$`:             "/f/′(/x/, /y/) 90°",
	`$L$=4, $m$ and $\times$10`:        "/L/=4, /m/ and ×10",
	`$5\,\%$ of 7\% at \$1`:            "5 % of 7% at $1",
	`@{x}_{$\alpha$}`:                  "/x/_[/α/]",
}

func TestFormulas(t *testing.T) {
	for label, want := range formulas {
		if l := mustParse(t, label); show(l.Text) != want || l.Doubts != nil {
			t.Errorf("%s: got %s with doubts %q, want %s", label, show(l.Text), l.Doubts, want)
		}
	}
}

func TestMoneyStaysText(t *testing.T) {
	for _, label := range []string{
		"$5 or $6", "$5-$6", "$5/$6", "5$ to 6$", "5$-6$", "US$ and A$", "cost ($) and gain ($)", "$/J, $/bit", "$$", "$ $", "$1",
		"$5 for a_b or $6", `C:\data\runs`, "$",
	} {
		if l := mustParse(t, label); show(l.Text) != label || l.Doubts != nil {
			t.Errorf("%s: got %s with doubts %q", label, show(l.Text), l.Doubts)
		}
	}
}

var faulty = map[string]string{
	`$\rhoo = 1$`:                          `unknown command \rhoo in $\rhoo = 1$`,
	`$\input{x}$`:                          `unknown command \input`,
	`$\foo$ 5\%`:                           `unknown command \foo`,
	`$x^1^2$`:                              "a second ^",
	`$\bar$`:                               `\bar lacks its argument`,
	`${\alpha$`:                            "nothing closes the {",
	`$\alpha}$`:                            "nothing opens the }",
	`$\left( x$`:                           `\left lacks its \right`,
	`$\left x\right)$`:                     `\left lacks its bracket`,
	`$\text{\alpha}$`:                      `\alpha cannot stand within \text`,
	`\rho = 1`:                             `\rho is not between`,
	`5\% \& \#1`:                           `\% needs no backslash`,
	`C:\_runs`:                             `\_ needs no backslash`,
	`\$x\$`:                                `\$ needs no backslash`,
	`$\rho = 1`:                            `\rho is not between`,
	"$" + strings.Repeat(`\bar`, 30) + "$": "nest too deeply",
}

func TestFaultyTeXIsReportedAndStaysAsTyped(t *testing.T) {
	for label, want := range faulty {
		if l := mustParse(t, label); l.Text.String() != label || len(l.Doubts) != 1 || !strings.Contains(l.Doubts[0], want) {
			t.Errorf("%s: got %s with doubts %q, want %q", label, l.Text, l.Doubts, want)
		}
	}
	if _, err := Parse(`$e^{\gama_{1}}$`); err == nil || !strings.Contains(err.Error(), `\gama`) {
		t.Errorf("where the text is no valid markup either, the error is %v", err)
	}
}

func TestLaTeX(t *testing.T) {
	for label, want := range map[string]string{
		`Outage @{p}_{out,@{L}}`:  `Outage $p_{\mathrm{out},L}$`,
		`@{ε} ≤ 10^{−4}`:          `$\varepsilon $ \ensuremath{\leq} 10$^{-4}$`,
		`@{no data}`:              `\textit{no data}`,
		`x^{a}_{b}^{c}`:           `x$^{\mathrm{a}}_{\mathrm{b}}{}^{\mathrm{c}}$`,
		`$\frac{P_{\rm o}'}{5%}$`: `$\frac{P_{\mathrm{o}}^{\prime }}{5\%}$`,
		`5% & #1 a_b --`:          `5\% \& \#1 a\_b -{}-`,
		`\input{x} é`:             `\ensuremath{\backslash}input\ensuremath{\lbrace}x\ensuremath{\rbrace} \harqchar{00E9}{é}`,
	} {
		if got := mustParse(t, label).LaTeX(); got != want {
			t.Errorf("%s: got %s, want %s", label, got, want)
		}
	}
}

// FuzzParse requires that reading TeX refuses no label that is valid without
// it, and that the braces and dollars of the LaTeX pair up.
func FuzzParse(f *testing.F) {
	f.Add(`_{$ {a} = $`)
	for _, labels := range []map[string]string{formulas, faulty} {
		for label := range labels {
			f.Add(label)
		}
	}
	unescaped := strings.NewReplacer(`\$`, "", `\%`, "").Replace
	f.Fuzz(func(t *testing.T, label string) {
		l, err := Parse(label)
		if _, errWithout := Parse(strings.NewReplacer("$", "S", `\`, "/").Replace(label)); err != nil && errWithout == nil {
			t.Fatalf("refused only for its TeX: %v", err)
		}
		tex := unescaped(l.LaTeX())
		if strings.Count(tex, "{") != strings.Count(tex, "}") || strings.Count(tex, "$")%2 != 0 || strings.Contains(tex, "%") {
			t.Errorf("unsound LaTeX: %s", tex)
		}
	})
}
