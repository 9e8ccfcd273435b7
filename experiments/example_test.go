package experiments_test

import (
	"encoding/json"
	"fmt"
	"testing/fstest"

	"harqlab/experiments"
)

// A spec need not be on disk. The plan can go on to [harqlab/pipeline.Run].
func ExampleLoad() {
	files := fstest.MapFS{"mine.yaml": {Data: []byte(`
version: 1
experiments:
  - id: tolerance
    set: {rounds: 2, min_goodput: 2}
    sweep: {max_outage: {from: 1e-4, to: 1, points: 5, scale: log}}
    series: {scheme: [cc, ir]}
`)}}
	plan, err := experiments.Load("mine.yaml", experiments.Options{FS: files, Set: []string{"rho=0.9"}})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, e := range plan.Experiments {
		fmt.Println(e.ID, "has", e.Len(), "points, with", e.Overrides)
		for _, series := range e.Series {
			fmt.Println(series.Label, e.Sweeps[0].Values)
		}
	}
	// Output:
	// tolerance has 10 points, with [rho=0.9]
	// HARQ-CC [0.0001 0.001 0.01 0.1 1]
	// HARQ-IR [0.0001 0.001 0.01 0.1 1]
}

// The settings of a point are indexed by parameter.
func ExampleLoad_points() {
	files := fstest.MapFS{"mine.yaml": {Data: []byte(`
version: 1
experiments:
  - id: correlation
    set: {scheme: ir, rounds: 2, min_goodput: 2}
    sweep: {rho: [0.2, 0.8]}
    plot: {y: energy_efficiency, where: {scheme: ir}}
`)}}
	plan, err := experiments.Load("mine.yaml", experiments.Options{FS: files})
	if err != nil {
		fmt.Println(err)
		return
	}
	e := plan.Experiments[0]
	swept, chosen := e.Sweeps[0].Param, e.Panels[0].Where[0].Param
	for i := range e.Len() {
		settings := e.Settings(i)
		fmt.Println(chosen, settings[chosen].Word, swept, settings[swept].Float())
	}
	// Output:
	// scheme ir rho 0.2
	// scheme ir rho 0.8
}

// One error lists every mistake, each with its place.
func ExampleLoad_mistakes() {
	files := fstest.MapFS{"mine.yaml": {Data: []byte(`version: 1
experiments:
  - id: tolerance
    titel: Tolerance
    set: {scheme: ir, rounds: 2, min_goodput: 2, roh: 0.9}
    sweep: {max_outage: [0.01, 0.1]}
`)}}
	_, err := experiments.Load("mine.yaml", experiments.Options{FS: files})
	fmt.Println(err)
	// Output:
	// mine.yaml:4:5: unknown key "titel"; did you mean "title"?
	// mine.yaml:5:50: unknown parameter "roh"; did you mean "rho"?
}

// An overlay draws your own results over a figure, here one curve for each decoder.
func ExampleLoad_overlay() {
	files := fstest.MapFS{
		"runs.csv": {Data: []byte("decoder,snr,bler\nmax-log,0,0.8\nmax-log,10,0.05\nlog-MAP,0,0.7\nlog-MAP,10,0.04\n")},
		"mine.yaml": {Data: []byte(`
version: 1
experiments:
  - id: outage
    set: {scheme: ir, rounds: 2, rate: 2}
    sweep: {snr_db: [0, 5, 10]}
    plot: {y: outage}
    overlay: {file: runs.csv, x: snr, y: bler, group: decoder, label: Measured}
`)}}
	plan, err := experiments.Load("mine.yaml", experiments.Options{FS: files})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, curve := range plan.Experiments[0].Panels[0].Overlays {
		fmt.Println(curve.Label, curve.X, curve.Y)
	}
	// Output:
	// Measured, max-log [0 10] [0.8 0.05]
	// Measured, log-MAP [0 10] [0.7 0.04]
}

func ExampleSchema() {
	var schema struct {
		Title    string
		Required []string
	}
	if err := json.Unmarshal(experiments.Schema(), &schema); err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(schema.Title, "requires", schema.Required)
	// Output: harqlab spec requires [version]
}
