// Command speed prints the table of docs/speed.md, measuring the peers beside us.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"strings"
	"time"

	"github.com/trunkwave/trunkwave/internal/kernel"
	"github.com/trunkwave/trunkwave/internal/speed"
)

// session is one run. After a failure its methods do nothing and return zeros, so
// that each section reads as its rows do.
type session struct {
	ctx             context.Context
	program, folder string
	recordings      map[speed.Band]speed.Recording
	// dsdccSpeed is kept once it has been measured.
	dsdccSpeed dsdccSpeed
	err        error
}

var sections = []struct {
	name  string
	print func(*session)
}{
	{"carriers", (*session).carriers}, {"bands", (*session).bands}, {"channelizer", (*session).channelizer},
	{"fft", (*session).fft}, {"viterbi", (*session).viterbi}, {"cores", (*session).cores},
	{"growth", (*session).growth}, {"memory", (*session).memory}, {"latency", (*session).latency},
	{"synthesis", (*session).synthesis},
}

func main() {
	var names []string
	for _, section := range sections {
		names = append(names, section.name)
	}
	program := flag.String("program", "bin/trunkwave", "the built program, whose memory is measured")
	pattern := flag.String("run", "", "a regular expression that chooses among: "+strings.Join(names, ", "))
	flag.Parse()
	if err := run(*program, *pattern); err != nil {
		fmt.Fprintln(os.Stderr, "speed:", err)
		os.Exit(1)
	}
}

func run(program, pattern string) error {
	chosen, err := regexp.Compile(pattern)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	s := &session{ctx: ctx, program: program, recordings: map[speed.Band]speed.Recording{}}
	if s.folder, err = os.MkdirTemp("", "trunkwave-speed"); err != nil {
		return err
	}
	fmt.Printf("Kernels: %s\n\n| Work | Trunkwave | Peer | Ratio | Goal |\n|---|---|---|---|---|\n", kernel.Instructions())
	for _, section := range sections {
		if chosen.MatchString(section.name) && s.err == nil {
			section.print(s)
		}
	}
	return errors.Join(s.err, os.RemoveAll(s.folder))
}

// ok notes the first failure, and reports whether there has been none.
func (s *session) ok(err error) bool {
	if s.err == nil {
		s.err = err
	}
	return s.err == nil
}

func (s *session) row(work, ours, peer, ratio, goal string) {
	if s.err == nil {
		fmt.Printf("| %s | %s | %s | %s | %s |\n", work, ours, peer, ratio, goal)
	}
}

// goal marks one that was not reached.
func goal(text string, reached bool) string {
	if reached {
		return text
	}
	return text + ": **short**"
}

// best returns the quickest of three turns by the clock or, on one core, by
// processor time. Whatever else the machine does can only slow a turn.
func (s *session) best(job speed.Job, cores int) (best speed.Result) {
	const turns, least = 3, 300 * time.Millisecond
	for turn := 0; turn < turns && s.err == nil; turn++ {
		r, err := speed.Measure(s.ctx, "", job, cores, least)
		if s.ok(err) && (turn == 0 || cores == 1 && r.CPUSeconds < best.CPUSeconds || cores > 1 && r.WallSeconds < best.WallSeconds) {
			best = r
		}
	}
	return best
}

// megasamples returns how many millions a second work gets through, at size a time.
func (s *session) megasamples(size int, work func()) float64 {
	repeats := 1 + 1000000/size
	r := s.best(func(ctx context.Context) (speed.Work, error) {
		for range repeats {
			work()
		}
		return speed.Work{}, ctx.Err()
	}, 1)
	return float64(repeats*size) / r.CPUSeconds / 1e6
}

func builtIn(name string) (band speed.Band) {
	for _, b := range speed.Bands() {
		if b.Name == name {
			band = b
		}
	}
	return band
}

func (s *session) render(band speed.Band) speed.Recording {
	recording, kept := s.recordings[band]
	if !kept && s.err == nil {
		var err error
		recording, err = band.Render(s.ctx)
		s.recordings[band] = recording
		s.ok(err)
	}
	return recording
}
