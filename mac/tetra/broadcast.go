package tetra

import "github.com/trunkwave/trunkwave/mac/pdu"

// The MAC PDU types of table 21.38, and the broadcast types of table 21.64.
const (
	typeResourceOrData = 0
	typeFragOrEnd      = 1
	typeBroadcast      = 2
	typeSupplementary  = 3

	broadcastSysInfo      = 0
	broadcastAccessDefine = 1
	broadcastSysInfoDA    = 2
)

// Sync is the SYNC PDU (table 21.76), up to its TM-SDU.
type Sync struct {
	SystemCode, ColourCode uint8
	// Slot is 1 to 4.
	Slot, Frame, Multiframe int
	// SharingMode is 0 for continuous transmission.
	SharingMode, ReservedFrames uint8
	UPlaneDTX, Frame18Extension bool
}

// Name returns "SYNC".
func (*Sync) Name() string { return "SYNC" }

// Layout implements [pdu.PDU].
func (p *Sync) Layout(c *pdu.Codec) {
	pdu.Uint(c, "system_code", 4, &p.SystemCode)
	pdu.Uint(c, "colour_code", 6, &p.ColourCode)
	slotFromZero := p.Slot - 1
	pdu.Uint(c, "", 2, &slotFromZero)
	p.Slot = slotFromZero + 1
	c.Note(pdu.IntField("timeslot", p.Slot))
	pdu.Uint(c, "frame", 5, &p.Frame)
	pdu.Uint(c, "multiframe", 6, &p.Multiframe)
	pdu.Uint(c, "sharing_mode", 2, &p.SharingMode)
	pdu.Uint(c, "ts_reserved_frames", 3, &p.ReservedFrames)
	c.Bool("u_plane_dtx", &p.UPlaneDTX)
	c.Bool("frame_18_extension", &p.Frame18Extension)
	c.Reserved(1)
}

// DirectSync is the start of a Direct Mode synchronization PDU, told from SYNC
// by its system code (table 21.76). The rest belongs to EN 300 396.
type DirectSync struct {
	SystemCode uint8
}

// Name returns "DM-SYNC".
func (*DirectSync) Name() string { return "DM-SYNC" }

// Layout implements [pdu.PDU].
func (p *DirectSync) Layout(c *pdu.Codec) { pdu.Uint(c, "system_code", 4, &p.SystemCode) }

// SysInfoOption says which 20 bits end a [SysInfo].
type SysInfoOption uint8

// The options of table 21.65.
const (
	EvenCommonFrames SysInfoOption = iota
	OddCommonFrames
	DefaultAccessCode
	ExtendedServicesBroadcast
)

// SysInfo is the SYSINFO PDU (table 21.65), up to its TM-SDU.
type SysInfo struct {
	MainCarrier int
	Band        Band
	// SecondaryControlChannels occupy slots 2 onwards of the main carrier.
	SecondaryControlChannels int

	MaxTxPower, MinRxLevel, AccessParameter, DownlinkTimeout uint8

	// HasCipherKey chooses between CipherKey, the identifier or version of the key
	// in use, and Hyperframe.
	HasCipherKey          bool
	Hyperframe, CipherKey uint16

	// Option chooses among the three fields after it.
	Option       SysInfoOption
	CommonFrames uint32
	AccessCodeA  AccessParameters
	Services     ExtendedServices
}

// ExtendedServices is the extended services broadcast (table 21.67).
type ExtendedServices struct {
	Security, SDSAddressing uint8
	GCKSupported            bool
	// Section, from 0, says which of tables 21.68 to 21.71 Flags follows.
	Section, Flags uint8
}

// Name returns "SYSINFO".
func (*SysInfo) Name() string { return "SYSINFO" }

// DownlinkHz is the frequency of the main carrier, or 0 if the cell has none.
func (p *SysInfo) DownlinkHz() int64 { return p.Band.DownlinkHz(p.MainCarrier) }

// Layout implements [pdu.PDU].
func (p *SysInfo) Layout(c *pdu.Codec) {
	c.Const("MAC PDU type", 2, typeBroadcast)
	c.Const("broadcast type", 2, broadcastSysInfo)
	pdu.Uint(c, "main_carrier", 12, &p.MainCarrier)
	p.Band.Layout(c)
	c.Note(pdu.IntField("downlink_hz", p.DownlinkHz()))
	pdu.Uint(c, "secondary_control_channels", 2, &p.SecondaryControlChannels)
	pdu.Uint(c, "ms_txpwr_max_cell", 3, &p.MaxTxPower)
	pdu.Uint(c, "rxlev_access_min", 4, &p.MinRxLevel)
	pdu.Uint(c, "access_parameter", 4, &p.AccessParameter)
	pdu.Uint(c, "radio_downlink_timeout", 4, &p.DownlinkTimeout)
	c.Bool("", &p.HasCipherKey)
	if p.HasCipherKey {
		pdu.Uint(c, "cipher_key_id", 16, &p.CipherKey)
	} else {
		pdu.Uint(c, "hyperframe", 16, &p.Hyperframe)
	}
	pdu.Uint(c, "", 2, &p.Option)
	switch p.Option {
	case EvenCommonFrames:
		pdu.Uint(c, "even_common_frames", 20, &p.CommonFrames)
	case OddCommonFrames:
		pdu.Uint(c, "odd_common_frames", 20, &p.CommonFrames)
	case DefaultAccessCode:
		c.Group("access_code_a", func() { p.AccessCodeA.layout(c) })
	case ExtendedServicesBroadcast:
		c.Group("extended_services", func() { p.Services.layout(c) })
	}
}

func (s *ExtendedServices) layout(c *pdu.Codec) {
	pdu.Uint(c, "security_information", 8, &s.Security)
	pdu.Uint(c, "sds_tl_addressing", 2, &s.SDSAddressing)
	c.Bool("gck_supported", &s.GCKSupported)
	pdu.Uint(c, "section", 2, &s.Section)
	pdu.Uint(c, "flags", 7, &s.Flags)
}
