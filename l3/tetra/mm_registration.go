package tetra

import "github.com/trunkwave/trunkwave/mac/pdu"

// dLocationUpdateAccept is table 16.11.
type dLocationUpdateAccept struct {
	kind acceptType
	// alias is the identity that the radio is to use from now on.
	alias           maybe[uint32]
	network         maybe[network]
	subscriberClass maybe[uint16]
	energySaving    maybe[energySaving]
	controlChannel  maybe[controlChannel]
	options         options
}

func (p *dLocationUpdateAccept) layout(c *pdu.Codec) {
	pdu.Enum(c, "location_update_accept_type", 3, &p.kind)
	p.options.layout(c, mmDownlinkElements, func(c *pdu.Codec) {
		maybeUint(c, "ssi", ssiBits, &p.alias)
		maybePart(c, &p.network)
		maybeUint(c, "subscriber_class", 16, &p.subscriberClass)
		maybePart(c, &p.energySaving)
		maybePart(c, &p.controlChannel)
	})
}

// networkOption ends the PDUs whose one type 2 element is an address extension.
// On the uplink their only type 3 element is the proprietary one, which both
// links number alike.
type networkOption struct {
	network maybe[network]
	options options
}

func (n *networkOption) layout(c *pdu.Codec) {
	n.options.layout(c, mmDownlinkElements, func(c *pdu.Codec) { maybePart(c, &n.network) })
}

// dLocationUpdateCommand is table 16.12.
type dLocationUpdateCommand struct {
	reportGroups bool
	ciphering    ciphering
	end          networkOption
}

func (p *dLocationUpdateCommand) layout(c *pdu.Codec) {
	c.Bool("group_identity_report", &p.reportGroups)
	p.ciphering.layout(c)
	p.end.layout(c)
}

// dLocationUpdateReject is table 16.13.
type dLocationUpdateReject struct {
	kind      updateType
	cause     rejectCause
	ciphering ciphering
	end       networkOption
}

func (p *dLocationUpdateReject) layout(c *pdu.Codec) {
	pdu.Enum(c, "location_update_type", 3, &p.kind)
	pdu.Enum(c, "reject_cause", 5, &p.cause)
	p.ciphering.layout(c)
	p.end.layout(c)
}

// dLocationUpdateProceeding is table 16.14.
type dLocationUpdateProceeding struct {
	alias   uint32
	network network
	options options
}

func (p *dLocationUpdateProceeding) layout(c *pdu.Codec) {
	pdu.Uint(c, "ssi", ssiBits, &p.alias)
	p.network.layout(c)
	p.options.layout(c, mmDownlinkElements, nil)
}

// uITSIDetach is table 16.17.
type uITSIDetach struct{ networkOption }

// uLocationUpdateDemand is table 16.18.
type uLocationUpdateDemand struct {
	kind       updateType
	appendLA   bool
	ciphering  ciphering
	class      maybe[classOfMS]
	energyMode maybe[uint8]
	la         maybe[uint16]
	laZeroBit  bool
	ssi        maybe[uint32]
	network    maybe[network]
	options    options
}

func (p *uLocationUpdateDemand) layout(c *pdu.Codec) {
	pdu.Enum(c, "location_update_type", 3, &p.kind)
	c.Bool("request_to_append_la", &p.appendLA)
	p.ciphering.layout(c)
	p.options.layout(c, mmUplinkElements, func(c *pdu.Codec) {
		maybePart(c, &p.class)
		maybeUint(c, "energy_saving_mode", 3, &p.energyMode)
		if maybeUint(c, "la", laBits, &p.la); p.la.present {
			c.Bool("", &p.laZeroBit) // table 16.65
		}
		maybeUint(c, "ssi", ssiBits, &p.ssi)
		maybePart(c, &p.network)
	})
}
