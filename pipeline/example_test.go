package pipeline_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"testing/fstest"
	"time"

	"harqlab/experiments"
	"harqlab/pipeline"
)

// load reads a spec from memory. With no FS, Load reads from the disk.
func load(spec string) *experiments.Plan {
	p, err := experiments.Load("spec.yaml", experiments.Options{FS: fstest.MapFS{"spec.yaml": {Data: []byte(spec)}}})
	if err != nil {
		log.Fatal(err)
	}
	return p
}

const spec = `
version: 1
experiments:
  - id: correlation
    set: {scheme: cc, rounds: 2, min_goodput: 2}
    sweep: {rho: [0, 0.4, 0.8]}
`

func ExampleRun() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)

	options := pipeline.Options{Out: filepath.Join(dir, "out"), Cache: filepath.Join(dir, "cache")}
	if err := pipeline.Run(context.Background(), load(spec), options); err != nil {
		log.Fatal(err)
	}
	files, _ := os.ReadDir(options.Out)
	for _, file := range files {
		fmt.Println(file.Name())
	}
	// Output:
	// claims.csv
	// correlation.csv
	// correlation.pdf
	// correlation.png
	// correlation.svg
	// index.html
	// manifest.json
	// summary.md
}

// Each node of a cluster can compute a share of the points into a common cache.
// A run without Shards then gathers them, and draws.
func ExampleRun_shards() {
	cache, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(cache)

	for _, shard := range []int{1, 2, 1} {
		options := pipeline.Options{Cache: cache, Shard: shard, Shards: 2, Log: os.Stdout}
		if err := pipeline.Run(context.Background(), load(spec), options); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// shard 1/2: 2 costly points: 2 computed, 0 reused from the cache
	// shard 2/2: 1 costly point: 1 computed, 0 reused from the cache
	// shard 1/2: 2 costly points: 0 computed, 2 reused from the cache
}

func ExampleClean() {
	out, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(out)
	if err := pipeline.Run(context.Background(), load(spec), pipeline.Options{Out: out}); err != nil {
		log.Fatal(err)
	}

	fmt.Println(pipeline.Clean(context.Background(), out, []string{"svg", "csv", "md"}, nil))
	// Output: [index.html correlation.png correlation.pdf manifest.json] <nil>
}

func ExampleCost() {
	simulation := load(`
version: 1
experiments:
  - id: link
    set: {scheme: ir, rounds: 4, rate: 2, model: lte-direct, samples: 1e9}
    sweep: {snr_db: [0, 10, 20]}
    plot: {y: outage}
`)
	fmt.Println(pipeline.Cost(load(spec)) < time.Second, pipeline.Cost(simulation) > 24*time.Hour)
	// Output: true true
}
