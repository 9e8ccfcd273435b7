package claims

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestSignsAreSpeltInASCII(t *testing.T) {
	for text, want := range map[string]string{
		"η at ε = 10⁻⁴ is −2.5×10⁻⁷":   "eta at epsilon = 1e-4 is -2.5e-7",
		"IR ≥ CC as T₀ → 0, L → ∞":     "IR >= CC as T_0 -> 0, L -> inf",
		"θ∞κ∞/(4 ln 2) ≈ κ₂₀":          "theta_inf kappa_inf/(4 ln 2) ~ kappa_20",
		"ΔP, ρσξ, 2ρ², 110³, ℓ, 3 µs":  "Delta P, rho sigma xi, 2rho^2, 110^3, l, 3 mu s",
		"“Müller’s” ω, Ω and ϵ ≠ 10¹²": `"Müller's" omega, Omega and epsilon != 1e12`,
		"Η απόδοση πέφτει":             "Η απόδοση πέφτει",
		"效率，下降":                        "效率，下降",
	} {
		if ascii(text) != want {
			t.Errorf("%q becomes %q, want %q", text, ascii(text), want)
		}
	}
}

func TestCSVStartsWithItsHeaderAndGuardsASpeltMinus(t *testing.T) {
	text := string(CSV([]Decision{{ID: "a", Statement: "−ε", Measured: math.NaN()}}))
	if !strings.HasPrefix(text, "id,model,") || !strings.HasSuffix(text, ",false,'-epsilon,,\n") {
		t.Errorf("got %q", text)
	}
}

func TestADecisionSurvivesJSON(t *testing.T) {
	want := Decision{ID: "a", Origin: "ours", Measured: math.NaN(), Ranges: []Range{{"ir", 0.1 + 0.2, Float(math.Inf(1))}}}
	var got Decision
	text, err := json.Marshal(want)
	if err != nil || json.Unmarshal(text, &got) != nil || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("%v came back from %s as %v; error %v", want, text, got, err)
	}
}
