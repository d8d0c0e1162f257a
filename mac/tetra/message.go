// Package tetra is layer 2 of TETRA V+D on π/4-DQPSK channels, ETSI TS 100 392-2
// V3.10.1: it turns bursts into checked blocks and whole messages, and messages
// into bursts. Clause and table numbers refer to that document.
package tetra

import (
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Link says who sent a burst.
type Link uint8

const (
	// Downlink is from a base station.
	Downlink Link = iota
	// Uplink is from a mobile to a base station.
	Uplink
	// Direct is Direct Mode, which has no cell. Only a [DirectSync] is handed up.
	Direct
)

// Cell identifies a cell as far as its scrambling code does (23.2.1).
type Cell struct {
	MCC, MNC, ColourCode int
}

// Message is what layer 2 hands up, one for each MAC PDU. All that it points to
// is valid only during the call that delivers it.
type Message struct {
	// Time is the start of the burst that held the PDU, in seconds.
	Time float64
	// TDMA is the number of the burst's slot. It is zero on an uplink.
	TDMA TDMATime
	Link Link
	// Cell is the cell whose scrambling code the burst had. It is zero in Direct
	// Mode.
	Cell Cell
	// Stolen is set for a PDU that took the place of traffic (STCH).
	Stolen bool

	// MAC is the PDU without its TM-SDU. A monitor acts on *[Sync], *[SysInfo],
	// *[AccessAssign] and *[DirectSync]. What it needs of the others is in the
	// fields below.
	MAC pdu.PDU
	// LLC is the header of the LLC PDU that MAC carries or completes, or nil.
	LLC pdu.PDU

	// Address is the receiver of a downlink PDU or the sender of an uplink one. A
	// later fragment has that of the first. An event label is replaced by the
	// identity that it was assigned to, where that was seen.
	Address Address
	// UsageMarker is the traffic usage marker that the PDU, or the first fragment
	// of its message, assigns to Address. It is 0 where none is assigned.
	UsageMarker UsageMarker
	// SlotMarker is the usage marker that the downlink slot last announced in an
	// ACCESS-ASSIGN. It tells which call a PDU on a traffic channel belongs to.
	SlotMarker UsageMarker
	// Encrypted is set under air-interface encryption. There is then no LLC, SDU
	// or Allocation, and Address may be an encrypted alias.
	Encrypted bool

	// Allocation is the channel that Address is sent to, or nil. That of a
	// fragmented message comes with its last fragment.
	Allocation *ChannelAllocation
	// AllocationHz is the downlink frequency of Allocation, or 0 while the cell's
	// band is unknown.
	AllocationHz int64

	// SDU is for the MLE: the 29 bits of D-MLE-SYNC under a *Sync, the 42 bits of
	// D-MLE-SYSINFO under a *SysInfo, and otherwise a whole TL-SDU in clear, from
	// its protocol discriminator on, without fill bits or FCS. It is empty where
	// the PDU completes none or the FCS fails.
	SDU fec.Bits
}
