package mpt1327

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

const (
	bitRate = modem.FFSKBitRate
	// sureOdds are odds against a codeword at which it alone proves the protocol.
	sureOdds = 1e-6
	// sureFit is a fit that only a real sync has, whether or not its codeword decodes.
	sureFit = 0.6

	// BurstLatency is how many seconds before the end of its input a burst that has
	// yet to be reported may have started.
	BurstLatency = (phy.MaxPreambleBits + phy.SlotBits) / float64(bitRate)
)

// Kind is the kind of a codeword.
type Kind uint8

// The kinds of codeword.
const (
	System Kind = iota // a CCSC or DCSC
	Address
	Data
)

// String returns the channel of a block, as events name it.
func (k Kind) String() string {
	return [...]string{System: "CCSC", Address: "ADDRESS", Data: "DATA"}[k]
}

// Block is a codeword that passed its check.
type Block struct {
	// Time is the start of the codeword, in seconds.
	Time     float64
	Kind     Kind
	Codeword Codeword
	Sync     phy.Sync
	phy.Signal
}

// Handler takes what a [Receiver] finds.
type Handler interface {
	// Block takes each codeword.
	Block(Block)
	// Incomplete reports whether a message calls for another data codeword, which
	// only the layout of its address codeword tells.
	Incomplete(Message) bool
	// Message takes each message once.
	Message(Message)
	// Burst takes a span, in seconds, that holds signalling and so no speech.
	Burst(from, to float64)
}

// Counts is a receiver's account of itself.
type Counts struct {
	Syncs, Blocks, FailedBlocks int
}

// Receiver turns one carrier's audio or IQ, at [modem.FFSKRate] and in pieces of
// any size, into messages.
type Receiver struct {
	out       Handler
	modem     *modem.FFSKDemodulator
	framer    *phy.Framer
	corrector corrector
	assembler assembler
	counts    Counts
	confirmed bool

	// While chained, a codeword is due at next, straight after the one of kind last.
	chained bool
	next    phy.Place
	last    Kind
	// heard is the time of the last codeword.
	heard float64
}

// NewReceiver returns a receiver that reports to out.
func NewReceiver(out Handler) *Receiver {
	demodulator := modem.NewFFSKDemodulator()
	return &Receiver{out: out, modem: demodulator, framer: phy.NewFramer(demodulator),
		assembler: newAssembler(out), heard: math.Inf(-1)}
}

// Expect says who sends on the carrier, so that no message has to wait for a sign of that.
func (r *Receiver) Expect(link Link) { r.assembler.given = &link }

// Audio takes a receiver's audio.
func (r *Receiver) Audio(samples []float32) { feed(r, samples, r.modem.Audio) }

// IQ takes the carrier's samples.
func (r *Receiver) IQ(samples []complex64) { feed(r, samples, r.modem.IQ) }

func feed[T any](r *Receiver, samples []T, take func([]T)) {
	for len(samples) > 0 {
		piece := min(len(samples), modem.FFSKPiece)
		take(samples[:piece])
		samples = samples[piece:]
		r.advance()
	}
}

// Flush delivers what the end of the input has left waiting.
func (r *Receiver) Flush() {
	r.modem.Pad()
	r.advance()
	r.assembler.deliver()
}

// Confirmed reports whether the codewords leave no real chance of another signal.
func (r *Receiver) Confirmed() bool { return r.confirmed }

// Counts returns the account so far.
func (r *Receiver) Counts() Counts { return r.counts }

// Settled is the time before which no more blocks or messages will start.
func (r *Receiver) Settled() float64 {
	position := r.framer.Scanned() - phy.CodewordBits
	if r.chained {
		position = r.next.Start()
	}
	settled := (position - 2) / bitRate // reading may move a codeword a little
	if len(r.assembler.message.Bits) > 0 {
		settled = min(settled, r.assembler.message.Time)
	}
	return settled
}

func (r *Receiver) advance() {
	for {
		if r.chained {
			if !r.framer.Reaches(r.next) {
				return
			}
			r.follow()
			continue
		}
		place, found := r.framer.Hunt()
		r.assembler.expire(r.framer.Scanned() / bitRate)
		if !found {
			return
		}
		r.enter(place)
	}
}

// enter reads the codewords either side of a sync that the hunt has found.
func (r *Receiver) enter(place phy.Place) {
	if previous := place.Previous(); r.framer.Free(previous) && r.try(previous, true, 1<<System) {
		return
	}
	burstStart := r.framer.BurstStart(place)
	// A MARK ends like a system codeword, and one of those follows it (clause 5.5.4.1).
	decoded := r.try(place, true, 1<<Address|1<<System)
	if decoded || place.Fit >= sureFit {
		r.counts.Syncs++
		r.out.Burst(burstStart/bitRate, (place.Start()+phy.CodewordBits)/bitRate)
		if !decoded {
			r.counts.FailedBlocks++
		}
	}
}

// follow reads the codeword that is due straight after the last one.
func (r *Receiver) follow() {
	kinds, due := uint(1<<Data|1<<System), r.assembler.open
	if r.last == System {
		kinds, due = 1<<Address, true
	}
	if r.try(r.next, false, kinds) {
		return
	}
	r.chained = false
	r.assembler.close()
	if due {
		r.counts.FailedBlocks++
		r.out.Burst(r.next.Start()/bitRate, (r.next.Start()+phy.CodewordBits)/bitRate)
	}
}

// try accepts the codeword at a place if it is sure enough and of one of the kinds.
func (r *Receiver) try(place phy.Place, hunted bool, kinds uint) bool {
	reading := r.framer.Read(place)
	word, odds := r.corrector.correct(reading, hunted)
	if !(odds <= maxOdds) {
		if reading = r.framer.Reread(place); reading == nil {
			return false
		}
		word, odds = r.corrector.correct(reading, hunted)
	}
	b := Block{Time: max(0, reading.Start/bitRate), Kind: Data, Codeword: word, Sync: place.Sync, Signal: reading.Signal}
	if word.isAddress() {
		b.Kind = Address
	} else if word.isSystem(place.Sync) {
		b.Kind = System
	}
	// Data that no message calls for is real only as a controller's filler (3.3.3.2).
	stray := b.Kind == Data && !r.assembler.open && b.Time > r.assembler.outboundUntil
	if !(odds <= maxOdds) || kinds>>b.Kind&1 == 0 || stray {
		return false
	}
	r.next, r.last, r.chained = r.framer.Accept(place.Sync, uint64(word)), b.Kind, true
	r.accept(b, odds)
	return true
}

func (r *Receiver) accept(b Block, odds float64) {
	r.counts.Blocks++
	r.confirmed = r.confirmed || odds <= sureOdds || b.Time < r.heard+outboundSeconds
	r.heard = b.Time
	r.out.Block(b)
	r.out.Burst(b.Time, r.next.Start()/bitRate)
	switch b.Kind {
	case System:
		r.counts.Syncs++
		r.assembler.system(b)
	case Address:
		r.assembler.address(b)
	case Data:
		r.assembler.data(b)
	}
}
