package markup

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// class decides the space around a symbol, as TeX's classes of atoms do.
type class int

const (
	ordinary class = iota
	binary
	relation
	punctuation
	opening
	closing
	function // such as log, or a sum
	blank
)

type symbol struct {
	char  rune
	class class
}

// symbolNames lists each class's characters, each before the commands that give
// it. The first command is the one written to a .tex file.
var symbolNames = [...]string{
	ordinary: `α alpha β beta γ gamma δ delta ϵ epsilon ε varepsilon ζ zeta η eta θ theta ϑ vartheta ι iota κ kappa
		λ lambda μ mu ν nu ξ xi π pi ϖ varpi ρ rho ϱ varrho σ sigma ς varsigma τ tau υ upsilon ϕ phi φ varphi χ chi
		ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega
		ℓ ell ℏ hbar ∞ infty ∂ partial ∇ nabla ∀ forall ∃ exists ∅ emptyset varnothing ℜ Re ℑ Im ℵ aleph ¬ neg lnot
		′ prime ∠ angle ⊤ top ⊥ bot △ triangle √ surd … ldots dots ⋯ cdots ‖ Vert lVert rVert | vert lvert rvert \ backslash`,
	binary: `± pm ∓ mp × times ÷ div ⋅ cdot ∗ ast ⋆ star ∘ circ ∙ bullet ∩ cap ∪ cup ∖ setminus ∧ wedge land ∨ vee lor
		⊕ oplus ⊗ otimes ⊙ odot † dagger`,
	relation: `≤ leq le leqslant ≥ geq ge geqslant ≠ neq ne ≈ approx ∼ sim ≃ simeq ≅ cong ≡ equiv ∝ propto ≪ ll ≫ gg
		≲ lesssim ≳ gtrsim ≐ doteq ≜ triangleq ≺ prec ≻ succ ⪯ preceq ⪰ succeq ∈ in ∉ notin ⊂ subset ⊃ supset ⊆ subseteq
		⊇ supseteq ⟂ perp ∥ parallel ∣ mid → rightarrow to ← leftarrow gets ↔ leftrightarrow ⇒ Rightarrow ⇐ Leftarrow
		⇔ Leftrightarrow ⟶ longrightarrow ↦ mapsto ↑ uparrow ↓ downarrow < lt > gt`,
	punctuation: `: colon`,
	opening:     `⟨ langle ⌊ lfloor ⌈ lceil { lbrace`,
	closing:     `⟩ rangle ⌋ rfloor ⌉ rceil } rbrace`,
	function:    `∑ sum ∏ prod ∫ int`,
}

// symbols holds the symbol of each command, and commandOf the first command of
// each character.
var symbols, commandOf = func() (map[string]symbol, map[rune]string) {
	symbols, commandOf := map[string]symbol{}, map[rune]string{}
	for kind, list := range symbolNames {
		var char rune
		for _, word := range strings.Fields(list) {
			if commandName(word) == "" {
				char, _ = utf8.DecodeRuneInString(word)
				continue
			}
			symbols[word] = symbol{char, class(kind)}
			if commandOf[char] == "" {
				commandOf[char] = word
			}
		}
	}
	return symbols, commandOf
}()

// classOf returns the class of a character that is typed as itself.
func classOf(r rune) class {
	for kind, signs := range [...]string{binary: "+−·", relation: "=:", punctuation: ",;", opening: "([", closing: ")]!"} {
		if strings.ContainsRune(signs, r) {
			return class(kind)
		}
	}
	return symbols[commandOf[r]].class
}

// functions are set upright, with a space before their argument.
var functions = strings.Fields(`arccos arcsin arctan arg cos cosh cot deg det dim exp gcd inf lg lim liminf limsup
	ln log max min Pr sin sinh sup tan tanh`)

// spaces holds what each spacing command draws.
var spaces = map[string]string{",": " ", ":": " ", ";": " ", " ": " ", "!": "", "quad": "\u2003", "qquad": "\u2003\u2003"}

// ignored commands change only sizes and the places of limits.
var ignored = strings.Fields(`displaystyle textstyle scriptstyle limits nolimits big Big bigg Bigg bigl bigr Bigl Bigr`)

// The accents, as Unicode's combining characters.
const (
	Hat       = '\u0302'
	Tilde     = '\u0303'
	Bar       = '\u0304'
	Overline  = '\u0305' // as wide as its letter, so that those of neighbours join
	Breve     = '\u0306'
	Dot       = '\u0307'
	DoubleDot = '\u0308'
	Check     = '\u030c'
	Arrow     = '\u20d7'
)

var accents = map[string]rune{
	"hat": Hat, "widehat": Hat, "tilde": Tilde, "widetilde": Tilde, "bar": Bar, "overline": Overline,
	"breve": Breve, "dot": Dot, "ddot": DoubleDot, "check": Check, "vec": Arrow,
}

// alphabet is a style of letters, named by its LaTeX command. The empty one is
// that of mathematics: italic, but for digits and Greek capitals.
type alphabet string

// alphabets holds the alphabet of each command that takes an argument;
// declarations, that of each which lasts to the end of its group; and texts, that
// of each whose argument is ordinary text.
var (
	alphabets = map[string]alphabet{
		"mathrm": "mathrm", "mathit": "mathit", "mathbf": "mathbf", "mathsf": "mathsf", "mathtt": "mathtt", "mathbb": "mathbb",
		"mathcal": "mathcal", "mathscr": "mathcal", "boldsymbol": "boldsymbol", "bm": "boldsymbol", "operatorname": "mathrm",
	}
	declarations = map[string]alphabet{"rm": "mathrm", "it": "mathit", "bf": "mathbf", "sf": "mathsf", "tt": "mathtt", "cal": "mathcal"}
	texts        = map[string]alphabet{
		"text": "mathrm", "textrm": "mathrm", "textnormal": "mathrm", "mbox": "mathrm",
		"textit": "mathit", "textbf": "mathbf", "textsf": "mathsf", "texttt": "mathtt",
	}
)

// blocks holds where an alphabet's A, a, 0, Α and α stand among Unicode's
// mathematical letters, or 0 where it has none.
var blocks = map[alphabet][5]rune{
	"mathbf":     {0x1d400, 0x1d41a, 0x1d7ce, 0x1d6a8},
	"boldsymbol": {0x1d468, 0x1d482, 0x1d7ce, 0x1d6a8, 0x1d736},
	"mathcal":    {0x1d49c},
	"mathbb":     {0x1d538, 0x1d552, 0x1d7d8},
	"mathsf":     {0x1d5a0, 0x1d5ba, 0x1d7e2},
	"mathtt":     {0x1d670, 0x1d68a, 0x1d7f6},
}

// letterlike holds the letters that Unicode keeps outside their alphabet's block.
var letterlike = map[alphabet]map[rune]rune{
	"mathcal":    {'B': 'ℬ', 'E': 'ℰ', 'F': 'ℱ', 'H': 'ℋ', 'I': 'ℐ', 'L': 'ℒ', 'M': 'ℳ', 'R': 'ℛ'},
	"mathbb":     {'C': 'ℂ', 'H': 'ℍ', 'N': 'ℕ', 'P': 'ℙ', 'Q': 'ℚ', 'R': 'ℝ', 'Z': 'ℤ'},
	"boldsymbol": {'ϵ': '𝝐', 'ϑ': '𝝑', 'ϕ': '𝝓', 'ϱ': '𝝔', 'ϖ': '𝝕'},
}

// char returns r in the alphabet.
func (a alphabet) char(r rune, script string) Char {
	if special, ok := letterlike[a][r]; ok {
		return Char{Rune: special, Script: script}
	}
	for i, letters := range [...][2]rune{{'A', 'Z'}, {'a', 'z'}, {'0', '9'}, {'Α', 'Ω'}, {'α', 'ω'}} {
		if start := blocks[a][i]; start != 0 && letters[0] <= r && r <= letters[1] {
			return Char{Rune: start + r - letters[0], Script: script}
		}
	}
	slanted := unicode.Is(unicode.Latin, r) || unicode.Is(unicode.Greek, r) && unicode.IsLower(r)
	return Char{r, slanted && a != "mathrm", script}
}

// Commands lists, in order, the name of every TeX command that is understood.
func Commands() []string { return slices.Clone(commands) }

var commands = slices.Sorted(slices.Values(slices.Concat(
	keys(symbols), keys(accents), keys(alphabets), keys(declarations), keys(texts), functions, ignored,
	strings.Fields("frac dfrac tfrac sqrt left right quad qquad"),
)))

func keys[V any](m map[string]V) []string { return slices.Collect(maps.Keys(m)) }

func isCommand(name string) bool {
	_, found := slices.BinarySearch(commands, name)
	return found
}
