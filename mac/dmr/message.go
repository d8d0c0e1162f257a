// Package dmr is layer 2 of DMR, ETSI TS 102 361-1 V2.5.1: it turns bursts into
// checked blocks and whole messages, and messages into bursts. Clause numbers
// refer to that document.
package dmr

import (
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Link says who sent a burst, as its sync pattern tells (table 9.2).
type Link uint8

const (
	// Outbound is from a base station.
	Outbound Link = iota
	// Inbound is from a mobile, to a base station or directly to other mobiles.
	Inbound
	// Direct is from a mobile in TDMA direct mode.
	Direct
)

// Kind is the kind of a [Message].
type Kind uint8

// The kinds of message, with what Bits and Payload hold for each.
const (
	// CSBK has 80 Bits, from the last block flag to before the CRC (table 9.9).
	CSBK Kind = iota
	// MBC has the 80 Bits of its header. Payload is the continuation blocks
	// joined, each with its last block flag, without the final CRC.
	MBC
	// VoiceHeader, Terminator and EmbeddedLC have the 72 Bits of a full LC
	// (table 9.7).
	VoiceHeader
	Terminator
	EmbeddedLC
	// PIHeader has 80 Bits.
	PIHeader
	// ShortLC has 28 Bits (table 9.8) and no slot.
	ShortLC
	// USBD has 80 Bits.
	USBD
	// DataHeader has 80 Bits (clause 9.2). It is reported as it arrives.
	DataHeader
	// Packet follows a DataHeader once its blocks have passed their message CRC.
	// Bits is that header again, Extension any proprietary header after it, and
	// Payload the user data without CRCs and serial numbers. The pad octets of
	// confirmed and unconfirmed packets are removed; the padding of UDT and short
	// data, which their headers state, is not.
	Packet
	// ReverseChannel has the 4 Bits of RC information (table 9.6).
	ReverseChannel
	// SingleFragment has the 11 Bits of embedded signalling that fits one burst
	// (B.2.2.1). It has no CRC. The null message is not reported.
	SingleFragment
	// Voice is one burst of a superframe. Payload is its 216 vocoder bits. Voice
	// has no check: it may keep a known call alive, and proves nothing else.
	Voice
	// Idle has no content.
	Idle
)

// Message is what layer 2 hands up. Its slices are valid only during the call
// that delivers it.
type Message struct {
	Kind Kind
	// Time is the start of the burst that completed the message, in seconds.
	Time float64
	Link Link
	// Slot is 1 or 2, or 0 where the signal does not number its slots.
	Slot int
	// Lane, 0 or 1, tells the two interleaved streams of a carrier apart even when
	// Slot is 0.
	Lane int
	// ColourCode is that of the carrier, or -1 until a checked block confirms one.
	ColourCode int
	// Keyed is set when the site keys its CRCs (Motorola's Restricted Access to
	// System), so that only the error correction vouches for the message.
	Keyed bool
	// Certain is set on an EmbeddedLC that passed its short checksum and came so
	// clean that it needs no second copy.
	Certain bool

	Bits, Extension, Payload fec.Bits
}
