package tetra

import (
	"strings"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// This file holds the MM PDUs that authenticate, identify, enable and disable a
// radio. Table numbers refer to part 7.

// Tables A.28, A.88, A.89 and A.92.
const (
	teiBits      = 60
	randomBits   = 80
	responseBits = 32
)

// challenge is table A.37.
type challenge struct{ challenge, seed fec.Bits }

func (a *challenge) layout(c *pdu.Codec) {
	c.Bits("random_challenge", randomBits, &a.challenge)
	c.Bits("random_seed", randomBits, &a.seed)
}

// dAuthenticationDemand is table A.1.
type dAuthenticationDemand struct {
	challenge challenge
	options   options
}

func (p *dAuthenticationDemand) layout(c *pdu.Codec) {
	p.challenge.layout(c)
	p.options.layout(c, mmDownlinkElements, nil)
}

// uAuthenticationDemand is table A.5.
type uAuthenticationDemand struct {
	challenge fec.Bits
	options   options
}

func (p *uAuthenticationDemand) layout(c *pdu.Codec) {
	c.Bits("random_challenge", randomBits, &p.challenge)
	p.options.layout(c, mmUplinkElements, nil)
}

// uAuthenticationResponse is table A.7.
type uAuthenticationResponse struct {
	response  uint32
	challenge maybe[fec.Bits]
	options   options
}

func (p *uAuthenticationResponse) layout(c *pdu.Codec) {
	pdu.Uint(c, "response_value", responseBits, &p.response)
	maybeBits(c, "random_challenge", randomBits, &p.challenge)
	p.options.layout(c, mmUplinkElements, nil)
}

// dAuthenticationResponse is table A.3.
type dAuthenticationResponse struct {
	seed fec.Bits
	rest uAuthenticationResponse
}

func (p *dAuthenticationResponse) layout(c *pdu.Codec) {
	c.Bits("random_seed", randomBits, &p.seed)
	p.rest.layout(c)
}

// authenticationResult is tables A.4 and A.8.
type authenticationResult struct {
	successful bool
	response   maybe[uint32]
	options    options
}

func (p *authenticationResult) layout(c *pdu.Codec) {
	c.Bool("authentication_successful", &p.successful)
	maybeUint(c, "response_value", responseBits, &p.response)
	p.options.layout(c, mmDownlinkElements, nil)
}

// authenticationReject is tables A.2 and A.6.
type authenticationReject struct {
	reason  uint8
	options options
}

func (p *authenticationReject) layout(c *pdu.Codec) {
	pdu.Uint(c, "authentication_reject_reason", 3, &p.reason)
	p.options.layout(c, mmDownlinkElements, nil)
}

// authenticationDownlink is tables A.34 and A.48.
type authenticationDownlink struct {
	outcome  uint16
	provides bool
	sck      maybe[sckInformation]
	cck      maybe[cckInformation]
}

func (a *authenticationDownlink) layout(c *pdu.Codec) {
	c.Group("authentication_downlink", func() {
		flags(c, &a.outcome, "authentication_successful", "tei_request")
		if c.Bool("ck_provision", &a.provides); a.provides {
			maybePart(c, &a.sck)
			maybePart(c, &a.cck)
		}
	})
}

// authenticationUplink is table A.35.
type authenticationUplink struct {
	wantsKey  bool
	oBit      oBit
	challenge maybe[fec.Bits]
}

func (a *authenticationUplink) layout(c *pdu.Codec) {
	c.Group("authentication_uplink", func() {
		c.Bool("ck_request", &a.wantsKey)
		a.oBit.layout(c, func(c *pdu.Codec) { maybeBits(c, "random_challenge", randomBits, &a.challenge) })
	})
}

// securityDownlink is table A.35a.
type securityDownlink struct{ flags uint16 }

func (s *securityDownlink) layout(c *pdu.Codec) {
	c.Group("security_downlink", func() {
		flags(c, &s.flags, "authentication_successful", "tei_request", "model_request", "version_request",
			"algorithm_request", "")
	})
}

// subject ends D-DISABLE and D-ENABLE: the equipment or subscription meant.
type subject struct {
	tei       maybe[fec.Bits]
	network   maybe[network]
	ssi       uint32
	challenge maybe[challenge]
	options   options
}

func (s *subject) layout(c *pdu.Codec) {
	maybeBits(c, "tei", teiBits, &s.tei)
	if maybePart(c, &s.network); s.network.present {
		pdu.Uint(c, "ssi", ssiBits, &s.ssi)
	}
	s.options.layout(c, mmDownlinkElements, func(c *pdu.Codec) { maybePart(c, &s.challenge) })
}

// dDisable is table A.31.
type dDisable struct {
	confirm, permanent bool
	subject            subject
}

func (p *dDisable) layout(c *pdu.Codec) {
	c.Bool("confirm", &p.confirm)
	c.Bool("permanent", &p.permanent)
	p.subject.layout(c)
}

// dEnable is table A.32.
type dEnable struct {
	confirm bool
	subject subject
}

func (p *dEnable) layout(c *pdu.Codec) {
	c.Bool("confirm", &p.confirm)
	p.subject.layout(c)
}

// uDisableStatus is table A.33.
type uDisableStatus struct {
	equipment, subscription, result uint8
	network                         maybe[network]
	ssi                             maybe[uint32]
	tei                             maybe[fec.Bits]
	options                         options
}

func (p *uDisableStatus) layout(c *pdu.Codec) {
	pdu.Uint(c, "equipment_status", 2, &p.equipment)
	pdu.Uint(c, "subscription_status", 2, &p.subscription)
	pdu.Uint(c, "enable_disable_result", 3, &p.result)
	p.options.layout(c, mmUplinkElements, func(c *pdu.Codec) {
		maybePart(c, &p.network)
		maybeUint(c, "ssi", ssiBits, &p.ssi)
		maybeBits(c, "tei", teiBits, &p.tei)
	})
}

// uTEIProvide is table A.28.
type uTEIProvide struct {
	tei fec.Bits
	ssi uint32
	end networkOption
}

func (p *uTEIProvide) layout(c *pdu.Codec) {
	c.Bits("tei", teiBits, &p.tei)
	pdu.Uint(c, "ssi", ssiBits, &p.ssi)
	p.end.layout(c)
}

// uInformationProvide is table A.30c.
type uInformationProvide struct {
	ssi                                   uint32
	network                               maybe[network]
	tei                                   maybe[fec.Bits]
	model, hardware, software, additional maybe[fec.Bits]
	algorithms                            maybe[[]uint32]
	more                                  bool
	future                                maybe[opaque]
	options                               options
}

func (p *uInformationProvide) layout(c *pdu.Codec) {
	pdu.Uint(c, "ssi", ssiBits, &p.ssi)
	maybePart(c, &p.network)
	maybeBits(c, "tei", teiBits, &p.tei)
	maybeASCII(c, "model", &p.model)
	maybeASCII(c, "hardware_version", &p.hardware)
	maybeASCII(c, "software_version", &p.software)
	maybeCounted(c, "ksg_numbers", 4, &p.algorithms, eachNumber(4))
	maybeASCII(c, "additional_information", &p.additional)
	c.Bool("further_information_follows", &p.more)
	if maybePart(c, &p.future); !p.future.present {
		p.options.layout(c, mmUplinkElements, nil)
	}
}

// maybeASCII is text behind a flag and a count of octets.
func maybeASCII(c *pdu.Codec, name string, text *maybe[fec.Bits]) {
	if !text.flag(c) {
		return
	}
	octets(c, "", &text.value)
	if c.Describing() {
		c.Note(pdu.TextField(name, strings.ToValidUTF8(string(text.value.Pack(nil)), "\uFFFD")))
	}
}
