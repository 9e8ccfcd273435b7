package pipeline

import (
	"testing"
	"testing/fstest"
	"time"

	"harqlab/experiments"
)

// Each MCS is a link of its own, while every SNR shares one calibration.
func TestCostCountsEachCalibrationOnce(t *testing.T) {
	cost := func(experiment string) time.Duration {
		spec := "version: 1\ndefaults: {scheme: cc, rounds: 2, model: nr, prbs: 10}\nexperiments: {id: a, " + experiment + "}"
		p, err := experiments.Load("spec.yaml", experiments.Options{FS: fstest.MapFS{"spec.yaml": {Data: []byte(spec)}}})
		if err != nil {
			t.Fatal(err)
		}
		return Cost(p)
	}
	shared, apart := cost("set: {mcs: 5}, sweep: {snr_db: {from: 1, to: 20, step: 1}}"), cost("set: {snr_db: 5}, sweep: {mcs: {from: 1, to: 20}}")
	if shared < time.Second/2 || apart < 15*shared {
		t.Errorf("20 SNRs cost %v, and 20 MCSs %v", shared, apart)
	}
}
