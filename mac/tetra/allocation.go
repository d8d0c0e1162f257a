package tetra

import "github.com/trunkwave/trunkwave/mac/pdu"

// AllocationType says how an allocated channel relates to the current one.
type AllocationType uint8

// The allocation types of table 21.86.
const (
	Replace AllocationType = iota
	Additional
	QuitAndGo
	ReplaceWithSignalling
)

func (t AllocationType) String() string {
	return [...]string{"replace", "additional", "quit and go", "replace with signalling channel"}[t&3]
}

// ChannelAllocation sends a mobile or a group to a channel (table 21.86).
type ChannelAllocation struct {
	Type AllocationType
	// Timeslots has one bit for each slot, slot 1 highest. Zero means the common
	// control channel.
	Timeslots uint8
	// Directions is 1 for downlink, 2 for uplink, 3 for both and 0 if Augmented
	// holds.
	Directions                 uint8
	CLCHPermission, CellChange bool
	Carrier                    int
	// HasBand is set under extended carrier numbering. Otherwise the band is that
	// of the cell's SYSINFO.
	HasBand                                     bool
	Band                                        Band
	MonitoringPattern, Frame18MonitoringPattern uint8
	Augmented                                   AugmentedAllocation
}

// AugmentedAllocation is the part of table 21.86 that can allocate a D8PSK or
// QAM channel.
type AugmentedAllocation struct {
	Directions, Bandwidth, Modulation, MaxUplinkQAM uint8
	ConformingStatus, LinkImbalance, RelativePower  uint8
	NappingStatus                                   uint8
	NappingInformation                              uint16
	HasElementA, HasElementB                        bool
	ElementA, ElementB                              uint16
	// Further announces elements that this edition does not define, so that what
	// follows the allocation cannot be found.
	Further bool
}

// Layout passes the elements of table 21.86.
func (a *ChannelAllocation) Layout(c *pdu.Codec) {
	pdu.Enum(c, "allocation_type", 2, &a.Type)
	pdu.Uint(c, "timeslot_assigned", 4, &a.Timeslots)
	pdu.Uint(c, "up_downlink_assigned", 2, &a.Directions)
	c.Bool("clch_permission", &a.CLCHPermission)
	c.Bool("cell_change", &a.CellChange)
	pdu.Uint(c, "carrier_number", 12, &a.Carrier)
	c.Bool("", &a.HasBand)
	if a.HasBand {
		a.Band.Layout(c)
	}
	pdu.Uint(c, "monitoring_pattern", 2, &a.MonitoringPattern)
	if a.MonitoringPattern == 0 {
		pdu.Uint(c, "frame_18_monitoring_pattern", 2, &a.Frame18MonitoringPattern)
	}
	if a.Directions == 0 {
		c.Group("augmented", func() { a.Augmented.layout(c) })
	}
}

func (a *AugmentedAllocation) layout(c *pdu.Codec) {
	const qam, nappingIncluded = 2, 1
	pdu.Uint(c, "up_downlink_assigned", 2, &a.Directions)
	pdu.Uint(c, "bandwidth", 3, &a.Bandwidth)
	pdu.Uint(c, "modulation_mode", 3, &a.Modulation)
	if a.Modulation == qam {
		pdu.Uint(c, "maximum_uplink_qam_level", 3, &a.MaxUplinkQAM)
	} else {
		c.Reserved(3)
	}
	pdu.Uint(c, "conforming_channel_status", 3, &a.ConformingStatus)
	pdu.Uint(c, "bs_link_imbalance", 4, &a.LinkImbalance)
	pdu.Uint(c, "bs_relative_transmit_power", 5, &a.RelativePower)
	pdu.Uint(c, "napping_status", 2, &a.NappingStatus)
	if a.NappingStatus == nappingIncluded {
		pdu.Uint(c, "napping_information", 11, &a.NappingInformation)
	}
	c.Reserved(4)
	optional(c, "conditional_element_a", 16, &a.HasElementA, &a.ElementA)
	optional(c, "conditional_element_b", 16, &a.HasElementB, &a.ElementB)
	c.Bool("further_augmentation", &a.Further)
}

// optional is an element behind a flag that says whether it is present.
func optional[T pdu.Integer](c *pdu.Codec, name string, width int, present *bool, value *T) {
	c.Bool("", present)
	if *present {
		pdu.Uint(c, name, width, value)
	}
}

// FirstSlot is the lowest allocated slot, or 0 for the common control channel.
func (a *ChannelAllocation) FirstSlot() int {
	for slot := 1; slot <= slotsPerFrame; slot++ {
		if a.Timeslots>>(slotsPerFrame-slot)&1 != 0 {
			return slot
		}
	}
	return 0
}

// downlinkHz is the centre of the allocated downlink in a cell of the given band
// (21.5.2), or 0 if that is unknown.
func (a *ChannelAllocation) downlinkHz(cell Band) int64 {
	if a.HasBand {
		cell = a.Band
	}
	hz := cell.DownlinkHz(a.Carrier)
	if hz == 0 || a.Directions != 0 {
		return hz
	}
	widthsHz := [...]int64{25_000, 50_000, 100_000, 150_000}
	if int(a.Augmented.Bandwidth) >= len(widthsHz) {
		return 0
	}
	return hz + (widthsHz[a.Augmented.Bandwidth]-carrierStepHz)/2
}

// unreadable reports whether a receiver must discard the allocation and the
// TM-SDU after it (table 21.86, notes 5 and 15).
func (a *ChannelAllocation) unreadable() bool {
	return a.Directions == 0 && (a.Augmented.Directions == 0 || a.Augmented.Further)
}
