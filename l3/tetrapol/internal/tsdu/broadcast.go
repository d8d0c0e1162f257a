package tsdu

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Mode is how a cell is connected to its system (5.3.23).
type Mode uint8

// BSCDisconnected is the mode of a cell that is only a repeater.
const BSCDisconnected Mode = 4

func (m Mode) String() string {
	return [8]string{
		"normal", "inter-BN disconnected", "main switch disconnected", "radio switch disconnected", "BSC disconnected",
		"reserved", "reserved", "reserved",
	}[m&7]
}

// SystemInfo is D_SYSTEM_INFO (4.4.76).
type SystemInfo struct {
	Mode                                       Mode
	SecondBlock, Clear, HomeOnly, Experimental bool
	ECCH, Attach, Simulcast, DoubleCoverage    bool
	// Spare holds a bit of the configuration that real cells set.
	Spare                      bool
	Multiplex                  int
	Country, Network, Version  int
	LocationMode, LocationArea int
	BaseNetwork                int
	Cell                       Cell
	// Region is the R field of the base network's addresses, a digit in each 4 bits.
	Region                                        int
	UplinkScrambling                              int
	MaxPower, LinkTimeout, PowerAdjust, Threshold int
	Time, RegistrationClass, ServiceClass         int
	Superframe                                    int
	// Band and Channel are those of a disconnected cell's open channel.
	Band, Channel int
}

// Op implements [TSDU].
func (*SystemInfo) Op() Op { return DSystemInfo }

// Layout implements [TSDU].
func (t *SystemInfo) Layout(c *pdu.Codec) {
	pdu.Enum(c, "mode", 3, &t.Mode)
	c.Bool("bch", &t.SecondBlock)
	if t.Mode == BSCDisconnected { // only this mode lacks fields (PAS 0001-3-1, 5.1.2)
		t.layoutDisconnected(c)
		return
	}
	c.Bool("clear", &t.Clear)
	c.Reserved(1)
	c.Bool("roam", &t.HomeOnly)
	c.Bool("exp", &t.Experimental)
	c.Bool("ecch", &t.ECCH)
	c.Bool("atta", &t.Attach)
	c.Bool("", &t.Spare)
	pdu.Uint(c, "mux_type", 3, &t.Multiplex)
	c.Bool("sim", &t.Simulcast)
	c.Bool("dc", &t.DoubleCoverage)
	pdu.Uint(c, "country_code", 8, &t.Country)
	pdu.Uint(c, "network", 4, &t.Network)
	pdu.Uint(c, "version", 4, &t.Version)
	pdu.Uint(c, "loc_mode", 2, &t.LocationMode)
	pdu.Uint(c, "loc_id", 6, &t.LocationArea)
	pdu.Uint(c, "bn_id", 8, &t.BaseNetwork)
	t.Cell.layout(c)
	layoutRegion(c, &t.Region)
	t.layoutRadio(c)
	pdu.Uint(c, "system_time", 8, &t.Time)
	pdu.Uint(c, "min_reg_class", 4, &t.RegistrationClass)
	pdu.Uint(c, "min_service_class", 4, &t.ServiceClass)
	pdu.Uint(c, "", 4, &t.Band)
	pdu.Uint(c, "superframe_cpt", 12, &t.Superframe)
}

// layoutDisconnected has the two parts of the cell's identity in reverse order.
func (t *SystemInfo) layoutDisconnected(c *pdu.Codec) {
	name, narrow := "rsw_id", &t.Cell.Switch
	if rest := c.Rest(); t.Cell.Format == 1 || len(rest) >= 6 && rest[4:6].Uint() == 1 {
		name, narrow = "bs_id", &t.Cell.Station
	}
	pdu.Uint(c, name, 4, narrow)
	t.Cell.layoutWide(c)
	pdu.Uint(c, "bn_id", 8, &t.BaseNetwork)
	t.layoutRadio(c)
	pdu.Uint(c, "band", 4, &t.Band)
	pdu.Uint(c, "channel_id", 12, &t.Channel)
}

func (t *SystemInfo) layoutRadio(c *pdu.Codec) {
	const leastAdjustDBm, leastThresholdDBm, stepDB = -76, -92, 4 // 5.3.22
	pdu.Uint(c, "u_ch_scrambling", 8, &t.UplinkScrambling)
	pdu.Uint(c, "tx_max", 3, &t.MaxPower)
	pdu.Uint(c, "radio_link_timeout", 5, &t.LinkTimeout)
	pdu.Uint(c, "", 4, &t.PowerAdjust)
	pdu.Uint(c, "", 4, &t.Threshold)
	c.Note(pdu.IntField("pwr_tx_adjust_dbm", leastAdjustDBm+stepDB*t.PowerAdjust),
		pdu.IntField("rx_lev_access_dbm", leastThresholdDBm+stepDB*t.Threshold))
}

func layoutRegion(c *pdu.Codec, region *int) {
	if pdu.Uint(c, "", 12, region); c.Describing() {
		c.Note(pdu.TextField("cell_bn", Address{Digits: uint64(*region), Length: 3}.String()))
	}
}

// Neighbour is an adjacent cell (5.3.5).
type Neighbour struct {
	// BaseNetwork is a place in the message's list of regions.
	BaseNetwork, Channel, Threshold     int
	SameNetwork, SameArea, Experimental bool
}

// Neighbours is D_NEIGHBOURING_CELL. Cells is in the order of Adjacent.
type Neighbours struct {
	Reselection          int
	Adjacent             []Neighbour
	HasCells, HasRegions bool
	Cells                []Cell
	Regions              []int
}

// Op implements [TSDU].
func (*Neighbours) Op() Op { return DNeighbouringCell }

// Layout implements [TSDU].
func (t *Neighbours) Layout(c *pdu.Codec) {
	c.Reserved(4)
	cells := count(c, 4, len(t.Adjacent))
	if cells == 0 {
		return
	}
	pdu.Uint(c, "ccr_param", 8, &t.Reselection)
	pdu.List(c, "adjacent", cells, &t.Adjacent, func(c *pdu.Codec, n *Neighbour) {
		pdu.Uint(c, "bn_nb", 4, &n.BaseNetwork)
		pdu.Uint(c, "channel_id", 12, &n.Channel)
		c.Bool("bn", &n.SameNetwork)
		c.Bool("loc", &n.SameArea)
		c.Reserved(1)
		c.Bool("exp", &n.Experimental)
		pdu.Uint(c, "rxlev_access", 4, &n.Threshold)
	})
	if optional(c, ieiCellList, &t.HasCells) {
		size := count(c, 8, 2*len(t.Cells))
		c.Sized("cells", 8*size, func() { pdu.List(c, "cells", size/2, &t.Cells, layoutPaddedCell) })
	}
	if optional(c, ieiBaseNetworkList, &t.HasRegions) {
		size := count(c, 8, (3*len(t.Regions)+1)/2)
		c.Sized("base_networks", 8*size, func() { pdu.List(c, "base_networks", size*2/3, &t.Regions, layoutRegion) })
	}
}

// Coverage is an area in which talk groups may be activated.
type Coverage struct {
	// Spare holds bits that real cells use, and whose meaning is not public.
	ID, Spare, Neighbours int
}

// OpenChannel is one that is set up.
type OpenChannel struct {
	Coverage, Group, Neighbours int
	Priority                    Priority
	Additional, MultiNetwork    bool
}

// GroupList is D_GROUP_LIST (4.4.48). Revision 0 has no entries.
type GroupList struct {
	Revision                                     int
	SavingForGroups, SavingForChannels, Umbrella bool
	IndexMode, Index                             int
	Coverages                                    []Coverage
	Emergencies                                  []Cell
	OpenChannels                                 []OpenChannel
}

// The kinds of section in a group list (5.3.89).
const (
	sectionEnd = iota
	sectionCoverages
	sectionEmergencies
	sectionOpenChannels
)

const sectionCountBits = 6

// Op implements [TSDU].
func (*GroupList) Op() Op { return DGroupList }

// Layout implements [TSDU].
func (t *GroupList) Layout(c *pdu.Codec) {
	pdu.Uint(c, "revision", 3, &t.Revision)
	c.Reserved(2)
	c.Bool("csg", &t.SavingForGroups)
	c.Bool("cso", &t.SavingForChannels)
	c.Bool("dc", &t.Umbrella)
	if t.Revision == 0 {
		return
	}
	pdu.Uint(c, "index_mode", 2, &t.IndexMode)
	pdu.Uint(c, "index", 6, &t.Index)
	if c.Parsing() {
		for more := true; more && len(c.Rest()) > 0; {
			more = t.section(c, sectionEnd, 0)
		}
		return
	}
	most := 1<<sectionCountBits - 1
	if c.Describing() {
		most = math.MaxInt // the sections of a kind are shown as one list
	}
	for part := range slices.Chunk(t.Coverages, most) {
		(&GroupList{Coverages: part}).section(c, sectionCoverages, len(part))
	}
	for part := range slices.Chunk(t.Emergencies, most) {
		(&GroupList{Emergencies: part}).section(c, sectionEmergencies, len(part))
	}
	for part := range slices.Chunk(t.OpenChannels, most) {
		(&GroupList{OpenChannels: part}).section(c, sectionOpenChannels, len(part))
	}
	t.section(c, sectionEnd, 0)
}

// section passes the entries of one kind, and reports whether more may follow.
func (t *GroupList) section(c *pdu.Codec, kind, entries int) bool {
	pdu.Uint(c, "", 2, &kind)
	entries = count(c, sectionCountBits, entries)
	switch kind {
	case sectionCoverages:
		pdu.List(c, "coverages", entries, &t.Coverages, func(c *pdu.Codec, e *Coverage) {
			pdu.Uint(c, "coverage_id", 8, &e.ID)
			pdu.Uint(c, "spare", 12, &e.Spare)
			pdu.Uint(c, "neighbouring_cell", 12, &e.Neighbours)
		})
	case sectionEmergencies:
		pdu.List(c, "emergency_channels", entries, &t.Emergencies, layoutPaddedCell)
	case sectionOpenChannels:
		pdu.List(c, "open_channels", entries, &t.OpenChannels, func(c *pdu.Codec, e *OpenChannel) {
			pdu.Uint(c, "coverage_id", 8, &e.Coverage)
			pdu.Enum(c, "call_priority", 4, &e.Priority)
			pdu.Uint(c, "group_id", 12, &e.Group)
			c.Reserved(2)
			c.Bool("add", &e.Additional)
			c.Bool("mbn", &e.MultiNetwork)
			pdu.Uint(c, "neighbouring_cell", 12, &e.Neighbours)
		})
	}
	return kind != sectionEnd
}

// GroupComposition is D_GROUP_COMPOSITION: the groups that make up another.
type GroupComposition struct {
	Group   int
	Members []int
}

// Op implements [TSDU].
func (*GroupComposition) Op() Op { return DGroupComposition }

// Layout implements [TSDU].
func (t *GroupComposition) Layout(c *pdu.Codec) {
	pdu.Uint(c, "group_id", 12, &t.Group)
	groups(c, &t.Members)
}

// AdditionalParticipants is D_ADDITIONAL_PARTICIPANTS (4.4.4).
type AdditionalParticipants struct {
	Coverage  int
	Terminals []Address
}

// Op implements [TSDU].
func (*AdditionalParticipants) Op() Op { return DAdditionalParticipants }

// Layout implements [TSDU].
func (t *AdditionalParticipants) Layout(c *pdu.Codec) {
	const most, addressBits = 3, 40 // PAS 0001-3-1, 5.1.6
	pdu.Uint(c, "coverage_id", 8, &t.Coverage)
	pdu.List(c, "participants", min(most, max(1, len(c.Rest())/addressBits)), &t.Terminals,
		func(c *pdu.Codec, a *Address) { c.Sized("address", addressBits, func() { a.layout(c, "address") }) })
}
