package tetra

import "github.com/trunkwave/trunkwave/mac/pdu"

// reservedSlots is indexed by a reservation requirement (table 21.92). 0 stands
// for a subslot.
var reservedSlots = [16]int{0, 1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 24, 34, 51, 68, 69}

// CapacityRequest asks for room on the uplink. A PDU that holds one has no length
// indication, and fills its block.
type CapacityRequest struct {
	Present bool
	// Fragmented marks a first fragment, in MAC-ACCESS and MAC-DATA.
	Fragmented bool
	// Reservation is a value of table 21.92.
	Reservation uint8
}

func (r *CapacityRequest) layoutWithFlag(c *pdu.Codec) {
	c.Bool("fragmented", &r.Fragmented)
	r.layout(c)
}

func (r *CapacityRequest) layout(c *pdu.Codec) {
	pdu.Uint(c, "reservation_requirement", 4, &r.Reservation)
}

func (r *CapacityRequest) envelope() envelope {
	if r.Fragmented {
		return envelope{position: firstFragment, reservation: r.Reservation}
	}
	return envelope{}
}

// uplinkAddress is the address type and address of tables 21.41 and 21.46.
func uplinkAddress(c *pdu.Codec, a *Address) {
	addressType := uint8(a.Kind - SSI)
	pdu.Uint(c, "address_type", 2, &addressType)
	a.Kind = SSI + AddressKind(addressType)
	a.layout(c)
}

// Access is the MAC-ACCESS PDU (table 21.41). With a Length of 0 it is the null
// PDU.
type Access struct {
	Framing
	Encrypted bool
	Address   Address
	// Without a length indication or a Request, the PDU fills its block.
	HasLength bool
	Request   CapacityRequest
}

// Name returns "MAC-ACCESS".
func (*Access) Name() string { return "MAC-ACCESS" }

// Layout implements [pdu.PDU].
func (p *Access) Layout(c *pdu.Codec) {
	c.Const("MAC PDU type", 1, 0)
	c.Bool("fill_bits", &p.FillBits)
	c.Bool("encrypted", &p.Encrypted)
	uplinkAddress(c, &p.Address)
	hasOption := p.HasLength || p.Request.Present
	if c.Bool("", &hasOption); !hasOption {
		return
	}
	if c.Bool("", &p.Request.Present); p.Request.Present {
		p.Request.layoutWithFlag(c)
		return
	}
	p.HasLength = true
	pdu.Uint(c, "length_indication", 5, &p.Length)
}

func (p *Access) envelope() envelope {
	e := envelope{sized: p.HasLength, null: p.HasLength && p.Length == 0}
	if p.Request.Present {
		e = p.Request.envelope()
	}
	e.address, e.encrypted = p.Address, p.Encrypted
	return e
}

// Data is the MAC-DATA PDU (table 21.46). With a Length of 0 it is the null PDU.
type Data struct {
	Framing
	Encrypted bool
	Address   Address
	Request   CapacityRequest
}

// Name returns "MAC-DATA".
func (*Data) Name() string { return "MAC-DATA" }

// Layout implements [pdu.PDU].
func (p *Data) Layout(c *pdu.Codec) {
	c.Const("MAC PDU type", 2, typeResourceOrData)
	c.Bool("fill_bits", &p.FillBits)
	c.Bool("encrypted", &p.Encrypted)
	uplinkAddress(c, &p.Address)
	if c.Bool("", &p.Request.Present); p.Request.Present {
		p.Request.layoutWithFlag(c)
		c.Reserved(1)
	} else {
		pdu.Uint(c, "length_indication", 6, &p.Length)
	}
}

func (p *Data) envelope() envelope {
	e := lengthEnvelope(p.Length)
	e.null = p.Length == 0
	if p.Request.Present {
		e = p.Request.envelope()
	}
	e.address, e.encrypted = p.Address, p.Encrypted
	return e
}

// SubslotEnd is the MAC-END-HU PDU (table 21.44).
type SubslotEnd struct {
	Framing
	Request CapacityRequest
}

// Name returns "MAC-END-HU".
func (*SubslotEnd) Name() string { return "MAC-END-HU" }

// Layout implements [pdu.PDU].
func (p *SubslotEnd) Layout(c *pdu.Codec) {
	c.Const("MAC PDU type", 1, 1)
	c.Bool("fill_bits", &p.FillBits)
	if c.Bool("", &p.Request.Present); p.Request.Present {
		p.Request.layout(c)
	} else {
		pdu.Uint(c, "length_indication", 4, &p.Length)
	}
}

func (p *SubslotEnd) envelope() envelope {
	return envelope{position: lastFragment, sized: !p.Request.Present}
}

// UplinkEnd is the MAC-END PDU of the uplink (table 21.50).
type UplinkEnd struct {
	Framing
	Request CapacityRequest
}

// Name returns "MAC-END".
func (*UplinkEnd) Name() string { return "MAC-END" }

// Layout implements [pdu.PDU].
func (p *UplinkEnd) Layout(c *pdu.Codec) {
	// One element of 6 bits is a request if it starts with these two.
	const request = 0b11
	c.Const("MAC PDU type", 2, typeFragOrEnd)
	c.Const("MAC PDU subtype", 1, 1)
	c.Bool("fill_bits", &p.FillBits)
	if rest := c.Rest(); len(rest) >= 2 {
		p.Request.Present = rest[:2].Uint() == request
	}
	if p.Request.Present {
		c.Const("reservation requirement", 2, request)
		p.Request.layout(c)
	} else {
		pdu.Uint(c, "length_indication", 6, &p.Length)
	}
}

func (p *UplinkEnd) envelope() envelope {
	return envelope{position: lastFragment, sized: !p.Request.Present}
}

// UplinkBlock is the MAC-U-BLCK PDU (table 21.52).
type UplinkBlock struct {
	Framing
	Encrypted  bool
	EventLabel uint16
	// Reservation is a value of table 21.93.
	Reservation uint8
}

// Name returns "MAC-U-BLCK".
func (*UplinkBlock) Name() string { return "MAC-U-BLCK" }

// Layout implements [pdu.PDU].
func (p *UplinkBlock) Layout(c *pdu.Codec) {
	c.Const("MAC PDU type", 2, typeSupplementary)
	c.Const("supplementary MAC PDU subtype", 1, 0)
	c.Bool("fill_bits", &p.FillBits)
	c.Bool("encrypted", &p.Encrypted)
	pdu.Uint(c, "event_label", eventLabelBits, &p.EventLabel)
	pdu.Uint(c, "reservation_requirement", 4, &p.Reservation)
}

func (p *UplinkBlock) envelope() envelope {
	return envelope{address: Address{EventLabel, uint32(p.EventLabel)}, encrypted: p.Encrypted}
}
