package nxdn

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

// Variant is the kind of system that a carrier belongs to (clause 1.1).
type Variant uint8

// The variants.
const (
	Conventional Variant = iota
	TypeC
	TypeD
)

func (v Variant) String() string { return [...]string{"conventional", "Type-C", "Type-D"}[v] }

// Block is the bits of a functional channel, as one frame carried them.
type Block struct {
	Channel Channel
	Bits    fec.Bits
	// Doubtful is set when the check passed but the fit was poor and nothing
	// bears it out. Such bits are too often wrong to act on.
	Doubtful bool
}

// Reception is what one frame delivered.
type Reception struct {
	// Time is the start of the frame, in seconds.
	Time    float64
	LICH    LICH
	Variant Variant
	// RAN is from a block of this frame that is not doubtful, or else -1.
	RAN int
	// Blocks passed their checks. They hold all the information bits.
	Blocks []Block
	// Messages are the layer 3 messages that those blocks completed. A FACCH1 sent
	// in both halves is one message.
	Messages []Block
	// Collision comes with a block of CAC.
	Collision Collision
	// Format is the part of the LICH that says how the frame is divided.
	Format LICH
	// Voice holds each half that is voice, as hard bits that nothing checks.
	Voice [2]fec.Bits
}

// linkSeconds is how long after a good frame its link is taken to go on.
const linkSeconds = 1

// Receiver decodes the frames of one carrier.
type Receiver struct {
	frameSeconds float64
	// whitenings narrows to one once the signal is confirmed.
	whitenings []*phy.Whitening
	coder      coder
	best, next reading

	link     LICH
	linkTime float64
	// leaning is above zero once the carrier has shown itself to be Type-D, and
	// below once it has shown itself not to be.
	leaning    int
	witnesses  witnesses
	superframe superframe

	evidence int
	counts   Counts

	out      Reception
	blocks   [3]Block
	messages [3]Block
	voice    [2][halfBits]uint8
}

// NewReceiver returns a receiver that tries each whitening until one proves
// right.
func NewReceiver(rate phy.Rate, whitenings ...*phy.Whitening) *Receiver {
	return &Receiver{frameSeconds: rate.FrameSeconds(), whitenings: whitenings, linkTime: math.Inf(-1)}
}

// Confirmed reports whether the blocks so far leave no real chance that the
// signal is anything but NXDN.
func (r *Receiver) Confirmed() bool { return r.evidence >= confirmingEvidence }

// Counts says how many blocks have been believed, and how many not.
type Counts struct{ Blocks, FailedBlocks int }

// Counts returns the counts so far.
func (r *Receiver) Counts() Counts { return r.counts }

// Frame decodes a frame. It returns nil if no block passed. The result is
// valid until the next call.
func (r *Receiver) Frame(frame *phy.Frame) *Reception {
	r.best.count = 0
	chosen := 0
	for i, whitening := range r.whitenings {
		if r.read(frame, whitening) {
			chosen = i
		}
	}
	if r.best.score() == 0 {
		r.fail(r.best.count)
		return nil
	}
	r.accept(frame.Time)
	if r.out.LICH.HasVoice() {
		r.readVoice(frame, r.whitenings[chosen])
	}
	if r.Confirmed() {
		r.whitenings = r.whitenings[chosen : chosen+1]
	}
	return &r.out
}

// read tries a whitening and reports whether that gave the best reading yet.
func (r *Receiver) read(frame *phy.Frame, whitening *phy.Whitening) (improved bool) {
	body := frame.Body
	whitening.Remove(&body)
	typical, handicap := meanWeight(body[:]), 0
	linked := frame.Time-r.linkTime <= linkSeconds
	if linked {
		handicap = typical
	}
	heard := decodeLICH(body[:lichBits], r.link, handicap)
	if heard.errors > 1 {
		return false
	}
	lich := heard.value
	r.next.unsureLink = linked && lich.link() != r.link || !linked && heard.linkLead < typical
	likelyTypeD, tried := r.leaning >= 0, false
	for _, typeD := range [2]bool{likelyTypeD, !likelyTypeD} {
		format, ok := lich.layout(typeD)
		if !ok {
			continue
		}
		r.next.lich, r.next.typeD = lich, typeD
		r.next.unsureSplit = typeD && heard.splitLead < 2*typical
		r.coder.decode(&r.next, format, &body)
		// The other variant must do better than a chance pass of its short CRC.
		bar := r.best.score()
		if tried && r.leaning != 0 {
			bar += int(doubtful)
		}
		if r.best.count == 0 || r.next.score() > bar {
			r.best, improved = r.next, true
		}
		if r.next.blocks[0].grade >= sound {
			break
		}
		tried = true
	}
	return improved
}

func (r *Receiver) readVoice(frame *phy.Frame, whitening *phy.Whitening) {
	body := frame.Body
	whitening.Remove(&body)
	format, _ := r.best.lich.layout(r.best.typeD)
	for i, half := range format.halves {
		if half == noChannel {
			r.out.Voice[i] = r.voice[i][:]
			fec.Harden(r.out.Voice[i], body[lichBits+slowBits+i*halfBits:][:halfBits])
		}
	}
}

func meanWeight(soft []fec.Soft) int {
	sum := 0
	for _, s := range soft {
		sum += s.Weight()
	}
	return sum / len(soft)
}

func (r *Receiver) fail(blocks int) {
	r.counts.FailedBlocks += blocks
	if !r.Confirmed() {
		r.evidence = max(0, r.evidence-blocks)
	}
}

func (r *Receiver) accept(time float64) {
	read := &r.best
	r.out = Reception{
		Time: time, LICH: read.lich, Format: read.lich & formatMask, Variant: read.variant(), RAN: -1,
		Blocks: r.blocks[:0], Messages: r.messages[:0], Collision: read.collision,
	}
	r.lean()
	unsure := read.unsureLink
	if read.lich.link() == RTCH2|Outbound {
		unsure = unsure || r.leaning == 0 || (r.leaning > 0) != read.typeD
	}
	for i := range read.blocks[:read.count] {
		d := &read.blocks[i]
		if d.grade == failed {
			r.fail(1)
			continue
		}
		block := Block{Channel: d.channel, Bits: d.info()}
		repeat := r.witnesses.repeats(time, read.lich.link(), block)
		block.Doubtful = (unsure || d.grade == doubtful || i > 0 && read.unsureSplit) && !repeat
		r.evidence = min(confirmingEvidence, r.evidence+channels[d.channel].code.evidence(d.grade, repeat))
		r.out.Blocks = append(r.out.Blocks, block)
		r.deliver(block)
		if block.Doubtful {
			r.counts.FailedBlocks++
		} else {
			r.counts.Blocks++
			r.link, r.linkTime = read.lich.link(), time
		}
	}
}

func (r *reading) variant() Variant {
	switch {
	case r.typeD:
		return TypeD
	case r.lich.RFChannel() == RDCH:
		return Conventional
	}
	return TypeC
}

// lean weighs the frame's first block, unless it passes as SACCH and SCCH alike.
func (r *Receiver) lean() {
	const limit = 8
	first := &r.best.blocks[0]
	data := first.data[:]
	if (first.channel == SCCH || first.channel == SACCH) && scchCode.passes(data) && sacchCode.passes(data) {
		return
	}
	step := int(first.grade)
	if !r.best.typeD {
		step = -step
	}
	r.leaning = min(limit, max(-limit, r.leaning+step))
}

// deliver strips the SR octet and splits or joins messages (clauses 6.2, 6.3).
func (r *Receiver) deliver(b Block) {
	structure, ran := 0, 0
	if channels[b.Channel].addressed {
		structure, ran = int(b.Bits[:2].Uint()), int(b.Bits[2:srBits].Uint())
		b.Bits = b.Bits[srBits:]
		if !b.Doubtful {
			r.out.RAN = ran
		}
	}
	messages := r.out.Messages
	switch last := len(messages) - 1; {
	case b.Channel == SACCH && r.out.LICH.inSuperframe():
		if !r.superframe.add(r.out.Time/r.frameSeconds, structure, ran, &b) {
			return
		}
	case b.Channel == CAC && structure&DualMessage != 0:
		first := b
		first.Bits, b.Bits = b.Bits[:len(b.Bits)/2], b.Bits[len(b.Bits)/2:]
		messages = append(messages, first)
	case b.Channel == FACCH1 && last >= 0 && slices.Equal(messages[last].Bits, b.Bits):
		messages = messages[:last]
	}
	r.out.Messages = append(messages, b)
}

// superframe joins the SACCH of four frames in a row (clause 6.3.3).
type superframe struct {
	bits     [4 * quarterBits]uint8
	quarters int
	ran      int
	frame    float64
	doubtful bool
}

// add takes a quarter at a time counted in frames. If that completes a message,
// it replaces the block's bits by the whole.
func (s *superframe) add(frame float64, structure, ran int, b *Block) bool {
	index := 3 - structure
	if index == 0 {
		s.quarters, s.ran, s.doubtful = 0, ran, false
	} else if index != s.quarters || ran != s.ran || math.Abs(frame-s.frame-1) > 0.25 {
		s.quarters = 0
		return false
	}
	copy(s.bits[index*quarterBits:], b.Bits)
	s.quarters, s.frame, s.doubtful = index+1, frame, s.doubtful || b.Doubtful
	if s.quarters < 4 {
		return false
	}
	b.Bits, b.Doubtful = s.bits[:], s.doubtful
	return true
}
