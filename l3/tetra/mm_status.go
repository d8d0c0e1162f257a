package tetra

import (
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// This file holds the sub-types of D-MM STATUS and U-MM STATUS (16.9.2.5 and
// 16.9.3.5), and the PDU that refuses them and others.

// otherStatus is a sub-type that belongs to a Direct Mode gateway or a network.
type otherStatus struct {
	status uint8
	rest   opaque
}

func (p *otherStatus) layout(c *pdu.Codec) {
	pdu.Uint(c, "status", 6, &p.status)
	p.rest.layout(c)
}

// energySaving is table 16.40.
type energySaving struct{ mode, frame, multiframe uint8 }

func (e *energySaving) layout(c *pdu.Codec) {
	pdu.Uint(c, "energy_saving_mode", 3, &e.mode)
	pdu.Uint(c, "frame_number", 5, &e.frame)
	pdu.Uint(c, "multiframe_number", 6, &e.multiframe)
}

// controlChannel is table 16.90.
type controlChannel struct{ scch, distribution uint8 }

func (s *controlChannel) layout(c *pdu.Codec) {
	pdu.Uint(c, "scch_information", 4, &s.scch)
	pdu.Uint(c, "distribution_on_18th_frame", 2, &s.distribution)
}

// dEnergySaving is tables 16.4 and 16.5.
type dEnergySaving struct {
	energySaving energySaving
	options      options
}

func (p *dEnergySaving) layout(c *pdu.Codec) {
	p.energySaving.layout(c)
	p.options.layout(c, mmDownlinkElements, nil)
}

// dualWatchOrder is what tables 16.6 and 16.8 share.
type dualWatchOrder struct {
	energySaving   energySaving
	code, reserved uint8
	controlChannel maybe[controlChannel]
	options        options
}

func (p *dualWatchOrder) withCode(c *pdu.Codec, name string) {
	p.energySaving.layout(c)
	pdu.Uint(c, name, 3, &p.code)
	pdu.Uint(c, "", 8, &p.reserved)
	p.options.layout(c, mmDownlinkElements, func(c *pdu.Codec) { maybePart(c, &p.controlChannel) })
}

type dDualWatchResponse struct{ dualWatchOrder }

func (p *dDualWatchResponse) layout(c *pdu.Codec) { p.withCode(c, "result_of_dual_watch_request") }

type dDualWatchChange struct{ dualWatchOrder }

func (p *dDualWatchChange) layout(c *pdu.Codec) { p.withCode(c, "reason_for_dual_watch_change") }

// dDualWatchEnd is table 16.7.
type dDualWatchEnd struct {
	reserved       uint8
	energySaving   maybe[energySaving]
	controlChannel maybe[controlChannel]
	options        options
}

func (p *dDualWatchEnd) layout(c *pdu.Codec) {
	pdu.Uint(c, "", 8, &p.reserved)
	p.options.layout(c, mmDownlinkElements, func(c *pdu.Codec) {
		maybePart(c, &p.energySaving)
		maybePart(c, &p.controlChannel)
	})
}

// dFrequencyBandsRequest is table 16.9.
type dFrequencyBandsRequest struct{ options options }

func (p *dFrequencyBandsRequest) layout(c *pdu.Codec) { p.options.layout(c, mmDownlinkElements, nil) }

// dDistanceReporting is table 16.10.
type dDistanceReporting struct {
	timer, validity uint8
	options         options
}

func (p *dDistanceReporting) layout(c *pdu.Codec) {
	pdu.Uint(c, "distance_reporting_timer", 7, &p.timer)
	pdu.Uint(c, "distance_reporting_validity", 1, &p.validity)
	p.options.layout(c, mmDownlinkElements, nil)
}

// uEnergySaving is tables 16.20 and 16.21.
type uEnergySaving struct {
	mode    uint8
	options options
}

func (p *uEnergySaving) layout(c *pdu.Codec) {
	pdu.Uint(c, "energy_saving_mode", 3, &p.mode)
	p.options.layout(c, mmUplinkElements, nil)
}

// directCarrier is table 16.37.
type directCarrier struct {
	number    uint16
	extension maybe[carrierExtension]
	reserved  uint8
}

func (d *directCarrier) layout(c *pdu.Codec) {
	pdu.Uint(c, "dmo_carrier", carrierBits, &d.number)
	if maybePart(c, &d.extension); d.extension.present {
		pdu.Uint(c, "", 2, &d.reserved)
	}
}

// directModeOptions ends tables 16.22 and 16.25.
type directModeOptions struct {
	carrier           maybe[directCarrier]
	cause, modeChange maybe[uint8]
	options           options
}

func (d *directModeOptions) layout(c *pdu.Codec) {
	d.options.layout(c, mmUplinkElements, func(c *pdu.Codec) {
		maybePart(c, &d.carrier)
		maybeUint(c, "start_of_direct_mode_cause", 3, &d.cause)
		maybeUint(c, "mode_change_information", 6, &d.modeChange)
	})
}

// uDualWatchRequest is table 16.22.
type uDualWatchRequest struct {
	mode           uint8
	repeater, idle bool
	end            directModeOptions
}

func (p *uDualWatchRequest) layout(c *pdu.Codec) {
	pdu.Uint(c, "energy_saving_mode", 3, &p.mode)
	c.Bool("type_2_repeater", &p.repeater)
	c.Bool("idle_dual_watch", &p.idle)
	p.end.layout(c)
}

// uDualWatchEnd is table 16.23.
type uDualWatchEnd struct {
	reserved uint8
	mode     maybe[uint8]
	options  options
}

func (p *uDualWatchEnd) layout(c *pdu.Codec) {
	pdu.Uint(c, "", 8, &p.reserved)
	p.options.layout(c, mmUplinkElements, func(c *pdu.Codec) { maybeUint(c, "energy_saving_mode", 3, &p.mode) })
}

// uDualWatchChange is table 16.24.
type uDualWatchChange struct {
	mode, reserved uint8
	options        options
}

func (p *uDualWatchChange) layout(c *pdu.Codec) {
	pdu.Uint(c, "energy_saving_mode", 3, &p.mode)
	pdu.Uint(c, "", 8, &p.reserved)
	p.options.layout(c, mmUplinkElements, nil)
}

// uDirectModeStart is table 16.25.
type uDirectModeStart struct {
	reserved uint8
	end      directModeOptions
}

func (p *uDirectModeStart) layout(c *pdu.Codec) {
	pdu.Uint(c, "", 5, &p.reserved)
	p.end.layout(c)
}

// uFrequencyBands is table 16.26.
type uFrequencyBands struct {
	bands   []frequencyBand
	options options
}

func (p *uFrequencyBands) layout(c *pdu.Codec) {
	counted(c, "frequency_bands", 3, &p.bands, eachPart[frequencyBand])
	p.options.layout(c, mmUplinkElements, nil)
}

// frequencyBand is table 16.43.
type frequencyBand struct {
	lowerCarrier, upperCarrier            uint16
	lowerBand, upperBand, duplex, reverse uint8
}

func (b *frequencyBand) layout(c *pdu.Codec) {
	pdu.Uint(c, "lower_edge_carrier", carrierBits, &b.lowerCarrier)
	pdu.Uint(c, "lower_edge_band", 4, &b.lowerBand)
	pdu.Uint(c, "upper_edge_carrier", carrierBits, &b.upperCarrier)
	pdu.Uint(c, "upper_edge_band", 4, &b.upperBand)
	pdu.Uint(c, "duplex_spacing", 3, &b.duplex)
	pdu.Uint(c, "reverse_operation_types", 2, &b.reverse)
}

// mmNotSupported is table 16.27.
type mmNotSupported struct {
	pduType uint8
	subType maybe[uint8]
	copied  maybe[fec.Bits]
	options options
}

// refusing lays the PDU out for a sub-type as wide as subTypeBits gives for the
// refused PDU's type.
func (p *mmNotSupported) refusing(c *pdu.Codec, subTypeBits *[16]int) {
	pdu.Uint(c, "not_supported_pdu_type", 4, &p.pduType)
	p.options.layout(c, mmDownlinkElements, func(c *pdu.Codec) {
		maybeUint(c, "not_supported_sub_pdu_type", subTypeBits[p.pduType%16], &p.subType)
		if p.copied.flag(c) {
			prefixed(c, "received_pdu", 8, &p.copied.value)
		}
	})
}

// dMMNotSupported refuses an uplink PDU.
type dMMNotSupported struct{ mmNotSupported }

func (p *dMMNotSupported) layout(c *pdu.Codec) {
	p.refusing(c, &[16]int{0b0000: 2, 0b0011: 6, 0b0101: 4, 0b0110: 4})
}

// uMMNotSupported refuses a downlink PDU. The sub-type of D-DISABLE and D-ENABLE
// is taken to be their first element, intent or confirm.
type uMMNotSupported struct{ mmNotSupported }

func (p *uMMNotSupported) layout(c *pdu.Codec) {
	p.refusing(c, &[16]int{0b0000: 4, 0b0001: 2, 0b0011: 1, 0b0100: 1, 0b1100: 6})
}
