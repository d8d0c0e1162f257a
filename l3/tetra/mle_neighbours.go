package tetra

import "github.com/trunkwave/trunkwave/mac/pdu"

// This file holds the network broadcasts of 18.4.1.4.1 to 18.4.1.4.1c. A cell is
// of conventional access (CA) or direct access (DA).

// Tables 18.33, 18.34, 18.42 and 18.44.
const (
	caCellBits    = 5
	daCellBits    = 8
	classIDBits   = 4
	channelIDBits = 5
)

// dNetworkBroadcast is table 18.2.
type dNetworkBroadcast struct {
	reselection reselection
	load        cellLoad
	oBit        oBit
	time        maybe[networkTime]
	neighbours  maybe[[]caNeighbour]
}

func (p *dNetworkBroadcast) layout(c *pdu.Codec) {
	p.reselection.layout(c)
	pdu.Enum(c, "cell_load", 2, &p.load)
	p.oBit.layout(c, func(c *pdu.Codec) {
		maybePart(c, &p.time)
		maybeCounted(c, "neighbour_cells", 3, &p.neighbours, eachPart[caNeighbour])
	})
}

// neighbourSite is what tables 18.64 and 18.65 share. What is absent is as in
// the serving cell.
type neighbourSite struct {
	id, reselectionTypes  uint8
	synchronized          bool
	carrier               uint16
	oBit                  oBit
	extension             maybe[carrierExtension]
	mcc, mnc, la          maybe[uint16]
	maxPower, minLevel    maybe[uint8]
	subscriberClass       maybe[uint16]
	security, frameOffset maybe[uint8]
}

func (n *neighbourSite) identity(c *pdu.Codec) {
	maybePart(c, &n.extension)
	maybeUint(c, "mcc", mccBits, &n.mcc)
	maybeUint(c, "mnc", mncBits, &n.mnc)
	maybeUint(c, "la", laBits, &n.la)
}

func (n *neighbourSite) access(c *pdu.Codec) {
	maybeUint(c, "maximum_ms_transmit_power", 3, &n.maxPower)
	maybeUint(c, "minimum_rx_access_level", 4, &n.minLevel)
	maybeUint(c, "subscriber_class", 16, &n.subscriberClass)
}

// caNeighbour is table 18.64.
type caNeighbour struct {
	neighbourSite
	load     cellLoad
	services maybe[serviceDetails]
}

func (n *caNeighbour) layout(c *pdu.Codec) {
	pdu.Uint(c, "cell_identifier", caCellBits, &n.id)
	pdu.Uint(c, "reselection_types_supported", 2, &n.reselectionTypes)
	c.Bool("synchronized", &n.synchronized)
	pdu.Enum(c, "cell_load", 2, &n.load)
	pdu.Uint(c, "main_carrier", carrierBits, &n.carrier)
	n.oBit.layout(c, func(c *pdu.Codec) {
		n.identity(c)
		n.access(c)
		maybePart(c, &n.services)
		maybeUint(c, "timeshare_or_security", 5, &n.security)
		maybeUint(c, "tdma_frame_offset", 6, &n.frameOffset)
	})
}

// daNeighbour is table 18.65.
type daNeighbour struct {
	neighbourSite
	wideArea                            bool
	measurements, modulation, bandwidth uint8
	load, localID, services             maybe[uint8]
	reserved                            [3]maybe[uint32]
}

func (n *daNeighbour) layout(c *pdu.Codec) {
	pdu.Uint(c, "cell_identifier", daCellBits, &n.id)
	pdu.Uint(c, "reselection_types_supported", 8, &n.reselectionTypes)
	c.Bool("synchronized", &n.synchronized)
	c.Bool("wide_area_cell", &n.wideArea)
	pdu.Uint(c, "path_measurements", 2, &n.measurements)
	maybeUint(c, "cell_load", 3, &n.load)
	pdu.Uint(c, "main_carrier", carrierBits, &n.carrier)
	pdu.Uint(c, "modulation_mode", 3, &n.modulation)
	pdu.Uint(c, "bandwidth", 3, &n.bandwidth)
	n.oBit.layout(c, func(c *pdu.Codec) {
		n.identity(c)
		maybeUint(c, "local_cell_identifier", daCellBits, &n.localID)
		n.access(c)
		maybeUint(c, "bs_service_details_da", 7, &n.services)
		maybeUint(c, "security_parameters", 3, &n.security)
		maybeUint(c, "tdma_frame_offset", 6, &n.frameOffset)
		reservedOptions(c, n.reserved[:], 3, 4, 8)
	})
}

// reservedOptions is a run of reserved type 2 elements.
func reservedOptions(c *pdu.Codec, values []maybe[uint32], widths ...int) {
	for i, width := range widths {
		maybeUint(c, "", width, &values[i])
	}
}

// characteristics is table 18.40.
type characteristics struct{ modulation, bandwidth, maxPower, minLevel, reserved uint8 }

func (h *characteristics) layout(c *pdu.Codec) {
	pdu.Uint(c, "modulation_mode", 3, &h.modulation)
	pdu.Uint(c, "bandwidth", 3, &h.bandwidth)
	pdu.Uint(c, "maximum_ms_transmit_power", 3, &h.maxPower)
	pdu.Uint(c, "minimum_rx_access_level", 4, &h.minLevel)
	pdu.Uint(c, "", 5, &h.reserved)
}

// channelClass is table 18.41.
type channelClass struct {
	id, relativePower uint8
	characteristics   characteristics
}

func (k *channelClass) layout(c *pdu.Codec) {
	pdu.Uint(c, "channel_class_identifier", classIDBits, &k.id)
	k.characteristics.layout(c)
	pdu.Uint(c, "relative_bs_power", 5, &k.relativePower)
}

// irregularChannel is table 18.96.
type irregularChannel struct {
	id              uint8
	characteristics characteristics
	carrier         uint16
	extension       maybe[carrierExtension]
}

func (i *irregularChannel) layout(c *pdu.Codec) {
	pdu.Uint(c, "channel_identifier", channelIDBits, &i.id)
	i.characteristics.layout(c)
	pdu.Uint(c, "carrier", carrierBits, &i.carrier)
	maybePart(c, &i.extension)
}

// ofNeighbour is an element about one neighbour (tables 18.62, 18.63, 18.66 and
// 18.67).
type ofNeighbour[T any] struct {
	cell  uint8
	value T
}

func eachOfNeighbour[T any, P partOf[T]](cellBits int) func(*pdu.Codec, *ofNeighbour[T]) {
	return func(c *pdu.Codec, item *ofNeighbour[T]) {
		pdu.Uint(c, "cell_identifier", cellBits, &item.cell)
		P(&item.value).layout(c)
	}
}

// channelLists ends tables 18.3 and 18.4.
type channelLists struct {
	classes           maybe[[]channelClass]
	neighbourClasses  maybe[[]ofNeighbour[channelClass]]
	channels          maybe[[]irregularChannel]
	neighbourChannels maybe[[]ofNeighbour[irregularChannel]]
	reserved          [2]maybe[uint32]
}

func (l *channelLists) forCells(c *pdu.Codec, cellBits int) {
	maybeCounted(c, "channel_classes", 4, &l.classes, eachPart[channelClass])
	maybeCounted(c, "neighbour_channel_classes", 5, &l.neighbourClasses, eachOfNeighbour[channelClass](cellBits))
	maybeCounted(c, "irregular_channels", 5, &l.channels, eachPart[irregularChannel])
	maybeCounted(c, "neighbour_irregular_channels", 6, &l.neighbourChannels,
		eachOfNeighbour[irregularChannel](cellBits))
	reservedOptions(c, l.reserved[:], 32, 32)
}

// dNetworkBroadcastExtension is table 18.4.
type dNetworkBroadcastExtension struct {
	oBit  oBit
	lists channelLists
}

func (p *dNetworkBroadcastExtension) layout(c *pdu.Codec) {
	p.oBit.layout(c, func(c *pdu.Codec) { p.lists.forCells(c, caCellBits) })
}

// dNetworkBroadcastDA is table 18.3.
type dNetworkBroadcastDA struct {
	reserved       uint8
	oBit           oBit
	reservedOption maybe[uint16]
	id, load       maybe[uint8]
	reselection    maybe[reselection]
	time           maybe[networkTime]
	localCA        maybe[caNeighbour]
	neighbours     maybe[[]daNeighbour]
	lists          channelLists
}

func (p *dNetworkBroadcastDA) layout(c *pdu.Codec) {
	pdu.Uint(c, "", 3, &p.reserved)
	p.oBit.layout(c, func(c *pdu.Codec) {
		maybeUint(c, "", 14, &p.reservedOption)
		maybeUint(c, "cell_identifier", daCellBits, &p.id)
		maybePart(c, &p.reselection)
		maybeUint(c, "cell_load", 3, &p.load)
		maybePart(c, &p.time)
		if p.localCA.flag(c) {
			c.Group("local_ca_cell", func() { p.localCA.value.layout(c) })
		}
		maybeCounted(c, "neighbour_cells", 3, &p.neighbours, eachPart[daNeighbour])
		p.lists.forCells(c, daCellBits)
	})
}

// removedChannels is table 18.92.
type removedChannels struct{ classes, channels []uint32 }

func (r *removedChannels) layout(c *pdu.Codec) {
	counted(c, "channel_classes", 4, &r.classes, eachNumber(classIDBits))
	counted(c, "channels", 5, &r.channels, eachNumber(channelIDBits))
}

// removal is tables 18.90 and 18.91 after the cell identifier.
type removal struct {
	wholeCell bool
	channels  removedChannels
}

func (r *removal) layout(c *pdu.Codec) {
	if c.Bool("remove_cell", &r.wholeCell); !r.wholeCell {
		r.channels.layout(c)
	}
}

// dNetworkBroadcastRemove is table 18.5.
type dNetworkBroadcastRemove struct {
	oBit     oBit
	ca, da   maybe[[]ofNeighbour[removal]]
	serving  maybe[removedChannels]
	reserved [4]maybe[uint32]
}

func (p *dNetworkBroadcastRemove) layout(c *pdu.Codec) {
	p.oBit.layout(c, func(c *pdu.Codec) {
		maybeCounted(c, "ca_cells", 5, &p.ca, eachOfNeighbour[removal](caCellBits))
		maybeCounted(c, "da_cells", 8, &p.da, eachOfNeighbour[removal](daCellBits))
		maybePart(c, &p.serving)
		reservedOptions(c, p.reserved[:], 8, 8, 16, 32)
	})
}
