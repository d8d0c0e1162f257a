package mpt1327

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

// Link says who sent a message. The same bits mean one thing from a controller
// and another from a radio.
type Link uint8

const (
	// Outbound is from the trunking system controller.
	Outbound Link = iota
	// Inbound is from a radio.
	Inbound
)

// Message is a system codeword, or an address codeword and its data codewords.
type Message struct {
	// Time is the start of the last codeword, in seconds.
	Time float64
	Sync phy.Sync
	Link Link
	// Bits holds the 48 bits of information of each codeword. It is valid only
	// during the call that delivers it, and is short if a data codeword was lost.
	Bits fec.Bits
}

const (
	// maxCodewords is a SITH with the longest fragment (clause 5.8.12).
	maxCodewords = 256
	// outboundSeconds is how long a sign of a controller holds: TS, appendix 1.
	outboundSeconds = 5
	// undecidedSeconds is how long a message waits for such a sign: past the system
	// codewords of the next two slots.
	undecidedSeconds = 2.0 * phy.SlotBits / bitRate
)

// assembler joins codewords into messages and decides who sent them.
type assembler struct {
	out     Handler
	message Message
	// open is set while the message takes data codewords, and undecided while it
	// waits to learn its link.
	open, undecided bool
	outboundUntil   float64
	// given is the link of all messages, if the receiver's owner knows it.
	given *Link
}

func newAssembler(out Handler) assembler { return assembler{out: out, outboundUntil: math.Inf(-1)} }

func (a *assembler) system(b Block) {
	a.outboundUntil = b.Time + outboundSeconds
	a.deliver()
	a.start(b)
	a.deliver()
}

func (a *assembler) address(b Block) {
	link, known := sender(b)
	if a.given != nil {
		link, known = *a.given, true
	}
	if known && link == Outbound && !b.Sync.IsTraffic() {
		a.outboundUntil = b.Time + outboundSeconds
	}
	a.deliver()
	a.start(b)
	if b.Time > a.outboundUntil {
		a.message.Link, a.undecided = link, !known
	}
	a.extend()
}

func (a *assembler) data(b Block) {
	if a.open {
		a.message.Time = b.Time
		a.message.Bits = a.message.Bits.AppendUint(b.Codeword.Info(), InfoBits)
		a.extend()
	}
}

func (a *assembler) start(b Block) {
	a.message = Message{Time: b.Time, Sync: b.Sync, Bits: a.message.Bits.AppendUint(b.Codeword.Info(), InfoBits)}
}

func (a *assembler) extend() {
	other := a.message
	other.Link = Outbound
	a.open = len(a.message.Bits) < maxCodewords*InfoBits &&
		(a.out.Incomplete(a.message) || a.undecided && a.out.Incomplete(other))
	if !a.open {
		a.close()
	}
}

// close notes that no more data codewords will come.
func (a *assembler) close() {
	a.open = false
	if !a.undecided {
		a.deliver()
	}
}

// expire gives up waiting for a sign of a controller.
func (a *assembler) expire(now float64) {
	if a.undecided && !a.open && now > a.message.Time+undecidedSeconds {
		a.deliver()
	}
}

func (a *assembler) deliver() {
	if len(a.message.Bits) == 0 {
		return
	}
	if a.undecided && a.outboundUntil > a.message.Time && a.outboundUntil-outboundSeconds <= a.message.Time+undecidedSeconds {
		a.message.Link = Outbound
	}
	a.out.Message(a.message)
	a.message.Bits, a.open, a.undecided = a.message.Bits[:0], false, false
}

// sender judges an address codeword by its kind (clause 5.2). Where that does not
// tell, a radio is assumed until a system codeword shows otherwise. A speech
// channel has none, and is taken for a downlink.
func sender(b Block) (link Link, known bool) {
	const (
		aloha, request, miscellaneous = 0b00, 0b10, 0b11
		maint, rqt, rqe               = 0b001, 0b011, 0b100
	)
	info := b.Codeword.Info()
	general, category, kind, function := info>>26&1 != 0, info>>23&7, info>>21&3, info>>18&7
	switch {
	case !general, category == 0 && (kind == aloha || kind == miscellaneous && function != maint):
		return Outbound, true
	case category == 0 && kind == request && (function == rqt || function == rqe):
		return Inbound, true
	case category == 0 && b.Sync.IsTraffic():
		return Outbound, true
	}
	return Inbound, false
}
