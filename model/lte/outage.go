package lte

import (
	"context"

	"harqlab/model"
	"harqlab/model/internal/link"
)

// Direct is the outage model lte-direct, for 1 to 16 rounds. It draws fades by
// importance sampling and runs the link on each, so it is slow, but makes no
// approximation, and an outage of 1e-6 costs no more than one of 0.1.
type Direct struct {
	Config Config
	// Samples is the number of transport blocks behind the outage of each
	// round, up to 10⁹. Zero chooses a number that takes a few seconds.
	Samples int
	// Seed fixes fades, payloads and noise.
	Seed uint64
}

// Outage implements [model.OutageModel], with an interval for every round.
// The design's rate must be that of the link.
func (m Direct) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (model.Outage, error) {
	return link.Direct{Config: m.Config.link(), Samples: m.Samples, Seed: m.Seed}.Outage(ctx, s, c, d)
}

// Check implements [model.Checker]. A link has no use for lengths or a blocklength.
func (Direct) Check(_ model.Scheme, c model.Channel, d model.Design) error {
	return link.Check(standard.Name, c, d)
}

// Model is the outage model lte: the link's behaviour at fixed SNRs, as found by
// [Calibrate], averaged over the fading. It is smooth in the powers, and safe
// for concurrent use. The zero Model is good only for [Model.Check] and
// [Model.UnmarshalBinary].
type Model struct{ calibrated link.Model }

// Calibrate runs the link for a few seconds, and returns its outage model. For
// IR the model serves up to the given number of rounds, at most 16. For Type I
// or CC it serves both of these schemes, up to 16 rounds.
func Calibrate(ctx context.Context, c Config, s model.Scheme, rounds int, seed uint64) (*Model, error) {
	m, err := link.Calibrate(ctx, c.link(), s, rounds, seed)
	if err != nil {
		return nil, err
	}
	return &Model{*m}, nil
}

// CalibrationKey returns a text that is equal for two sets of arguments exactly
// when [Calibrate], given the same seed, returns the same model for them. Type I
// and CC share one calibration, whatever the rounds and c.RV. The key changes
// with the method of calibration, so it can name an entry in a cache.
func CalibrationKey(c Config, s model.Scheme, rounds int) string {
	return link.CalibrationKey(c.link(), s, rounds)
}

// Outage implements [model.OutageModel]. The design's rate must be that of the
// link, and the scheme and rounds ones that the model was calibrated for.
func (m *Model) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (model.Outage, error) {
	return m.calibrated.Outage(ctx, s, c, d)
}

// Check implements [model.Checker], as [Direct.Check] does.
func (*Model) Check(s model.Scheme, c model.Channel, d model.Design) error {
	return Direct{}.Check(s, c, d)
}

// MarshalBinary implements [encoding.BinaryMarshaler]. It loses nothing.
func (m *Model) MarshalBinary() ([]byte, error) { return m.calibrated.MarshalBinary() }

// UnmarshalBinary implements [encoding.BinaryUnmarshaler]. It refuses data that
// is damaged, or that another standard or method of calibration wrote.
func (m *Model) UnmarshalBinary(data []byte) error { return m.calibrated.Restore(standard.Name, data) }
