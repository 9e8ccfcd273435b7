package plain

import "testing"

func TestText(t *testing.T) {
	for label, want := range map[string]string{
		"10^{−4}": "10⁻⁴", "@{T}_{0}": "T₀", "@{p}_{out,@{l}}": "p_out,l", "2^{−@{L}}": "2^−L", "@{κ}_{∞}": "κ∞", "a_b {c}": "a_b {c}",
		`$\rho = 0.5$`: "ρ = 0.5", "$E_b/N_0$": "E_b/N₀", `$\bar{P}_{\mathrm{out}}$`: "P\u0304_out", "$10^{-3}$": "10⁻³",
		`$\ell \le \infty$`: "ℓ ≤ ∞", `$e^{-x_1}$`: "e^−x_1", "$5 or $6": "$5 or $6", `$\foo$ 5\%`: `$\foo$ 5\%`, `$x$ 5\%`: "x 5%",
	} {
		if got := Text(label); got != want {
			t.Errorf("Text(%q) = %q, want %q", label, got, want)
		}
	}
}

func TestNumber(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 0.25: "0.25", 1e-3: "10⁻³", 0.0025: "0.0025", -2.5e7: "−2.5×10⁷", 9.9996e-5: "10⁻⁴", 12345: "12300", -1e-9: "−1×10⁻⁹",
	} {
		if got := Number(x, 3); got != want {
			t.Errorf("Number(%g, 3) = %q, want %q", x, got, want)
		}
	}
}
