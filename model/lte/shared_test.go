package lte

import (
	"encoding/csv"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"harqlab/model"
)

// readShared returns a file of known answers that is not part of the project.
func readShared(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("..", "..", "..", "shared", "lte", name))
	if errors.Is(err, fs.ErrNotExist) {
		t.Skipf("../shared/lte/%s is absent", name)
	}
	check(t, err)
	return string(data)
}

func TestEncodeMatchesSharedVectors(t *testing.T) {
	var vectors struct {
		Cases []struct {
			TBS, G, RV                int
			Modulation, Payload, Bits string
		}
	}
	check(t, json.Unmarshal([]byte(readShared(t, "vectors.json")), &vectors))
	if len(vectors.Cases) == 0 {
		t.Fatal("no cases")
	}
	modulations := map[string]Modulation{"QPSK": QPSK, "16QAM": QAM16, "64QAM": QAM64}
	for _, v := range vectors.Cases {
		payload, err := hex.DecodeString(v.Payload)
		check(t, err)
		got, err := Encode(Config{TBS: v.TBS, Modulation: modulations[v.Modulation], CodedBits: v.G}, v.RV, payload)
		if err != nil || hex.EncodeToString(got) != v.Bits {
			t.Errorf("tbs %d, %s, %d coded bits, rv %d: wrong bits, or error %v", v.TBS, v.Modulation, v.G, v.RV, err)
		}
	}
}

// A threshold is a row of bler-thresholds.csv.
type threshold struct {
	name   string
	config Config
	// first is the Es/N0 of the first round in dB, or NaN if it is as the others.
	first float64
	// db is the Es/N0 at which the block error rate is 50%, and 10%.
	db [2]float64
}

// sharedThresholds returns the rows of AFF3CT's scaled max-log-MAP decoder.
func sharedThresholds(t *testing.T) (thresholds []threshold) {
	rows, err := csv.NewReader(strings.NewReader(readShared(t, "bler-thresholds.csv"))).ReadAll()
	check(t, err)
	number := func(s string) float64 {
		if s == "" {
			return math.NaN()
		}
		x, err := strconv.ParseFloat(s, 64)
		check(t, err)
		return x
	}
	for _, row := range rows {
		if !strings.HasPrefix(row[3], "AFF3CT") || !strings.HasPrefix(row[4], "max-log-MAP") {
			continue
		}
		c := paperLink
		c.Iterations, c.RV = int(number(row[7])), nil
		for rv := range strings.FieldsSeq(row[9]) {
			c.RV = append(c.RV, int(number(rv)))
		}
		thresholds = append(thresholds,
			threshold{strings.Join(row[7:11], ","), c, number(row[10]), [2]float64{number(row[11]), number(row[12])}})
	}
	return thresholds
}

// bler measures the block error rate with the free rounds at db.
func (th threshold) bler(t *testing.T, db float64, blocks int) float64 {
	snr := equalSNR(len(th.config.RV), db)
	if !math.IsNaN(th.first) {
		snr[0] = linear(th.first)
	}
	return bler(t, th.config, model.IR, snr, blocks)
}

// check fails unless the link crosses both error rates within 0.15 dB of the row.
func (th threshold) check(t *testing.T) {
	for i, want := range []float64{0.5, 0.1} {
		below, above := th.bler(t, th.db[i]-0.15, 128), th.bler(t, th.db[i]+0.15, 128)
		if !(below > want && above < want) {
			t.Errorf("%s: BLER goes from %g to %g within 0.15 dB of %g dB, not across %g", th.name, below, above, th.db[i], want)
		}
	}
}

func TestThresholdsMatchAFF3CT(t *testing.T) {
	thresholds := sharedThresholds(t)
	if len(thresholds) == 0 {
		t.Fatal("no rows")
	}
	for _, th := range thresholds {
		th.check(t)
	}
}

// TestValidateThresholds prints the table of docs/lte-link.md.
func TestValidateThresholds(t *testing.T) {
	needFullValidation(t)
	for _, th := range sharedThresholds(t) {
		for i, rate := range []float64{0.5, 0.1} {
			// The log-odds of an error are close to linear in dB.
			odds := func(offset float64) float64 {
				p := th.bler(t, th.db[i]+offset, 2048)
				return math.Log(p / (1 - p) * (1 - rate) / rate)
			}
			below, above := odds(-0.04), odds(0.06)
			gap := -0.04 + 0.1*below/(below-above)
			t.Logf("%-20s BLER %g: AFF3CT %5.2f dB, harqlab %5.2f dB", th.name, rate, th.db[i], th.db[i]+gap)
			if !(math.Abs(gap) <= 0.15) {
				t.Errorf("%s: %.2f dB from AFF3CT", th.name, gap)
			}
		}
	}
}
