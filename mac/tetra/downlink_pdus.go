package tetra

import "github.com/trunkwave/trunkwave/mac/pdu"

// SlotGrant is the basic slot granting element (table 21.95) and its flag.
type SlotGrant struct {
	Present         bool
	Capacity, Delay uint8
}

func (g *SlotGrant) layout(c *pdu.Codec) {
	c.Bool("", &g.Present)
	if g.Present {
		pdu.Uint(c, "capacity_allocation", 4, &g.Capacity)
		pdu.Uint(c, "granting_delay", 4, &g.Delay)
	}
}

// Allocating is the channel allocation element and its flag. An encrypted
// allocation is left unread, as the start of the ciphertext.
type Allocating struct {
	HasAllocation bool
	Allocation    ChannelAllocation
}

func (a *Allocating) layoutAllocation(c *pdu.Codec, opaque bool) {
	c.Bool("has_channel_allocation", &a.HasAllocation)
	if a.HasAllocation && !opaque {
		c.Group("channel_allocation", func() { a.Allocation.Layout(c) })
	}
}

func (a *Allocating) describe(e *envelope, opaque bool) {
	if e.hidden = a.HasAllocation && (opaque || a.Allocation.unreadable()); a.HasAllocation && !e.hidden {
		e.allocation = &a.Allocation
	}
}

// The address types of table 21.55 that assign something to an identity.
const (
	ssiAndEventLabel  = 0b101
	ssiAndUsageMarker = 0b110
	smiAndEventLabel  = 0b111
)

// Resource is the MAC-RESOURCE PDU (table 21.55). Without an address it is the
// null PDU.
type Resource struct {
	Framing
	GrantOnAllocatedChannel bool
	// EncryptionMode is 0 in clear.
	EncryptionMode           uint8
	RandomAccessAcknowledged bool
	Address                  Address
	// An SSI or SMI may be assigned an event label, or an SSI a usage marker.
	HasEventLabel, HasUsageMarker bool
	EventLabel                    uint16
	UsageMarker                   UsageMarker

	HasPowerControl bool
	PowerControl    uint8
	Grant           SlotGrant
	Allocating
}

// Name returns "MAC-RESOURCE".
func (*Resource) Name() string { return "MAC-RESOURCE" }

// Layout implements [pdu.PDU].
func (p *Resource) Layout(c *pdu.Codec) {
	c.Const("MAC PDU type", 2, typeResourceOrData)
	c.Bool("fill_bits", &p.FillBits)
	c.Bool("grant_on_allocated_channel", &p.GrantOnAllocatedChannel)
	pdu.Uint(c, "encryption_mode", 2, &p.EncryptionMode)
	c.Bool("random_access_acknowledged", &p.RandomAccessAcknowledged)
	pdu.Uint(c, "length_indication", 6, &p.Length)
	p.layoutAddress(c)
	if p.Address.Kind == NoAddress {
		c.Note(pdu.BoolField("null", true))
		return
	}
	optional(c, "power_control", 4, &p.HasPowerControl, &p.PowerControl)
	p.Grant.layout(c)
	p.layoutAllocation(c, p.EncryptionMode != 0)
}

func (p *Resource) layoutAddress(c *pdu.Codec) {
	addressType := uint8(p.Address.Kind)
	switch kind := p.Address.Kind; {
	case kind == SSI && p.HasEventLabel && !p.HasUsageMarker:
		addressType = ssiAndEventLabel
	case kind == SSI && p.HasUsageMarker && !p.HasEventLabel:
		addressType = ssiAndUsageMarker
	case kind == SMI && p.HasEventLabel && !p.HasUsageMarker:
		addressType = smiAndEventLabel
	case kind > SMI || p.HasEventLabel || p.HasUsageMarker:
		c.Fail("address type", pdu.ErrRange)
	}
	pdu.Uint(c, "address_type", 3, &addressType)
	if c.Parsing() {
		p.Address.Kind = [8]AddressKind{NoAddress, SSI, EventLabel, USSI, SMI, SSI, SSI, SMI}[addressType]
		p.HasEventLabel = addressType == ssiAndEventLabel || addressType == smiAndEventLabel
		p.HasUsageMarker = addressType == ssiAndUsageMarker
	}
	p.Address.layout(c)
	if p.HasEventLabel {
		pdu.Uint(c, "event_label", eventLabelBits, &p.EventLabel)
	}
	if p.HasUsageMarker {
		pdu.Uint(c, "usage_marker", usageMarkerBits, &p.UsageMarker)
	}
}

func (p *Resource) envelope() envelope {
	e := lengthEnvelope(p.Length)
	if p.Address.Kind == NoAddress {
		// The other elements of a null PDU may hold anything (21.4.3.1).
		return envelope{null: true, stealsNext: e.stealsNext}
	}
	e.address, e.encrypted = p.Address, p.EncryptionMode != 0
	e.marker, e.label = p.UsageMarker, optionalLabel{p.HasEventLabel, p.EventLabel}
	p.describe(&e, e.encrypted)
	return e
}

// End is the MAC-END PDU of the downlink (table 21.59).
type End struct {
	Framing
	GrantOnAllocatedChannel bool
	Grant                   SlotGrant
	Allocating
	// Opaque is not on the air. It is set when the message is encrypted or, its
	// first fragment having been missed, might be.
	Opaque bool
}

// Name returns "MAC-END".
func (*End) Name() string { return "MAC-END" }

// Layout implements [pdu.PDU].
func (p *End) Layout(c *pdu.Codec) {
	c.Const("MAC PDU type", 2, typeFragOrEnd)
	c.Const("MAC PDU subtype", 1, 1)
	c.Bool("fill_bits", &p.FillBits)
	c.Bool("grant_on_allocated_channel", &p.GrantOnAllocatedChannel)
	pdu.Uint(c, "length_indication", 6, &p.Length)
	p.Grant.layout(c)
	p.layoutAllocation(c, p.Opaque)
}

func (p *End) envelope() envelope {
	e := envelope{position: lastFragment, sized: true}
	p.describe(&e, p.Opaque)
	return e
}

// DownlinkBlock is the MAC-D-BLCK PDU (table 21.61).
type DownlinkBlock struct {
	Framing
	EncryptionMode   uint8
	EventLabel       uint16
	ImmediateNapping bool
	Grant            SlotGrant
}

// Name returns "MAC-D-BLCK".
func (*DownlinkBlock) Name() string { return "MAC-D-BLCK" }

// Layout implements [pdu.PDU].
func (p *DownlinkBlock) Layout(c *pdu.Codec) {
	c.Const("MAC PDU type", 2, typeSupplementary)
	c.Const("supplementary MAC PDU subtype", 1, 0)
	c.Bool("fill_bits", &p.FillBits)
	pdu.Uint(c, "encryption_mode", 2, &p.EncryptionMode)
	pdu.Uint(c, "event_label", eventLabelBits, &p.EventLabel)
	c.Bool("immediate_napping", &p.ImmediateNapping)
	p.Grant.layout(c)
}

func (p *DownlinkBlock) envelope() envelope {
	return envelope{address: Address{EventLabel, uint32(p.EventLabel)}, encrypted: p.EncryptionMode != 0}
}

// sysInfoDA is the SYSINFO-DA PDU (table 21.73), which describes a QAM carrier.
type sysInfoDA struct{}

func (sysInfoDA) Name() string { return "SYSINFO-DA" }

func (sysInfoDA) Layout(c *pdu.Codec) {
	c.Const("MAC PDU type", 2, typeBroadcast)
	c.Const("broadcast type", 2, broadcastSysInfoDA)
	c.Reserved(185 - 4)
}
