package tetra

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// dAttach is table 16.1.
type dAttach struct {
	report, wantsAcknowledgement, detachAll bool
	options                                 options
}

func (p *dAttach) layout(c *pdu.Codec) {
	c.Bool("group_identity_report", &p.report)
	c.Bool("acknowledgement_request", &p.wantsAcknowledgement)
	c.Bool("detach_all", &p.detachAll)
	p.options.layout(c, mmDownlinkElements, nil)
}

// dAttachAcknowledgement is table 16.2.
type dAttachAcknowledgement struct {
	rejected, reserved bool
	options            options
}

func (p *dAttachAcknowledgement) layout(c *pdu.Codec) {
	c.Bool("rejected", &p.rejected)
	c.Bool("", &p.reserved)
	p.options.layout(c, mmDownlinkElements, nil)
}

// uAttach is table 16.15.
type uAttach struct {
	report, detachAll bool
	options           options
}

func (p *uAttach) layout(c *pdu.Codec) {
	c.Bool("group_identity_report", &p.report)
	c.Bool("detach_all", &p.detachAll)
	p.options.layout(c, mmUplinkElements, nil)
}

// uAttachAcknowledgement is table 16.16.
type uAttachAcknowledgement struct {
	rejected bool
	options  options
}

func (p *uAttachAcknowledgement) layout(c *pdu.Codec) {
	c.Bool("rejected", &p.rejected)
	p.options.layout(c, mmUplinkElements, nil)
}

// groupLocationAccept is table 16.55, which is laid out as table 16.2.
type groupLocationAccept struct{ answer dAttachAcknowledgement }

func (g *groupLocationAccept) layout(c *pdu.Codec) {
	c.Group("group_identity_location_accept", func() { g.answer.layout(c) })
}

// groupLocationDemand is table 16.56.
type groupLocationDemand struct {
	reserved, detachAll bool
	options             options
}

func (g *groupLocationDemand) layout(c *pdu.Codec) {
	c.Group("group_identity_location_demand", func() {
		c.Bool("", &g.reserved)
		c.Bool("detach_all", &g.detachAll)
		g.options.layout(c, mmUplinkElements, nil)
	})
}

// The types of a group's address (table 16.47).
const (
	byGSSI           = 0b00
	byGTSI           = 0b01
	byVisitor        = 0b10
	byGTSIAndVisitor = 0b11
)

// groupChange attaches or detaches one group (tables 16.54 and 16.58).
type groupChange struct {
	detach bool
	// lifetime is sent on the downlink only.
	lifetime, classOfUsage, reason uint8
	addressType                    uint8
	gssi, visitor                  uint32
	network                        network
}

func (g *groupChange) address(c *pdu.Codec) {
	pdu.Uint(c, "address_type", 2, &g.addressType)
	if g.addressType != byVisitor {
		pdu.Uint(c, "gssi", ssiBits, &g.gssi)
	}
	if g.addressType == byGTSI || g.addressType == byGTSIAndVisitor {
		g.network.layout(c)
	}
	if g.addressType >= byVisitor {
		pdu.Uint(c, "visitor_gssi", ssiBits, &g.visitor)
	}
}

// onAir is the identity by which this network addresses the group.
func (g *groupChange) onAir() uint32 {
	if g.addressType >= byVisitor {
		return g.visitor
	}
	return g.gssi
}

// downlinkDetachment is table 16.52.
type downlinkDetachment uint8

func (d downlinkDetachment) String() string {
	return describe.Name(d, "unknown group", "temporary 1", "temporary 2", "permanent")
}

// uplinkDetachment is table 16.53.
type uplinkDetachment uint8

func (d uplinkDetachment) String() string {
	return describe.Name(d, "unknown group", "no valid encryption key", "user initiated", "capacity exceeded")
}

// downlinkGroups is table 16.54, repeated.
type downlinkGroups struct{ changes []groupChange }

func (d *downlinkGroups) layout(c *pdu.Codec) {
	counted(c, "group_identity_downlink", repeatCountBits, &d.changes, func(c *pdu.Codec, g *groupChange) {
		if c.Bool("detach", &g.detach); g.detach {
			pdu.Enum(c, "detachment_reason", 2, (*downlinkDetachment)(&g.reason))
		} else {
			pdu.Uint(c, "attachment_lifetime", 2, &g.lifetime)
			pdu.Uint(c, "class_of_usage", 3, &g.classOfUsage)
		}
		g.address(c)
	})
}

// uplinkGroups is table 16.58, repeated.
type uplinkGroups struct{ changes []groupChange }

func (u *uplinkGroups) layout(c *pdu.Codec) {
	counted(c, "group_identity_uplink", repeatCountBits, &u.changes, func(c *pdu.Codec, g *groupChange) {
		if c.Bool("detach", &g.detach); g.detach {
			pdu.Enum(c, "detachment_reason", 2, (*uplinkDetachment)(&g.reason))
		} else {
			pdu.Uint(c, "class_of_usage", 3, &g.classOfUsage)
		}
		if g.address(c); g.addressType == byGTSIAndVisitor {
			c.Fail("address_type", pdu.ErrMalformed)
		}
	})
}

// defaultLifetime is table 16.33.
type defaultLifetime uint8

func (l *defaultLifetime) layout(c *pdu.Codec) {
	pdu.Uint(c, "default_group_attachment_lifetime", 2, l)
}

// groupReportResponse is table 16.59.
type groupReportResponse uint8

func (r *groupReportResponse) layout(c *pdu.Codec) { pdu.Uint(c, "group_report_response", 1, r) }
