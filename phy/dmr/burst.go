// Package dmr is layer 1 of DMR, ETSI TS 102 361-1 V2.5.1: it finds bursts in a
// signal and makes a signal of bursts. Clause numbers refer to that document.
package dmr

import (
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

// The sizes of a slot's parts, in bits (clauses 4.2.2, 6.1 and 6.3).
const (
	CACHBits  = 24
	BurstBits = 264
	// CentreStart and CentreBits place the sync or the embedded signalling.
	CentreStart = 108
	CentreBits  = 48
)

const (
	// SymbolRate is that of clause 10.2.1.
	SymbolRate = 4800
	// Rate is the sample rate that a [Receiver] takes.
	Rate = SymbolRate * samplesPerSymbol
	// SlotSeconds is the length of a slot, a CACH or guard time and a burst.
	SlotSeconds = float64(slotSymbols) / SymbolRate
	// CACHSeconds is how far into its slot a burst starts.
	CACHSeconds = float64(cachSymbols) / SymbolRate

	samplesPerSymbol = 5
	cachSymbols      = CACHBits / 2
	burstSymbols     = BurstBits / 2
	slotSymbols      = cachSymbols + burstSymbols
	syncStart        = CentreStart / 2
)

// Table 10.3 and clause 10.2.2.2.
var modulation = modem.NewFSK4(modem.FSK4Config{
	SymbolRate: SymbolRate, DeviationHz: 648, RollOff: 0.2, SamplesPerSymbol: samplesPerSymbol,
})

// Source is what a sync pattern says of the sender of a burst.
type Source uint8

// The sources of table 9.2.
const (
	BaseStation Source = iota
	Mobile
	DirectSlot1
	DirectSlot2
	// ReverseChannel is the short burst of clause 6.4.1. It has only the pattern
	// that the other sources use for voice; its complement is reserved.
	ReverseChannel
)

// Table 9.2. Each data pattern is the voice pattern with every level negated.
var voiceSyncs = [...]uint64{
	BaseStation:    0x755FD7DF75F7,
	Mobile:         0x7F7D5DD57DFD,
	DirectSlot1:    0x5D577F7757FF,
	DirectSlot2:    0x7DFFD5F55D5F,
	ReverseChannel: 0x77D55F7DFD77,
}

const signBits = 0xAAAAAAAAAAAA

// VoiceSync is the pattern of the first burst of a voice superframe.
func (s Source) VoiceSync() uint64 { return voiceSyncs[s] }

// DataSync is the pattern of data and control bursts.
func (s Source) DataSync() uint64 { return voiceSyncs[s] ^ signBits }

var syncPatterns = func() (patterns []modem.FSK4Pattern) {
	for _, sync := range voiceSyncs {
		patterns = append(patterns, modem.NewFSK4Pattern(modem.FSK4Levels(nil, fec.Bits{}.AppendUint(sync, CentreBits))))
	}
	return patterns
}()

// Burst is what was received where a burst was found or expected.
type Burst struct {
	// Time is the start of the burst, after its CACH, in seconds.
	Time float64
	// Source is that of the latest sync in this stream of bursts.
	Source Source
	// Match is the correlation of the centre with the source's sync: near 1 for
	// voice, near -1 for data, and near 0 for embedded signalling or noise.
	Match float64
	// CACH is erased unless the source is a base station.
	CACH [CACHBits]fec.Soft
	Bits [BurstBits]fec.Soft
}
