package mpt1327

import (
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

const (
	bitSeconds      = 1.0 / modem.FFSKBitRate
	codewordSeconds = phy.CodewordBits * bitSeconds
	slotSeconds     = phy.SlotBits * bitSeconds
)

// Parameters are what a network sets in its radios and controllers, under the names
// of appendix 1 and of MPT 1343 table 6.1 and appendix B. Times are in seconds.
type Parameters struct {
	// TA, TJ and TW bound the waits for an incoming call, for an answer by the TSC,
	// and for anything that may be queued. TI bounds that for an Include.
	TA, TJ, TW, TI float64
	// TB bars calling the same party again, and TC bounds random access.
	TB, TC float64
	// TD is the life of a registration that is no longer the prime one.
	TD float64
	// TS is how long a control channel may go without its system code.
	TS float64
	// TF and TX are TS and TC in fall-back mode.
	TF, TX float64
	// TGI and TGG bound the pauses in short data to a unit and to a group.
	TGI, TGG float64
	// TN is the longest silence on a traffic channel and TT the longest item. TP is
	// the interval of periodic messages until one is broadcast.
	TN, TT, TP float64

	// NR, NE and NI limit the tries of a request, an emergency request and an Include.
	NR, NE, NI int
	// NT is the bits by which the TSC's answer on a traffic channel may be late.
	NT int
	// ND1 and ND2 count the Disconnect messages of a called and a calling unit, and
	// NPON and NPOFF the messages that start and end an item.
	ND1, ND2, NPON, NPOFF int
	// NV system codewords must agree before their code is verified.
	NV int
	// A weak channel is confirmed by NZ1 samples of NC1 codewords, each with at most
	// NX1 errors. It is left after 1+NZ2 samples of NC2, each with more than NX2.
	NC1, NX1, NZ1, NC2, NX2, NZ2 int
	// LZ and LA are the lengths of ZONE and AREA in the system code.
	LZ, LA int
}

// DefaultParameters returns the standards' values, and our own for those that they
// leave to the network: TD, NT, NV, the error checks, LZ and LA.
func DefaultParameters() Parameters {
	return Parameters{
		TA: 60, TJ: 20, TW: timerTW, TI: 2, TB: 2, TC: 60, TD: 600, TS: 5, TF: 180, TX: 180, TGI: 5, TGG: timerTGG,
		TN: timerTN, TT: timerTT, TP: 5,
		NR: 8, NE: 16, NI: 4, NT: 412, ND1: 3, ND2: 5, NPON: 1, NPOFF: 1,
		NV: 2, NC1: 20, NX1: 6, NZ1: 1, NC2: 40, NX2: 14, NZ2: 2, LZ: 0, LA: 9,
	}
}

// The lengths of random access frames, by their Aloha numbers (table 7-1), and the
// slots by which an answer may be late, by WT (table 7-2).
var (
	frameSlots    = [...]int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 19, 25, 32}
	gtcFrameSlots = [...]int{0, 1, 3, 6}
	waitSlots     = [...]int{0, 1, 2, 3, 4, 5, 10, 15}
)

// individualMask is the M that names one unit or group (clause 7.2.2).
const individualMask = prefixBits + identBits
