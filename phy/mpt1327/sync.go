// Package mpt1327 is the physical layer of MPT 1327 (1997 issue), whose clause
// numbers it cites: it finds codewords in FFSK, lays out transmissions, and
// recovers the speech between them.
package mpt1327

import (
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Sync is a codeword synchronisation sequence.
type Sync uint16

// The sync words. The French ones are not in MPT 1327.
const (
	Control       Sync = 0xC4D7 // SYNC, clause 3.2.1.1
	Traffic       Sync = 0x3B28 // SYNT, clause 3.2.1.2
	FrenchControl Sync = 0xB433
	FrenchTraffic Sync = 0x4BCC
)

// The parts of a transmission.
const (
	// Preamble is the shortest run of bit reversals before a sync (clause 3.1.2).
	Preamble     = 0xAAAA
	PreambleBits = 16
	SyncBits     = 16
	CodewordBits = 64 // clause 3.2.2
	// SlotBits is the length of a slot of a control channel (clause 3.3.3.1).
	SlotBits = 2 * CodewordBits
)

// IsTraffic reports whether s is used on traffic and data channels.
func (s Sync) IsTraffic() bool { return s == Traffic || s == FrenchTraffic }

// IsFrench reports whether s is one of the French words.
func (s Sync) IsFrench() bool { return s == FrenchControl || s == FrenchTraffic }

// WithPreamble is the preamble followed by s.
func (s Sync) WithPreamble() uint32 { return Preamble<<SyncBits | uint32(s) }

// AppendBurst appends a transmission of one or more messages, each a list of
// codewords, with its preambles and hang-over bit (clauses 3.3.1 and 3.3.2).
func AppendBurst(dst fec.Bits, sync Sync, messages ...[]uint64) fec.Bits {
	for _, message := range messages {
		dst = dst.AppendUint(uint64(sync.WithPreamble()), PreambleBits+SyncBits)
		for _, codeword := range message {
			dst = dst.AppendUint(codeword, CodewordBits)
		}
	}
	return append(dst, 1)
}

// The edges of a channel filter that passes speech at the greatest deviation
// (MPT 1343 clause 4.2.1) and stops a carrier 12.5 kHz away.
const (
	PassHz = 4800
	StopHz = 7200
)
