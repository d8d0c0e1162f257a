package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// This file holds what a network's cells broadcast (18.3.6).

// CellConfig describes one cell of a network.
type CellConfig struct {
	mac.Cell
	LA uint16
	// CarriersHz holds the downlink frequencies, the main carrier first.
	CarriersHz []int64
	// SysInfo is broadcast, but for its main carrier and hyperframe.
	SysInfo    mac.SysInfo
	Parameters mac.Parameters
	// Barred lists the radios and groups that the cell refuses, the radios with the
	// RejectCause of table 16.81.
	Barred      []uint32
	RejectCause uint8
	// DeepestEconomy is the highest energy economy group that it grants.
	DeepestEconomy mac.EconomyGroup

	// Hears, if set, may refuse an uplink PDU, which is then as good as lost.
	Hears func(*mac.Message) bool
	// Observer's registrations and messages have their carrier as FreqHz.
	Observer station.Observer
}

// DefaultSysInfo returns parameters that suit a cell of up to some tens of radios.
func DefaultSysInfo() mac.SysInfo {
	// 30 dBm, -110 dBm, -39 dBm and 576 slots (table 21.65).
	return mac.SysInfo{
		MaxTxPower: 4, MinRxLevel: 3, AccessParameter: 7, DownlinkTimeout: 4,
		Option: mac.DefaultAccessCode, AccessCodeA: mac.AccessParameters{Immediate: 15, WaitingTime: 4, Transmissions: 12, LongFrames: true},
	}
}

type baseCell struct {
	CellConfig
	base *mac.Base
	// band and carrier number the main carrier.
	band    mac.Band
	carrier int
	// broadcasts counts the D-NWRK-BROADCAST so far.
	broadcasts int
}

// everyMultiframe is the economy group in whose frames all up to it are awake.
const everyMultiframe mac.EconomyGroup = 5

func (c *Controller) addCell(config CellConfig) (err error) {
	// Registration, de-registration, never minimum mode, system wide services and voice
	// (table 18.26), for all subscriber classes. Neighbours are broadcast (table 18.61).
	const services, allClasses, neighbourBroadcast = 0b1101_0110_0000, 0xFFFF, 0b10
	if err := config.Validate(); err != nil {
		return err
	}
	cell := &baseCell{CellConfig: config}
	cell.base, err = mac.NewBase(mac.BaseConfig{
		Cell: config.Cell, CarriersHz: config.CarriersHz, SysInfo: config.SysInfo, Parameters: config.Parameters, Hears: config.Hears,
		SyncSDU:    c.bits(&mleSync{network: network{uint16(config.MCC), uint16(config.MNC)}, neighbours: neighbourBroadcast, lateEntry: true}),
		SysInfoSDU: c.bits(&mleSysInfo{la: config.LA, subscriberClass: allClasses, services: services}),
		Deliver:    func(msg *mac.Message) { c.handle(cell, msg) },
	})
	if err != nil {
		return err
	}
	cell.band = config.SysInfo.Band
	cell.carrier, err = cell.band.Locate(config.CarriersHz[0])
	c.cells = append(c.cells, cell)
	return err
}

// announce sends a cell's D-NWRK-BROADCAST when that is due. Its neighbours are the
// network's other cells, in turns of as many as a PDU holds.
func (c *Controller) announce(cell *baseCell) {
	const periodSeconds, perPDU, mostNeighbours = 3, 7, 1<<caCellBits - 1
	if c.now < float64(cell.broadcasts)*periodSeconds {
		return
	}
	if cell.broadcasts == 0 {
		cell.Observer.Event(&l3.System{Variant: "V+D", ID: pdu.Fields{
			pdu.IntField("mcc", cell.MCC), pdu.IntField("mnc", cell.MNC), pdu.IntField("colour_code", cell.ColourCode), pdu.IntField("la", cell.LA),
		}})
	}
	var neighbours []caNeighbour
	for _, other := range c.cells {
		if other != cell && len(neighbours) < mostNeighbours {
			neighbours = append(neighbours, other.asNeighbour(len(neighbours)+1, cell))
		}
	}
	// Thresholds of 10 and 20 dB, with 6 dB of hysteresis (table 18.38).
	p := &dNetworkBroadcast{reselection: reselection{slowAboveFast: 5, fast: 5, slowHysteresis: 3, fastHysteresis: 3}}
	p.neighbours.present = true
	if turns := slices.Collect(slices.Chunk(neighbours, perPDU)); len(turns) > 0 {
		p.neighbours.value = turns[cell.broadcasts%len(turns)]
	}
	cell.broadcasts++
	cell.base.Broadcast(mac.Outgoing{To: broadcastSSI, SDU: c.encode("D-NWRK-BROADCAST", p), Routine: true}, nil, 1, everyMultiframe)
}

func (cell *baseCell) asNeighbour(id int, of *baseCell) caNeighbour {
	n := caNeighbour{neighbourSite: neighbourSite{
		id: uint8(id), synchronized: true, carrier: uint16(cell.carrier), la: some(cell.LA), minLevel: some(cell.SysInfo.MinRxLevel),
	}}
	if cell.band != of.band {
		n.extension = some(carrierExtension{cell.band})
	}
	return n
}
