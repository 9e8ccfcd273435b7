package link

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"harqlab/model"
	"harqlab/model/internal/link/average"
	"harqlab/model/internal/link/boundary"
)

// Model is a link's behaviour at fixed SNRs, as found by [Calibrate], averaged
// over the fading. It is safe for concurrent use.
type Model struct {
	calibration calibration
	waterfall   average.Waterfall // ready for Rayleigh fading
}

// A calibration is all that a Model knows, and what is stored of it. Without IR,
// the fit holds only the waterfall of one round, against ln SNR.
type calibration struct {
	traits
	Rate float64
	IR   bool
	boundary.Fit
}

func newModel(c calibration) *Model { return &Model{c, average.NewWaterfall(c.Waterfall, 1)} }

// Outage implements [model.OutageModel]. The design's rate must be that of the
// link, and the scheme and rounds ones that the model was calibrated for.
func (m *Model) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (model.Outage, error) {
	cal := &m.calibration
	if err := cal.serves(s, len(d.Powers)); err != nil {
		return model.Outage{}, err
	}
	channel, err := validateDesign(cal.Standard, cal.Rate, s, c, d)
	if err != nil {
		return model.Outage{}, err
	}
	w := m.waterfall
	if diversity := average.Diversity(channel); diversity > 1 {
		w = average.NewWaterfall(cal.Waterfall, diversity)
	}
	var result average.Result
	switch snr := average.MeanSNRs(channel, d.Powers); s {
	case model.TypeI:
		result, err = average.Selection(ctx, w, channel, snr)
	case model.CC:
		result, err = average.Chase(ctx, w, c, snr)
	case model.IR:
		result, err = average.Across(ctx, &cal.Surface, w, channel, snr)
	}
	if err != nil {
		return model.Outage{}, err
	}
	o := model.Outage{Rounds: result.Rounds, Warnings: result.Warnings}
	allFail := m.failsWithoutNoise(d.Powers)
	if o.Rounds[len(o.Rounds)-1] > 1-leastSuccess {
		o = model.Outage{Rounds: slices.Repeat([]float64{1}, len(o.Rounds))}
		if !allFail {
			o.Warnings = []string{named(cal.Standard, warnNoSuccess)}
		}
	}
	o.Warnings = slices.Concat(o.Warnings, cal.doubts(s, w, channel, result), cal.warnings(d.Powers, allFail, m.failsWithoutNoise(d.Powers[:1])))
	return o, ctx.Err()
}

// serves reports why the calibration cannot give the outage of so many rounds.
func (c *calibration) serves(s model.Scheme, rounds int) error {
	switch {
	case c.Rate == 0:
		return errors.New("the link's model is not calibrated")
	case c.IR != (s == model.IR):
		return fmt.Errorf("the %s model is not calibrated for scheme %v", c.Standard, s)
	case c.IR && rounds > len(c.Surface.Slots):
		return fmt.Errorf("%d rounds: the %s model is calibrated for up to %d", rounds, c.Standard, len(c.Surface.Slots))
	}
	return nil
}

// MarshalBinary returns a SHA-256 checksum, and then the calibration as JSON.
func (m *Model) MarshalBinary() ([]byte, error) {
	body, err := json.Marshal(m.calibration)
	if err != nil {
		return nil, err
	}
	return append(checksum(body), body...), nil
}

// Restore reads what MarshalBinary wrote. It refuses data that is damaged, or
// that another standard or method of calibration wrote.
func (m *Model) Restore(standard string, data []byte) error {
	c := calibration{traits: traits{Standard: "LTE"}} // which is the standard of data that names none
	n := min(len(data), sha256.Size)
	if !bytes.Equal(data[:n], checksum(data[n:])) || json.Unmarshal(data[n:], &c) != nil || len(c.Waterfall.Rates) == 0 {
		return fmt.Errorf("the stored %s calibration is damaged or out of date", standard)
	}
	if c.Standard != standard {
		return fmt.Errorf("the stored calibration is of an %s link, not of an %s link", c.Standard, standard)
	}
	*m = *newModel(c)
	return nil
}

func checksum(body []byte) []byte {
	sum := sha256.Sum256(append([]byte{revision}, body...))
	return sum[:]
}
