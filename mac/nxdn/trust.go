package nxdn

import "github.com/trunkwave/trunkwave/phy/fec"

// grade is how far a decoded block can be believed.
type grade uint8

const (
	// failed is a bad CRC, or a good one on bits that fit no better than noise.
	failed grade = iota
	// doubtful needs a second block to bear it out.
	doubtful
	// sound is good enough alone.
	sound
	// clean is beyond what any other signal could be mistaken for.
	clean
)

// bar is what a block must reach for a grade. margin is the lead over the next
// best codeword, in units of the mean weight of a received bit.
type bar struct{ doubt, margin float64 }

// bars returns those of the grades from doubtful up. The shorter the CRC, the
// more of the proof must come from the fit. They were set on random payloads in
// white noise, so that about one sound block in 100,000 is wrong near threshold.
// Random symbols show a doubt of about 0.09, 0.056 and 0.07 in the three sizes.
func (c *code) bars() [3]bar {
	switch {
	case c.crc.Width < 12:
		return [3]bar{{0.045, 0.3}, {0.02, 1.3}, {0.01, 1.6}}
	case c.crc.Width == 12:
		return [3]bar{{0.035, 0.05}, {0.02, 0.4}, {0.015, 0.6}}
	}
	return [3]bar{{0.045, 0}, {0.035, 0.02}, {0.025, 0.3}}
}

// grade judges decoded data.
func (c *code) grade(data fec.Bits, q fec.Quality) grade {
	if q.Margin == 0 || !c.passes(data) {
		return failed
	}
	margin := float64(q.Margin*c.sentBits()) / float64(q.Weight)
	g := failed
	for _, b := range c.bars() {
		if q.Doubt() > b.doubt || margin < b.margin {
			break
		}
		g++
	}
	return g
}

// witnessSeconds is how long a block can bear out another.
const witnessSeconds = 3

// witnesses remembers the latest distinct blocks. Errors that slip past a CRC
// seldom do so twice in the same way.
type witnesses struct {
	seen [32]witness
}

type witness struct {
	key  blockKey
	time float64
}

type blockKey struct {
	channel Channel
	link    LICH
	packed  [23]byte
}

// repeats notes a block and reports whether the same came shortly before.
func (w *witnesses) repeats(time float64, link LICH, b Block) bool {
	key := blockKey{channel: b.Channel, link: link}
	b.Bits.Pack(key.packed[:0])
	oldest := &w.seen[0]
	for i := range w.seen {
		entry := &w.seen[i]
		if entry.key == key {
			recent := time-entry.time <= witnessSeconds
			entry.time = time
			return recent
		}
		if oldest.key.channel != noChannel && (entry.key.channel == noChannel || entry.time < oldest.time) {
			oldest = entry
		}
	}
	*oldest = witness{key, time}
	return false
}

// confirmingEvidence is in bits: chance gets this far once in 2^30 tries.
const confirmingEvidence = 30

// evidence is how many bits of check a block adds to the case that the signal is
// NXDN. Another protocol that repeats itself would repeat a chance pass, so a
// short block that is not clean counts only the first time.
func (c *code) evidence(g grade, repeat bool) int {
	switch {
	case g == clean:
		return 2*c.crc.Width + 1
	case repeat && c.crc.Width < 15:
		return 0
	}
	return c.crc.Width
}
