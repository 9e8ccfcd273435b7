package lte

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"

	"harqlab/model"
	"harqlab/model/lte/internal/boundary"
	"harqlab/model/lte/internal/fading"
)

// Model is the outage model lte: the link's behaviour at fixed SNRs, as found by
// [Calibrate], averaged over the fading. It is smooth in the powers, and safe
// for concurrent use. The zero Model is good only for [Model.UnmarshalBinary].
type Model struct {
	calibration calibration
	waterfall   fading.Waterfall
}

// A calibration is all that a Model knows. Without IR, the fit holds only the
// waterfall of one round, against ln SNR.
type calibration struct {
	Rate float64
	IR   bool
	boundary.Fit
}

func newModel(c calibration) *Model { return &Model{c, fading.NewWaterfall(c.Waterfall)} }

// Outage implements [model.OutageModel]. The design's rate must be that of the
// link, and the scheme and rounds ones that the model was calibrated for.
func (m *Model) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (o model.Outage, err error) {
	if err := m.validate(s, c, d); err != nil {
		return model.Outage{}, err
	}
	rounds := fading.Rounds(c, d.Powers)
	switch s {
	case model.TypeI:
		o.Rounds = fading.Selection(m.waterfall, rounds)
	case model.CC:
		o, err = fading.Chase(ctx, m.waterfall, c, d.Powers)
	case model.IR:
		o.Rounds, err = fading.Incremental(ctx, &m.calibration.Surface, m.waterfall, rounds)
	}
	if err != nil {
		return model.Outage{}, err
	}
	o.Warnings = append(o.Warnings, m.warnings(s, len(rounds))...)
	return o, ctx.Err()
}

func (m *Model) validate(s model.Scheme, c model.Channel, d model.Design) error {
	if m.calibration.Rate == 0 {
		return errors.New("the LTE model is not calibrated")
	}
	if err := validateDesign(s, c, d, m.calibration.Rate); err != nil {
		return err
	}
	if m.calibration.IR != (s == model.IR) {
		return fmt.Errorf("the LTE model is not calibrated for scheme %v", s)
	}
	most := MaxRounds
	if m.calibration.IR {
		most = len(m.calibration.Surface.Slots)
	}
	if len(d.Powers) > most {
		return fmt.Errorf("%d rounds: the LTE model is calibrated for up to %d", len(d.Powers), most)
	}
	return nil
}

// MarshalBinary implements [encoding.BinaryMarshaler]. It loses nothing.
func (m *Model) MarshalBinary() ([]byte, error) {
	body, err := json.Marshal(m.calibration)
	if err != nil {
		return nil, err
	}
	return append(checksum(body), body...), nil
}

// UnmarshalBinary implements [encoding.BinaryUnmarshaler]. It refuses data that
// is damaged, or that another method of calibration wrote.
func (m *Model) UnmarshalBinary(data []byte) error {
	var c calibration
	n := min(len(data), sha256.Size)
	if !bytes.Equal(data[:n], checksum(data[n:])) || json.Unmarshal(data[n:], &c) != nil || len(c.Waterfall.Rates) == 0 {
		return errors.New("the stored LTE calibration is damaged or out of date")
	}
	*m = *newModel(c)
	return nil
}

func checksum(body []byte) []byte {
	sum := sha256.Sum256(append([]byte{revision}, body...))
	return sum[:]
}
