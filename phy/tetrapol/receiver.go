package tetrapol

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/modem"
)

const (
	// The evidence that a frame needs under the known coding: where one is due soon
	// after another, where one is due after a silence, and anywhere.
	expectedEvidence, resumedEvidence, loneEvidence = 20, 30, 46
	// coastFrames is how long after a frame the next is still expected.
	coastFrames = 25
	// The frames that are read again when a coding is first found, and when it has
	// changed. The second delays the events of a live carrier.
	firstReplay, laterReplay = 50, 5
	// slack is how many bits a frame may be from where it is due.
	slack = 1
	// firmMargin is the lead over the next best reading that makes a frame firm.
	firmMargin = 5
	// leastCredit is the evidence, plus twice the margin, below which a data frame is
	// doubtful. Nearly all that pass their CRC in error have less.
	leastCredit = 42
)

// Received is a frame that passed its CRC and fits its soft bits.
type Received struct {
	Frame
	Coding
	// Time is when the frame began, in seconds.
	Time float64
	// Firm is set when no other content comes close. Trust a payload that has no
	// check of its own only then.
	Firm bool
	// Doubtful marks a data frame that fits so poorly that up to 1 in 100 is wrong. It
	// is good only as part of a block with an FCS.
	Doubtful bool
}

// Status is a receiver's account of itself.
type Status struct {
	// Frames counts those delivered, and Failed the headers, where one was due, that
	// gave none.
	Frames, Failed int
	// Promising is set once a frame has been seen that noise would hardly give, even
	// if no other has confirmed it yet.
	Promising bool
	// ErrorHz and SNR, in decibels, are those of the latest frames.
	ErrorHz, SNR float64
	// Now is the seconds of input taken. No frame is still to come from before
	// Settled.
	Now, Settled float64
}

// Receiver finds the frames of one carrier. It delivers none until several agree
// on a coding, and then starts from the first. It takes one kind of input in its
// life, in pieces of any size.
type Receiver struct {
	deliver     func(*Received)
	demodulator *modem.GMSKDemodulator
	finder      finder
	votes       votes

	coding Coding
	found  bool
	// due is where the next frame should start. Nothing before open can start one,
	// and nothing before searched has been overlooked.
	due, open, searched int64
	missed, newlyFailed int

	hardLevel float32
	received  Received
	status    Status
	snr       float64
	samples   int64
}

// NewReceiver returns a receiver that passes each frame to deliver, in order. The
// frame is valid only during the call.
func NewReceiver(deliver func(*Received)) *Receiver {
	r := &Receiver{deliver: deliver, hardLevel: 1, open: -slack, searched: -slack}
	r.finder.decoder = newDecoder()
	r.finder.levels, r.finder.first = make([]float32, slack), -slack
	return r
}

// IQ takes samples at [modem.GMSKRate].
func (r *Receiver) IQ(samples []complex64) {
	r.samples += int64(len(samples))
	r.modem().IQ(samples)
}

// Audio takes discriminator audio at [modem.GMSKRate].
func (r *Receiver) Audio(samples []float32) {
	r.samples += int64(len(samples))
	r.modem().Audio(samples)
}

func (r *Receiver) modem() *modem.GMSKDemodulator {
	if r.demodulator == nil {
		r.demodulator = modem.NewGMSKDemodulator(r.take)
	}
	return r.demodulator
}

// Bits takes the output of a hard demodulator, one bit in each byte, with 1 for
// the higher frequency.
func (r *Receiver) Bits(bits []uint8) {
	if len(r.finder.marks) == 0 {
		r.finder.marks, r.finder.hard = append(r.finder.marks, mark{}), true
	}
	r.samples += int64(len(bits)) * (modem.GMSKRate / modem.GMSKBitRate)
	for _, bit := range bits {
		if bit&1 == 1 {
			r.hardLevel = -r.hardLevel
		}
		r.finder.levels = append(r.finder.levels, r.hardLevel)
		r.advance()
	}
}

// Flush reads the frames that were waiting for more input.
func (r *Receiver) Flush() {
	if r.demodulator != nil {
		r.demodulator.Flush()
	}
	r.finder.levels = append(r.finder.levels, make([]float32, FrameBits+slack)...)
	r.advance()
}

// Status returns the account so far.
func (r *Receiver) Status() Status {
	s := r.status
	s.Now = float64(r.samples) / modem.GMSKRate
	if r.snr > 0 {
		s.SNR = 10 * math.Log10(r.snr)
	}
	if len(r.finder.marks) > 0 {
		// The clock may move a frame by a bit or two from where its mark puts it.
		const drift = 2.0 / modem.GMSKBitRate
		s.Settled = min(max(0, r.finder.describe(r.earliest()).time-drift), s.Now)
	}
	return s
}

// earliest is the first position at which a frame may still be delivered.
func (r *Receiver) earliest() int64 {
	if r.found {
		return max(r.open, r.due-laterReplay*FrameBits)
	}
	return max(r.open, r.due-firstReplay*FrameBits)
}

func (r *Receiver) take(run modem.GMSKRun) {
	r.finder.add(run)
	r.advance()
}

func (r *Receiver) advance() {
	for r.due+slack+FrameBits <= r.finder.end() {
		if !r.found || !r.follow() {
			r.hunt()
		}
		r.finder.forget(r.earliest() - slack)
	}
}

// follow reads the frame that is due.
func (r *Receiver) follow() bool {
	least := float64(expectedEvidence)
	if r.missed >= coastFrames {
		least = resumedEvidence
	}
	if s, ok := r.readNear(r.due, least); ok {
		r.accept(s)
		return true
	}
	if r.missed < coastFrames && r.hasHeader(r.due) {
		r.status.Failed++
		r.newlyFailed++
	}
	r.missed++
	return false
}

func (r *Receiver) hasHeader(at int64) bool {
	fit := r.finder.headerFitAs(at, r.coding.Mirrored)
	return max(fit, -fit) >= leastHeaderFit
}

// readNear reads the frame at a position, or beside it if a header is there.
func (r *Receiver) readNear(at int64, least float64) (sighting, bool) {
	s, ok := r.finder.read(at, r.coding, least)
	for _, beside := range [...]int64{at - slack, at + slack} {
		if !ok && beside >= r.open && beside+FrameBits <= r.finder.end() && r.hasHeader(beside) {
			s, ok = r.finder.read(beside, r.coding, least)
		}
	}
	return s, ok
}

// hunt looks for a frame of any coding, wherever none has been looked for.
func (r *Receiver) hunt() {
	from, to := max(r.open, r.searched), r.due+slack+1
	s := r.finder.search(from, to)
	if r.found && s.coding == r.coding && s.evidence >= loneEvidence {
		r.accept(s)
		return
	}
	r.searched, r.status.Promising = to, r.status.Promising || s.evidence >= loneEvidence
	winner, won := r.votes.add(s)
	if !won {
		r.due += FrameBits
		return
	}
	earliest := r.earliest()
	r.coding, r.found, r.votes = winner.coding, true, votes{}
	for _, at := range winner.positions[max(0, len(winner.positions)-winner.count):] {
		r.replay(max(earliest, r.open), at)
	}
	r.due, r.missed = s.at+FrameBits, 0
}

// replay delivers the frame at last, and those before it that start at or after
// earliest.
func (r *Receiver) replay(earliest, last int64) {
	failed := r.newlyFailed
	for at := last - (last-earliest)/FrameBits*FrameBits; at >= earliest && at <= last; at += FrameBits {
		if s, ok := r.readNear(at, expectedEvidence); ok && s.at >= r.open {
			r.accept(s)
			if failed > 0 { // it failed only under the old coding
				failed, r.status.Failed = failed-1, r.status.Failed-1
			}
		}
	}
	r.newlyFailed = failed
}

func (r *Receiver) accept(s sighting) {
	r.due, r.missed, r.newlyFailed = s.at+FrameBits, 0, 0
	// A burst from another radio may overlap the end of this one by a few bits.
	r.open = r.due - headerBits/2

	conditions := r.finder.describe(s.at)
	r.status.Frames++
	r.status.ErrorHz = conditions.offsetHz
	r.snr += (conditions.snr - r.snr) / float64(min(r.status.Frames, 16))
	doubtful := !s.frame.Voice && s.evidence+2*s.margin < leastCredit
	r.received = Received{Frame: s.frame, Coding: s.coding, Time: conditions.time, Firm: !doubtful && s.margin >= firmMargin, Doubtful: doubtful}
	r.deliver(&r.received)
}
