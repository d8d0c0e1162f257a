// Package speed measures how fast the receiver runs, on built-in or recorded signals.
package speed

import (
	"context"
	"runtime"
	"time"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/cputime"
	"github.com/trunkwave/trunkwave/l3"
)

// Work is how much one run did. Its counts show that speed was not bought by
// doing less.
type Work struct {
	Seconds  float64 `json:"seconds"`
	Samples  int64   `json:"samples"`
	Carriers int     `json:"carriers"`
	// Blocks passed their checks; a demodulator counts its bursts.
	Blocks       int `json:"blocks"`
	FailedBlocks int `json:"failed_blocks"`
}

// Job does the same work each time that it is run.
type Job func(context.Context) (Work, error)

// Result is the mean cost of some runs of a job.
type Result struct {
	Name  string `json:"name"`
	Cores int    `json:"cores"`
	Runs  int    `json:"runs"`
	Work
	WallSeconds float64 `json:"wall_seconds"`
	CPUSeconds  float64 `json:"cpu_seconds"`
	// RealTime is the seconds of signal for each second of processor time.
	RealTime       float64 `json:"x_real_time"`
	Allocations    uint64  `json:"allocations"`
	AllocatedBytes uint64  `json:"allocated_bytes"`
}

// Measure runs a job on so many cores, until it has had some processor time.
func Measure(ctx context.Context, name string, job Job, cores int, least time.Duration) (Result, error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
	runtime.GC()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	r := Result{Name: name, Cores: cores}
	start, usedBefore, used := time.Now(), cputime.Used(), time.Duration(0)
	for ; used <= least; used = cputime.Used() - usedBefore {
		var err error
		if r.Work, err = job(ctx); err != nil {
			return r, err
		}
		r.Runs++
	}
	r.WallSeconds, r.CPUSeconds = time.Since(start).Seconds()/float64(r.Runs), used.Seconds()/float64(r.Runs)
	r.RealTime = r.Seconds / r.CPUSeconds
	runtime.ReadMemStats(&after)
	r.Allocations = (after.Mallocs - before.Mallocs) / uint64(r.Runs)
	r.AllocatedBytes = (after.TotalAlloc - before.TotalAlloc) / uint64(r.Runs)
	return r, nil
}

// Opener gives a recording from its start each time.
type Opener func() (*hw.Recording, error)

// Chain is the job of the whole receiver, from stored samples to events.
func Chain(open Opener, config graph.Config) Job {
	return func(ctx context.Context) (Work, error) {
		s, err := summarise(ctx, open, config)
		if err != nil {
			return Work{}, err
		}
		return Work{s.T, s.Samples, len(s.Carriers), s.Blocks, s.FailedBlocks}, nil
	}
}

func summarise(ctx context.Context, open Opener, config graph.Config) (summary *l3.Summary, err error) {
	source, err := open()
	if err != nil {
		return nil, err
	}
	defer source.Close()
	err = graph.Decode(ctx, source, config, func(e l3.Event) error {
		summary, _ = e.(*l3.Summary)
		return nil
	})
	return summary, err
}
