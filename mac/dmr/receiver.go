package dmr

import (
	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Block is a unit of channel coding that passed its check. Its bits, which
// include the check, are valid only during the call that delivers it.
type Block struct {
	Time float64
	Slot int
	// Name is that of its data type, or EMBEDDED_LC, SHORT_LC or REVERSE_CHANNEL.
	Name string
	Bits fec.Bits
	// Keyed is as in [Message].
	Keyed bool
}

// The names of the blocks that have no data type.
const (
	embeddedLCName     = "EMBEDDED_LC"
	shortLCName        = "SHORT_LC"
	reverseChannelName = "REVERSE_CHANNEL"
)

// Counts is a receiver's account of its blocks.
type Counts struct {
	Blocks, FailedBlocks int
}

// Correlations of a burst's centre with the voice sync.
const (
	// likelySync is enough where a sync is one of few possibilities.
	likelySync = 0.4
	clearSync  = 0.72
)

// Receiver decodes the bursts of one carrier.
type Receiver struct {
	onBlock   func(*Block)
	onMessage func(*Message)

	slots       slotClock
	colour      colourCode
	masks       maskMemory
	keyedBlocks keyedMemory
	fragments   fragmentHistory
	cach        shortLCAssembler
	lanes       [2]lane
	counts      Counts
	confirmed   bool

	// where holds what all the messages of the current burst share.
	where   Message
	message Message
	block   Block
	word    bptcWord
	bits    [voiceBits]uint8
}

// lane holds what is being reassembled in one slot.
type lane struct {
	control controlAssembler
	packet  packetAssembler
}

// NewReceiver returns a receiver that reports each checked block, and then any
// message that the block completes.
func NewReceiver(onBlock func(*Block), onMessage func(*Message)) *Receiver {
	return &Receiver{onBlock: onBlock, onMessage: onMessage, colour: colourCode{known: -1, candidate: -1}}
}

// Confirmed reports whether a block has passed whose check noise could not have.
func (r *Receiver) Confirmed() bool { return r.confirmed }

// Counts returns the counts so far.
func (r *Receiver) Counts() Counts { return r.counts }

// Burst decodes a burst, and reports whether anything in it made sense.
func (r *Receiver) Burst(b *phy.Burst) bool {
	tact, tactMargin := decodeTACT(&b.CACH)
	slots := r.slots.at(b, tact, tactMargin)
	r.where = Message{Time: b.Time, Link: linkOf(b.Source), Slot: slots.slot, Lane: slots.lane}

	sensible := r.decode(b)
	if sensible || slots.onGrid && b.Source == phy.BaseStation {
		r.slots = slots
		if b.Source == phy.BaseStation {
			r.shortLC(b, tact)
		}
	}
	return sensible
}

func (r *Receiver) decode(b *phy.Burst) bool {
	if b.Source == phy.ReverseChannel {
		return b.Match > clearSync && r.reverseBurst(b)
	}
	if b.Match > clearSync {
		return r.voiceSync(b)
	}
	// Clause 6.2: a data burst may carry embedded signalling in place of its sync.
	isData := r.dataBurst(b)
	if b.Match < -clearSync {
		return isData
	}
	return r.embedded(b, isData) || isData
}

func linkOf(source phy.Source) Link {
	switch source {
	case phy.BaseStation:
		return Outbound
	case phy.DirectSlot1, phy.DirectSlot2:
		return Direct
	}
	return Inbound
}

func (r *Receiver) reportBlock(name string, bits fec.Bits, keyed bool, slot int) {
	r.counts.Blocks++
	r.block = Block{Time: r.where.Time, Slot: slot, Name: name, Bits: bits, Keyed: keyed}
	r.onBlock(&r.block)
}

// newMessage starts a message from the current burst, for the caller to send.
func (r *Receiver) newMessage(kind Kind, bits fec.Bits, keyed bool) *Message {
	r.message = r.where
	r.message.Kind, r.message.Bits, r.message.Keyed, r.message.ColourCode = kind, bits, keyed, r.colour.known
	return &r.message
}
