package dmr

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// The service types of unified single block data (part 1, table 9.55).
const (
	usbdLocation       = 0
	usbdByManufacturer = 8
)

func layoutUSBDService(c *pdu.Codec, service *uint8) {
	pdu.Uint(c, "service_type", 4, service)
	name := describe.Reserved
	if *service == usbdLocation {
		name = "location"
	} else if *service >= usbdByManufacturer {
		name = "manufacturer specific"
	}
	c.Note(pdu.TextField("service_type_name", name))
}

// Poll is C_USBDD, which asks a radio for one block of data (table 6.71).
type Poll struct {
	// Service is 0 for the radio's location.
	Service uint8
	// Delay is one less than the number of frames until the answer.
	Delay         uint8
	HasParameters bool
	Parameters    uint64
	Target        Address
}

// Name implements [pdu.PDU].
func (*Poll) Name() string { return "C_USBDD" }

// Layout implements [pdu.PDU].
func (p *Poll) Layout(c *pdu.Codec) {
	layoutUSBDService(c, &p.Service)
	pdu.Uint(c, "response_delay", 2, &p.Delay)
	c.Bool("payload_contents", &p.HasParameters)
	c.Reserved(1)
	pdu.Uint(c, "parameters", 48, &p.Parameters)
	p.Target.layout(c, "target")
}

// PollResponse is C_USBDU, the answer to a [Poll] (table 6.74).
type PollResponse struct {
	Service uint8
	// Fix and Reason are the answer of the location service, and the 68 bits of
	// Data that of any other (6.6.11.0).
	Fix        Fix
	Reason     uint8
	Data       fec.Bits
	SourceHash uint8
}

// Name implements [pdu.PDU].
func (*PollResponse) Name() string { return "C_USBDU" }

// Layout implements [pdu.PDU].
func (p *PollResponse) Layout(c *pdu.Codec) {
	layoutUSBDService(c, &p.Service)
	if p.Service == usbdLocation {
		p.Fix.layoutFix(c)
		pdu.Uint(c, "reason_for_sending", 3, &p.Reason)
	} else {
		c.Bits("data", 68, &p.Data)
	}
	pdu.Uint(c, "source_hash", 8, &p.SourceHash)
}
