package suggest

import (
	"strings"
	"testing"
)

var known = strings.Fields(`rho rounds delay seed model rate snr_db powers powers_db max_outage max_power min_goodput
	energy_efficiency spectral_efficiency noise_figure_db nakagami_m rician_k outage_low fig01 type1 16qam BLER Es/N0 min_step max_step`)

func TestMisspellings(t *testing.T) {
	for typed, want := range map[string]string{
		"roh": "rho", "round": "rounds", "power": "powers", "dealy": "delay", "max_outgae": "max_outage", "Max-Outage": "max_outage",
		"maxoutage": "max_outage", "outage_max": "max_outage", "outage": "max_outage", "snr": "snr_db", "fig1": "fig01",
		"energy_efficency": "energy_efficiency", "enrgy_eficency": "energy_efficiency", "nakagmi_m": "nakagami_m", "typ1": "type1",
	} {
		if got := Nearest(typed, known); got != want {
			t.Errorf("%s: %q, want %q", typed, got, want)
		}
	}
}

func TestAnotherQuantityIsNoMisspelling(t *testing.T) {
	for _, typed := range strings.Fields(`ebn0_db esn0_db sinr_db sir_db snr_dbm powers_dbm max_power_db min_power max_goodput
		efficiency noise noise_db power_efficiency rician_m outage_high fig11 type2 61qam 32qam BER Eb/N0
		speed decay relay bounds mode ratio step _`) {
		if got := Nearest(typed, known); got != "" {
			t.Errorf("%s is offered %s", typed, got)
		}
	}
}

func TestUnknown(t *testing.T) {
	for typed, want := range map[string]string{
		"roh":   `unknown key "roh"; did you mean "rho"?`,
		"sigma": `unknown key "sigma"; use one of rho, rounds`,
	} {
		if got := Unknown("key", typed, known[:2]); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}
