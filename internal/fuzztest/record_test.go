package fuzztest

import (
	"encoding/hex"
	"errors"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/l3"
)

// sent is a block of a scenario's truth, as a step whose kind is still to be chosen.
type sent struct {
	step
	t       float64
	slot    int
	channel string
}

var examples = map[string][]sent{}

// example returns the blocks that a protocol's example scenario sends.
func example(t testing.TB, name string) []sent {
	t.Helper()
	if blocks, ok := examples[name]; ok {
		return blocks
	}
	var blocks []sent
	var frequencies []int64
	band := must(must(graph.ReadScenario("../../examples/"+name+".yaml")).Transmit(l3.Blocks, func(e l3.Event) error {
		if b, ok := e.(*l3.Block); ok {
			if !slices.Contains(frequencies, b.FreqHz) {
				frequencies = append(frequencies, b.FreqHz)
			}
			s := step{carrier: slices.Index(frequencies, b.FreqHz) % carriers, data: must(hex.DecodeString(b.Hex))}
			blocks = append(blocks, sent{s, b.T, b.Slot, b.Channel})
		}
		return nil
	}))
	for samples := make([]complex64, 1<<14); ; {
		if _, err := band.Read(samples); errors.Is(err, io.EOF) {
			examples[name] = blocks
			return blocks
		} else if err != nil {
			t.Fatal(err)
		}
	}
}

// condensed drops what a carrier keeps repeating, and leaves waits in its place.
func condensed(blocks []sent) (steps []step) {
	const mostCopies = 2
	copies, last := map[string]int{}, 0.0
	for _, b := range blocks {
		key := string(script([]step{b.step}))
		if copies[key]++; copies[key] > mostCopies {
			continue
		}
		next, _ := slices.BinarySearch(waits[:], math.Max(b.t-last, 0))
		b.wait, last = max(next-2, b.wait), b.t
		steps = append(steps, b.step)
	}
	return steps
}
