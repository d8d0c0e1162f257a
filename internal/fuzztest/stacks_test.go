package fuzztest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/l3"
)

func FuzzDMR(f *testing.F)           { fuzz(f, dmrProtocol) }
func FuzzNXDN(f *testing.F)          { fuzz(f, nxdnProtocol) }
func FuzzMPT1327(f *testing.F)       { fuzz(f, mpt1327Protocol) }
func FuzzTETRAPOL(f *testing.F)      { fuzz(f, tetrapolProtocol) }
func FuzzTETRABlocks(f *testing.F)   { fuzz(f, tetraBlockProtocol) }
func FuzzTETRAMessages(f *testing.F) { fuzz(f, tetraMessageProtocol) }

// fuzz starts from short stretches of a working site, each after the site's first words.
func fuzz(f *testing.F, p *protocol) {
	const opening, stretch, mostSeeds = 3, 8, 48
	steps := p.recorded(f)
	for at := 0; at < len(steps); at += max(stretch, len(steps)/mostSeeds) {
		f.Add(script(slices.Concat(steps[:opening], steps[at:min(at+stretch, len(steps))])))
	}
	f.Fuzz(func(t *testing.T, script []byte) {
		b := newBand(t, p, l3.PDUs)
		b.play(stepsOf(script))
		b.fallSilent()
	})
}

func forEachProtocol(t *testing.T, test func(t *testing.T, p *protocol, recorded []step)) {
	for _, p := range []*protocol{dmrProtocol, nxdnProtocol, mpt1327Protocol, tetrapolProtocol, tetraBlockProtocol, tetraMessageProtocol} {
		t.Run(p.name, func(t *testing.T) { test(t, p, p.recorded(t)) })
	}
}

// Otherwise the fuzzer would start outside the checks, and prove nothing.
func TestRecordedStepsReachLayer3(t *testing.T) {
	forEachProtocol(t, func(t *testing.T, p *protocol, recorded []step) {
		b := newBand(t, p, l3.PDUs)
		for steps := range slices.Chunk(recorded, 8) {
			b.play(stepsOf(script(steps)))
		}
		b.fallSilent()
		for _, kind := range []string{"system", "call", "registration", "message"} {
			if b.kinds[kind] == 0 {
				t.Errorf("%d steps gave no %s, only %v", len(recorded), kind, b.kinds)
			}
		}
	})
}

// disordered loses, repeats and delays up to a third of the steps each.
func disordered(steps []step, rng *rand.Rand) (heard []step) {
	loss, repeat, delay := rng.Float64()/3, rng.Float64()/3, rng.Float64()/3
	for _, s := range steps {
		for lost := rng.Float64() < loss; !lost; lost = rng.Float64() >= repeat {
			heard = append(heard, s)
		}
	}
	for i := range heard {
		if later := i + 1 + rng.IntN(8); later < len(heard) && rng.Float64() < delay {
			heard[i], heard[later] = heard[later], heard[i]
		}
	}
	return heard
}

func TestEveryCallEndsUnderLossRepeatsAndReordering(t *testing.T) {
	forEachProtocol(t, func(t *testing.T, p *protocol, recorded []step) {
		calls := 0
		for seed := range uint64(20) {
			b := newBand(t, p, l3.Calls)
			b.play(disordered(recorded, rand.New(rand.NewPCG(seed, 1))))
			b.fallSilent()
			calls += b.kinds["call"]
		}
		if calls == 0 {
			t.Error("no call was heard")
		}
	})
}
