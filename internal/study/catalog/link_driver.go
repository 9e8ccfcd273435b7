package catalog

import (
	"context"

	"harqlab/model"
)

// Driver is a standard's package, such as lte, for a [Link] in place of its own
// Config. The exported methods are documented there.
type Driver interface {
	Validate(Link) error
	Rate(Link) float64
	Encode(l Link, rv int, payload []byte) ([]byte, error)
	BlockErrors(ctx context.Context, l Link, s model.Scheme, snr []float64, blocks int, seed uint64) (int, error)
	Warnings(ctx context.Context, l Link, s model.Scheme, powers []float64) ([]string, error)

	calibration(Job) Calibration
	direct(Job) checked
}

type linkConfig interface {
	Validate() error
	Rate() float64
}

// driver implements [Driver] by the functions of a package whose Config is C.
type driver[C linkConfig, M Calibrated] struct {
	config      func(Link) C
	encode      func(C, int, []byte) ([]byte, error)
	blockErrors func(context.Context, C, model.Scheme, []float64, int, uint64) (int, error)
	warnings    func(context.Context, C, model.Scheme, []float64) ([]string, error)
	key         func(C, model.Scheme, int) string
	calibrate   func(context.Context, C, model.Scheme, int, uint64) (M, error)
	blank       func() M
	simulation  func(c C, samples int, seed uint64) checked
}

func (d driver[C, M]) Validate(l Link) error { return d.config(l).Validate() }

func (d driver[C, M]) Rate(l Link) float64 { return d.config(l).Rate() }

func (d driver[C, M]) Encode(l Link, rv int, payload []byte) ([]byte, error) {
	return d.encode(d.config(l), rv, payload)
}

func (d driver[C, M]) BlockErrors(ctx context.Context, l Link, s model.Scheme, snr []float64, blocks int, seed uint64) (int, error) {
	return d.blockErrors(ctx, d.config(l), s, snr, blocks, seed)
}

func (d driver[C, M]) Warnings(ctx context.Context, l Link, s model.Scheme, powers []float64) ([]string, error) {
	return d.warnings(ctx, d.config(l), s, powers)
}

func (d driver[C, M]) calibration(j Job) Calibration {
	c, p := d.config(j.Link), j.Problem
	return Calibration{
		Key: d.key(c, p.Scheme, p.Rounds), Blank: d.blank(),
		Run: func(ctx context.Context) (Calibrated, error) { return d.calibrate(ctx, c, p.Scheme, p.Rounds, j.Seed) },
	}
}

func (d driver[C, M]) direct(j Job) checked { return d.simulation(d.config(j.Link), j.Samples, j.Seed) }
