package nxdn

import (
	"math"
	"sync"

	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

// The modulations of clauses 3.3 to 3.5.
var (
	modulation4800 = sync.OnceValue(func() *modem.FSK4 { return newModulation(Rate4800, 350) })
	modulation9600 = sync.OnceValue(func() *modem.FSK4 { return newModulation(Rate9600, 800) })
)

func newModulation(rate Rate, deviationHz float64) *modem.FSK4 {
	return modem.NewFSK4(modem.FSK4Config{
		SymbolRate: float64(rate / 2), DeviationHz: deviationHz, RollOff: 0.2, Sinc: true, SamplesPerSymbol: samplesPerSymbol,
	})
}

const samplesPerSymbol = 5

// SampleRate is the rate at which a [Receiver] takes IQ or audio.
func (r Rate) SampleRate() float64 { return float64(r / 2 * samplesPerSymbol) }

// Modulation returns the filters of the rate, from which to make a modulator.
func (r Rate) Modulation() *modem.FSK4 {
	if r == Rate9600 {
		return modulation9600()
	}
	return modulation4800()
}

const (
	frameSymbols = FrameBits / 2
	syncSymbols  = syncBits / 2
	// headSymbols adds the LICH, whose symbols are all at full deviation.
	headSymbols = syncSymbols + 8
	// shortSymbols is the shortest frame: Type-D's request for a link.
	shortSymbols = 120
)

var (
	syncLevels   = modem.FSK4Levels(nil, fec.Bits(nil).AppendUint(syncWord, syncBits))
	syncPatterns = []modem.FSK4Pattern{modem.NewFSK4Pattern(syncLevels)}
)

// Ten symbols of sync are matched by chance many times a second, so a search
// wants a closer match than a frame that comes when it is due.
const (
	searchScore = 0.88
	searchError = 0.9
	dueError    = 3.0
	// coastFrames is how many frames in a row may be lost before their timing is.
	coastFrames = 12
)

// Receiver finds the frames of one carrier, upright or inverted. It takes one kind
// of input in its life.
type Receiver struct {
	demodulator *modem.FSK4Demodulator
	symbolRate  float64
	deliver     func(*Frame) bool

	// cursor is how far the search has got, in symbols.
	cursor float64
	// due is where the next frame should be, for another coast frames. It is tried
	// ahead of the search while the latest frame was good.
	due     modem.FSK4Lock
	coast   int
	inStep  bool
	refused modem.FSK4Lock
	// detected is set when due comes from the sequence detector.
	detected bool

	symbols modem.FSK4Symbols
	frame   Frame
	status  Status
}

// Status is a receiver's account of the signal.
type Status struct {
	// Syncs counts the frames that were delivered.
	Syncs int
	// Inverted, ErrorHz and SNR, in decibels, are those of the latest good frame.
	// ErrorHz has a meaning only for IQ.
	Inverted     bool
	ErrorHz, SNR float64
}

// NewReceiver returns a receiver that passes each likely frame to deliver, which
// reports whether any of its checks passed. The frame is valid only during the call.
func NewReceiver(rate Rate, deliver func(*Frame) bool) *Receiver {
	modulation := rate.Modulation()
	return &Receiver{demodulator: modulation.NewDemodulator(), symbolRate: modulation.SymbolRate, deliver: deliver, cursor: -1}
}

// IQ takes samples that have been through a channel filter.
func (r *Receiver) IQ(samples []complex64) {
	r.demodulator.IQ(samples)
	r.run()
}

// Audio takes discriminator audio at any level.
func (r *Receiver) Audio(samples []float32) {
	r.demodulator.Audio(samples)
	r.run()
}

// Bits takes hard bits that begin with the first bit of a symbol.
func (r *Receiver) Bits(bits fec.Bits) {
	r.demodulator.Bits(bits)
	r.run()
}

// Flush delivers a frame that the end of the input has cut short.
func (r *Receiver) Flush() {
	r.demodulator.Flush(frameSymbols - headSymbols)
	r.run()
}

// Status returns the account so far.
func (r *Receiver) Status() Status { return r.status }

// Settled is the time, in seconds, before which no more frames will start.
func (r *Receiver) Settled() float64 { return max(r.cursor-2, 0) / r.symbolRate }

func (r *Receiver) run() {
	limit := r.demodulator.End() - frameSymbols - 2
	for {
		if r.coast > 0 && (r.inStep || r.cursor >= r.due.At-1) {
			if r.due.At > limit {
				break
			}
			r.tryDue()
			continue
		}
		to := limit
		if r.coast > 0 {
			to = min(to, r.due.At-1)
		}
		if r.cursor >= to {
			break
		}
		sync, found := r.demodulator.Search(syncPatterns, r.cursor, to, searchScore)
		if !found {
			r.cursor = to
			continue
		}
		r.cursor = max(r.cursor, sync.At) + 1
		r.tryFound(sync)
	}
	r.demodulator.Discard(r.cursor - 2)
}

func (r *Receiver) tryDue() {
	expected := r.due
	r.due.At += frameSymbols
	r.coast, r.inStep = r.coast-1, false
	if r.headError(expected) > dueError {
		return
	}
	lock, residual := r.fit(expected)
	if !r.detected {
		expected = modem.FSK4Lock{}
	}
	r.offer(lock, residual, expected)
}

func (r *Receiver) tryFound(sync modem.FSK4Sync) {
	lock := sync.FSK4Lock
	lock.Unit = math.Copysign(lock.Unit, sync.Score)
	if r.headError(lock) > searchError {
		return
	}
	lock, _ = r.fit(lock)
	lock, residual := r.fit(lock)
	// A second try at a frame, read in the same way, would only spend its checks.
	if last := r.refused; math.Abs(lock.At-last.At) < 0.2 && math.Abs((lock.Centre-last.Centre)/lock.Unit) < 0.3 && math.Abs(last.Unit/lock.Unit-1) < 0.1 {
		return
	}
	r.offer(lock, residual, modem.FSK4Lock{})
}

// headError is the mean square distance of the first symbols from a sync word and
// a LICH.
func (r *Receiver) headError(lock modem.FSK4Lock) float64 {
	const click = 9 // the most that one symbol counts for
	r.demodulator.Read(&r.symbols, headSymbols, lock)
	var sum float32
	for i, level := range r.symbols.Levels {
		miss := max(level, -level) - 3
		if i < syncSymbols {
			miss = level - syncLevels[i]
		}
		sum += min(miss*miss, click)
	}
	return float64(sum / headSymbols)
}

// fit uses the whole frame, unless the carrier seems to stop early.
func (r *Receiver) fit(lock modem.FSK4Lock) (modem.FSK4Lock, float64) {
	whole, residual := r.demodulator.Fit(&r.symbols, frameSymbols, lock)
	if residual > 0.1 {
		if short, less := r.demodulator.Fit(&r.symbols, shortSymbols, lock); less < 0.6*residual {
			return short, less
		}
	}
	return whole, residual
}

func (r *Receiver) offer(fit modem.FSK4Lock, residual float64, expected modem.FSK4Lock) {
	var soft [FrameBits]fec.Soft
	lock, detected := r.demodulator.Detect(soft[:], fit, residual, expected)
	if detected {
		r.firmUpLICH(soft[syncBits:2*headSymbols], lock)
	} else {
		r.demodulator.Read(&r.symbols, frameSymbols, lock)
		r.symbols.Soft(soft[:])
	}
	copy(r.frame.Body[:], soft[syncBits:])
	r.frame.Time = max(lock.At, 0) / r.symbolRate
	r.status.Syncs++
	if !r.deliver(&r.frame) {
		r.refused = fit
		return
	}
	r.status.Inverted, r.status.ErrorHz, r.status.SNR = lock.Unit < 0, lock.Centre, modem.FSK4SNR(residual)
	r.cursor, r.due = lock.At+shortSymbols, lock
	r.due.At += frameSymbols
	r.coast, r.inStep, r.detected = coastFrames, true, detected
}

// firmUpLICH averages the FM detector's reading with the sequence detector's. The LICH's
// levels, +3 and -3, end at nearly the same phase but lie furthest apart in frequency.
func (r *Receiver) firmUpLICH(lich []fec.Soft, lock modem.FSK4Lock) {
	var fromFM [2 * (headSymbols - syncSymbols)]fec.Soft
	lock.At += syncSymbols
	r.demodulator.Read(&r.symbols, headSymbols-syncSymbols, lock)
	r.symbols.Soft(fromFM[:])
	for i := range lich {
		lich[i] = fec.Quantize((float32(lich[i]) + float32(fromFM[i])) / 2)
	}
}
