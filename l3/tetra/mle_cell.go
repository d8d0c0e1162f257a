package tetra

import (
	"time"

	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// This file holds the MLE PDUs and elements that describe the serving cell.

// cellLoad is table 18.35.
type cellLoad uint8

func (l cellLoad) String() string { return describe.Name(l, "unknown", "low", "medium", "high") }

// mleSync is table 18.17.
type mleSync struct {
	network    network
	neighbours uint16
	load       cellLoad
	lateEntry  bool
}

func (*mleSync) Name() string { return "D-MLE-SYNC" }

func (p *mleSync) Layout(c *pdu.Codec) {
	pdu.Uint(c, "mcc", mccBits, &p.network.mcc)
	pdu.Uint(c, "mnc", mncBits, &p.network.mnc)
	flags(c, &p.neighbours, "neighbour_broadcast", "neighbour_enquiry")
	pdu.Enum(c, "cell_load", 2, &p.load)
	c.Bool("late_entry_supported", &p.lateEntry)
}

// mleSysInfo is table 18.19.
type mleSysInfo struct {
	la, subscriberClass uint16
	services            serviceDetails
}

func (*mleSysInfo) Name() string { return "D-MLE-SYSINFO" }

func (p *mleSysInfo) Layout(c *pdu.Codec) {
	pdu.Uint(c, "la", laBits, &p.la)
	pdu.Uint(c, "subscriber_class", 16, &p.subscriberClass)
	p.services.layout(c)
}

// serviceDetails is table 18.26.
type serviceDetails uint16

var serviceNames = []string{
	"registration", "deregistration", "priority_cell", "never_minimum_mode", "migration", "system_wide_services",
	"voice", "circuit_mode_data", "", "sndcp", "air_interface_encryption", "advanced_link",
}

func (s *serviceDetails) layout(c *pdu.Codec) {
	c.Group("bs_service_details", func() { flags(c, (*uint16)(s), serviceNames...) })
}

func (s serviceDetails) encrypts() bool { return s&0b10 != 0 }

// offered lists the names of the flags that are set.
func (s serviceDetails) offered() pdu.Fields {
	var names pdu.Fields
	for i, name := range serviceNames {
		if name != "" && s>>(len(serviceNames)-1-i)&1 != 0 {
			names = append(names, pdu.TextField("", name))
		}
	}
	return names
}

// reselection is table 18.38. Each is in steps of 2 dB.
type reselection struct{ slowAboveFast, fast, slowHysteresis, fastHysteresis uint8 }

func (r *reselection) layout(c *pdu.Codec) {
	c.Group("cell_reselect_parameters", func() {
		pdu.Uint(c, "slow_threshold_above_fast", 4, &r.slowAboveFast)
		pdu.Uint(c, "fast_threshold", 4, &r.fast)
		pdu.Uint(c, "slow_hysteresis", 4, &r.slowHysteresis)
		pdu.Uint(c, "fast_hysteresis", 4, &r.fastHysteresis)
	})
}

// networkTime is table 18.100.
type networkTime struct {
	// ticks counts two seconds each from the start of the year, in UTC.
	ticks          uint32
	behindUTC      bool
	quarters, year uint8
	reserved       uint16
}

func (t *networkTime) layout(c *pdu.Codec) {
	c.Group("network_time", func() {
		pdu.Uint(c, "utc_time", 24, &t.ticks)
		c.Bool("local_offset_negative", &t.behindUTC)
		pdu.Uint(c, "local_offset", 6, &t.quarters)
		pdu.Uint(c, "year", 6, &t.year)
		pdu.Uint(c, "", 11, &t.reserved)
		if !c.Describing() {
			return
		}
		if when, valid := t.time(); valid {
			c.Note(pdu.TextField("time", when.Format(time.RFC3339)))
		}
	})
}

func (t *networkTime) time() (when time.Time, valid bool) {
	const firstBadTick, firstBadOffset, badYear = 0xF142FF, 0x39, 0x3F
	if t.ticks >= firstBadTick || t.year == badYear {
		return when, false
	}
	when = time.Date(2000+int(t.year), time.January, 1, 0, 0, 2*int(t.ticks), 0, time.UTC)
	if t.quarters >= firstBadOffset {
		return when, true
	}
	offset := int(t.quarters) * 15 * 60
	if t.behindUTC {
		offset = -offset
	}
	return when.In(time.FixedZone("", offset)), true
}

// carrierBits is the width of a carrier number (table 18.30).
const carrierBits = 12

// carrierExtension is tables 18.31 and 18.54.
type carrierExtension struct{ band mac.Band }

func (e *carrierExtension) layout(c *pdu.Codec) { e.band.Layout(c) }
