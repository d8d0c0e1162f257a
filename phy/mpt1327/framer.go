package mpt1327

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

const (
	// leadBits is how much of a preamble and sync is relied on. Real radios lose the
	// first bits of their preambles.
	leadBits = 24
	// A fit of minFit is that of a signal 3 dB too weak to decode. A sync without
	// its preamble is shorter, and has to fit better.
	minFit, minBareFit = 0.3, 0.45
	// peakBits is how far past a first fit a better one is looked for.
	peakBits = 4
	// coastSlots is for how many slots a control channel's timing outlives a fade.
	coastSlots = 8
	// MaxPreambleBits is the longest preamble that is measured.
	MaxPreambleBits = 128
)

// A dialect is a control sync word, whose complement is the traffic one.
type dialect struct {
	control    Sync
	lead, bare *modem.FFSKSync
}

var (
	dialects  = [...]dialect{newDialect(Control), newDialect(FrenchControl)}
	leads     = []*modem.FFSKSync{dialects[0].lead, dialects[1].lead}
	reversals = modem.NewFFSKSync(Preamble, PreambleBits)
)

func newDialect(control Sync) dialect {
	pattern := uint64(control.WithPreamble())
	return dialect{control, modem.NewFFSKSync(pattern, leadBits), modem.NewFFSKSync(pattern, SyncBits)}
}

// Place is where a codeword may be. Positions are in bits from the first sample.
type Place struct {
	// Sync is the one that leads the codeword's message.
	Sync Sync
	// Fit is how well that sync matched when it was hunted, from 0 to about 0.8.
	Fit float32

	anchor    float64
	known     uint64
	knownBits int
	backward  bool
}

// Start is the position at which the codeword would start.
func (p Place) Start() float64 {
	if p.backward {
		return p.anchor - CodewordBits
	}
	return p.anchor
}

// Previous is the place of a system codeword that ends with the sync before p.
func (p Place) Previous() Place {
	p.known, p.knownBits, p.backward = uint64(p.Sync.WithPreamble()), PreambleBits+SyncBits, true
	return p
}

// Reading is a demodulated [Place].
type Reading struct {
	// Signs are the soft signs of the phase before, between and after the
	// codeword's bits. A 1 is a change of sign.
	Signs [CodewordBits + 1]fec.Soft
	// Gains are the relative sizes that they would have without noise.
	Gains [CodewordBits + 1]float32
	// Lead has one soft value for each boundary of the known bits that the place
	// was found by, positive where it agrees with them.
	Lead []fec.Soft
	// Start and End are the codeword's measured positions.
	Start, End float64
	Signal

	lead [PreambleBits + SyncBits + 1]fec.Soft
}

// Signal describes the signal of one codeword, as in [modem.FFSKBlock].
type Signal struct {
	Level, Tilt, SNR, ErrorHz float64
}

// Framer finds the places of codewords in a demodulator's signal and reads them.
// Its owner checks the codewords, and tells it which were real.
type Framer struct {
	modem   *modem.FFSKDemodulator
	block   modem.FFSKBlock
	reading Reading

	// scan is the next position to try as the end of a sync.
	scan float64
	// likely is a position before which no sync with a preamble ends.
	likely float64
	// accepted is the end of the last real codeword.
	accepted float64

	// The slots of a control channel: where the next sync is due, for how many more
	// slots that holds, and how long the sender's bits are.
	due     Place
	coast   int
	stretch float64
}

// NewFramer returns a framer for the signal that is fed to demodulator.
func NewFramer(demodulator *modem.FFSKDemodulator) *Framer {
	return &Framer{modem: demodulator, scan: SyncBits, accepted: math.Inf(-1), stretch: 1}
}

// Scanned is the position before which no more syncs will be found.
func (f *Framer) Scanned() float64 { return f.scan - 1 }

// Hunt returns the place after the next likely sync, or false when it needs more
// signal. The place is within reach.
func (f *Framer) Hunt() (Place, bool) {
	for last := f.modem.Reach() - CodewordBits - peakBits; f.scan <= last; f.scan += 0.5 {
		var place Place
		if f.mayMatch(last) {
			place = f.match(f.scan)
		}
		if place.Fit > 0 {
			for offset := -0.25; offset <= peakBits; offset += 0.25 {
				if rival := f.match(f.scan + offset); rival.Fit > place.Fit {
					place = rival
				}
			}
			f.scan, f.likely = max(f.scan, place.anchor)+1, math.Inf(-1)
			return place, true
		}
		if f.coast > 0 && f.scan > f.due.anchor+0.5 {
			place = f.due
			f.due.anchor += SlotBits * f.stretch
			f.coast--
			if f.scan < place.anchor+2*peakBits {
				return place, true
			}
		}
	}
	return Place{}, false
}

// mayMatch reports whether the position of the scan is worth a match. It looks
// ahead as far as last.
func (f *Framer) mayMatch(last float64) bool {
	if f.mayBeBare(f.scan) {
		return true
	}
	if f.scan > f.likely+0.25 {
		f.likely = f.modem.Seek(f.scan, last, minFit, leads)
	}
	return f.scan > f.likely-0.25
}

// mayBeBare reports whether a sync that ends at a position follows a codeword too
// closely for a preamble, which a controller may leave out (clause 3.3.2).
func (f *Framer) mayBeBare(end float64) bool { return end < f.accepted+leadBits-0.5 }

// match returns the best sync that ends at a position, with a Fit of 0 if none
// fits well enough.
func (f *Framer) match(end float64) Place {
	bare := f.mayBeBare(end)
	best, least, length := Place{anchor: end}, float32(minFit), leadBits
	if bare {
		least, length = minBareFit, SyncBits
	}
	for i := range dialects {
		d := &dialects[i]
		pattern := d.lead
		if bare {
			pattern = d.bare
		}
		control, traffic := f.modem.Match(end, pattern)
		if control > least && !bare {
			best.Sync, best.Fit, least = d.control, control, control
		}
		if traffic > least {
			best.Sync, best.Fit, least = ^d.control, traffic, traffic
		}
	}
	best.known, best.knownBits = uint64(best.Sync.WithPreamble()), length
	return best
}

// Free reports whether a place is clear of the last real codeword.
func (f *Framer) Free(p Place) bool { return p.Start() > f.accepted-2 }

// Reaches reports whether the signal of a place has arrived.
func (f *Framer) Reaches(p Place) bool { return p.Start()+CodewordBits <= f.modem.Reach() }

// Read demodulates a place. The reading is valid until the next one.
func (f *Framer) Read(p Place) *Reading {
	f.prepare(p)
	f.modem.Read(&f.block)
	return f.collect()
}

// Reread is [Framer.Read] by the modem's more sensitive method, or nil if the
// input does not allow it.
func (f *Framer) Reread(p Place) *Reading {
	f.prepare(p)
	if !f.modem.Reread(&f.block) {
		return nil
	}
	return f.collect()
}

func (f *Framer) prepare(p Place) {
	b := &f.block
	b.Anchor, b.Known, b.KnownBits = p.anchor, p.known, p.knownBits
	b.Before, b.After = p.knownBits, CodewordBits
	if p.backward {
		b.Before, b.After = CodewordBits, 0
	}
}

func (f *Framer) collect() *Reading {
	b, r := &f.block, &f.reading
	bits := b.Before + b.After
	copy(r.Signs[:], b.Signs[bits-CodewordBits:])
	copy(r.Gains[:], b.Gains[bits-CodewordBits:])
	r.Lead = r.lead[:b.KnownBits+1]
	sign := fec.Soft(1)
	for k := range r.Lead {
		r.Lead[k] = sign * b.Signs[b.Before-k]
		if b.Known>>k&1 != 0 {
			sign = -sign
		}
	}
	r.Start, r.End = b.End-(b.End-b.Start)*CodewordBits/float64(bits), b.End
	r.Signal = Signal{Level: b.Level, Tilt: b.Tilt, SNR: b.SNR, ErrorHz: b.ErrorHz}
	return r
}

// Accept notes that the last reading, of a message led by sync, held this
// codeword, and returns the place that follows it.
func (f *Framer) Accept(sync Sync, codeword uint64) Place {
	r := &f.reading
	f.accepted, f.scan, f.likely = r.End, r.End+SyncBits-0.5, math.Inf(-1)
	f.stretch += ((r.End-r.Start)/CodewordBits - f.stretch) / 8
	next := Place{Sync: sync, anchor: r.End, known: codeword, knownBits: leadBits}
	switch {
	case sync.IsTraffic():
		f.coast = 0
	case uint32(codeword) == sync.WithPreamble():
		f.due, f.coast = next, coastSlots
	}
	for f.coast > 0 && f.due.anchor < f.scan {
		f.due.anchor += SlotBits * f.stretch
	}
	return next
}

// BurstStart is the position at which the preamble before a hunted place starts.
func (f *Framer) BurstStart(p Place) float64 {
	const stride = PreambleBits / 2
	syncStart := p.anchor - SyncBits
	start := syncStart - PreambleBits
	for start > syncStart-MaxPreambleBits {
		if fit, _ := f.modem.Match(start+stride, reversals); fit < minBareFit {
			break
		}
		start -= stride
	}
	return start
}
