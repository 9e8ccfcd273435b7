// Command harqlab reproduces, checks and extends a paper on energy-efficient
// HARQ over time-correlated fading. Run "harqlab --help" for its commands.
package main

import (
	"context"
	"embed"
	"os"
	"os/signal"
	"syscall"

	"harqlab/internal/cli"
)

// specs is the paper and the shipped studies, whose names start with a number.
// A user's own study in the same folder stays out of the program.
//
//go:embed experiments.yaml experiments/[0-9]*-*.yaml
var specs embed.FS

// code is the source of all that computes a result. Its hash keys the cache,
// which so outlives a change to a spec or a figure, but none to a number.
//
//go:embed go.mod model internal/study/catalog internal/study/scenario internal/study/param internal/text/suggest internal/text/textfile pipeline/store.go
var code embed.FS

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := cli.Main(ctx, os.Args[1:], os.Stdout, os.Stderr, cli.Embedded{Specs: specs, Code: code})
	stop()
	os.Exit(status)
}
