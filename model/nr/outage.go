package nr

import (
	"context"

	"harqlab/model"
	"harqlab/model/internal/link"
)

// Direct is the outage model nr-direct. It decodes a block on each of many fades,
// which importance sampling draws, so it is slow but makes no approximation.
type Direct struct {
	Config Config
	// Samples is the number of transport blocks behind the outage of each
	// round, up to 10⁹. Zero chooses a number that takes a few seconds.
	Samples int
	// Seed fixes fades, payloads and noise.
	Seed uint64
}

// Check implements [model.Checker]. A link has no use for lengths or a blocklength.
func (Direct) Check(_ model.Scheme, c model.Channel, d model.Design) error {
	return link.Check(standardName, c, d)
}

// Outage implements [model.OutageModel], with an interval for every round.
// The design's rate must be that of the link.
func (m Direct) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (model.Outage, error) {
	return link.Direct{Config: m.Config.link(), Samples: m.Samples, Seed: m.Seed}.Outage(ctx, s, c, d)
}

// CalibrationKey names what [Calibrate] returns for these arguments and a fixed
// seed, for use in a cache. Type I and CC share one calibration.
func CalibrationKey(c Config, s model.Scheme, rounds int) string {
	return link.CalibrationKey(c.link(), s, rounds)
}

// Model is the outage model nr, which [Calibrate] returns. It is smooth in the
// powers, and safe for concurrent use. The zero Model is good only for
// [Model.Check] and [Model.UnmarshalBinary].
type Model struct{ calibrated link.Model }

// Check implements [model.Checker], as [Direct.Check] does.
func (*Model) Check(s model.Scheme, c model.Channel, d model.Design) error {
	return Direct{}.Check(s, c, d)
}

// Outage implements [model.OutageModel]. The design's rate must be that of the
// link, and the scheme and rounds ones that the model was calibrated for.
func (m *Model) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (model.Outage, error) {
	return m.calibrated.Outage(ctx, s, c, d)
}

// UnmarshalBinary implements [encoding.BinaryUnmarshaler]. It refuses data that
// is damaged, or that another standard or method of calibration wrote.
func (m *Model) UnmarshalBinary(data []byte) error { return m.calibrated.Restore(standardName, data) }

// MarshalBinary implements [encoding.BinaryMarshaler]. It loses nothing.
func (m *Model) MarshalBinary() ([]byte, error) { return m.calibrated.MarshalBinary() }

// Calibrate measures for a few seconds where the link decodes. The model serves IR
// up to the given number of rounds, or else both Type I and CC up to [MaxRounds].
func Calibrate(ctx context.Context, c Config, s model.Scheme, rounds int, seed uint64) (*Model, error) {
	m, err := link.Calibrate(ctx, c.link(), s, rounds, seed)
	if err != nil {
		return nil, err
	}
	return &Model{*m}, nil
}
