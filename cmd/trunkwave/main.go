// Trunkwave finds and decodes the trunked radio carriers in a band.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/trunkwave/trunkwave/internal/cli"
)

func main() {
	// The heap is nearly all buffers of samples, which cost the collector little, so
	// there is no need to let it double.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(25)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A second interrupt kills the program as usual, unless it comes at once: timeout(1) sends two.
	context.AfterFunc(ctx, func() { time.AfterFunc(time.Second/2, stop) })
	os.Exit(cli.Run(ctx, os.Args[1:], cli.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}))
}
