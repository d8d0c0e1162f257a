package tetra

import (
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// This file holds the MM PDUs that hand out keys. The keys are sealed, and stay
// so. Table numbers refer to part 7.

// Tables A.63, A.65, A.73, A.96 and A.103.
const (
	sealedBits  = 120
	versionBits = 16
	scknBits    = 5
	gcknBits    = 16
	ksgBits     = 4
)

// wrongVersion is the provision result that comes with the version held (table
// A.87).
const wrongVersion = 0b100

// key is a numbered key, with as many of these elements as its PDU has.
type key struct {
	number, version uint16
	sealed          fec.Bits
	// use holds the two flags of table A.95.
	use uint16
	// outcome is a provision result or a reject reason.
	outcome     uint8
	heldVersion uint16
}

// sckData is table A.93.
func sckData(c *pdu.Codec, k *key) {
	pdu.Uint(c, "sckn", scknBits, &k.number)
	pdu.Uint(c, "sck_vn", versionBits, &k.version)
}

// gckData is table A.61.
func gckData(c *pdu.Codec, k *key) {
	pdu.Uint(c, "gckn", gcknBits, &k.number)
	pdu.Uint(c, "gck_vn", versionBits, &k.version)
}

func (k *key) seal(c *pdu.Codec) { c.Bits("sealed_key", sealedBits, &k.sealed) }

// result ends tables A.63a and A.97.
func (k *key) result(c *pdu.Codec) {
	if pdu.Uint(c, "provision_result", 3, &k.outcome); k.outcome == wrongVersion {
		pdu.Uint(c, "current_version", versionBits, &k.heldVersion)
	}
}

// sessionKey says what a key is sealed under (tables A.12, A.16 and A.94).
type sessionKey struct {
	ofGroup     bool
	seed        fec.Bits
	gskoVersion uint16
}

func (s *sessionKey) layout(c *pdu.Codec) {
	if c.Bool("group_session_key", &s.ofGroup); s.ofGroup {
		pdu.Uint(c, "gsko_vn", versionBits, &s.gskoVersion)
	} else {
		c.Bits("random_seed", randomBits, &s.seed)
	}
}

// responseRule says whether and when radios answer (tables A.12, A.16, A.24 and
// A.27h).
type responseRule struct{ flags, timer uint16 }

func (r *responseRule) layout(c *pdu.Codec) {
	flags(c, &r.flags, "acknowledgement_required", "explicit_response")
	pdu.Uint(c, "max_response_timer", 16, &r.timer)
}

// retryOption is the retry interval and the options that follow it.
type retryOption struct {
	interval uint8
	end      networkOption
}

func (r *retryOption) layout(c *pdu.Codec) {
	pdu.Uint(c, "otar_retry_interval", 3, &r.interval)
	r.end.layout(c)
}

// sckInformation is table A.94.
type sckInformation struct {
	session sessionKey
	current key
	future  maybe[key]
}

func (s *sckInformation) layout(c *pdu.Codec) {
	c.Group("sck_information", func() {
		s.session.layout(c)
		sckData(c, &s.current)
		s.current.seal(c)
		if s.future.flag(c) {
			c.Group("future", func() {
				sckData(c, &s.future.value)
				s.future.value.seal(c)
			})
		}
	})
}

// cckInformation is tables A.42 and A.43.
type cckInformation struct {
	key      key
	isFuture bool
	scope    uint8
	areas    []uint32
	future   maybe[fec.Bits]
}

func (k *cckInformation) layout(c *pdu.Codec) {
	const list, mask, span = 0b01, 0b10, 0b11
	c.Group("cck_information", func() {
		pdu.Uint(c, "cck_id", versionBits, &k.key.version)
		c.Bool("is_future_key", &k.isFuture)
		k.key.seal(c)
		switch pdu.Uint(c, "la_information_type", 2, &k.scope); k.scope {
		case list:
			counted(c, "la_list", 4, &k.areas, eachNumber(laBits))
		case mask:
			pdu.List(c, "la_mask_and_selector", 2, &k.areas, eachNumber(laBits))
		case span:
			pdu.List(c, "la_range", 2, &k.areas, eachNumber(laBits))
		}
		maybeBits(c, "sealed_future_key", sealedBits, &k.future)
	})
}

// cckProvide is table A.9.
type cckProvide struct {
	cck     maybe[cckInformation]
	options options
}

func (p *cckProvide) layout(c *pdu.Codec) {
	maybePart(c, &p.cck)
	p.options.layout(c, mmDownlinkElements, nil)
}

// otarNewCell is table A.30.
type otarNewCell struct {
	forwarded bool
	rest      cckProvide
}

func (p *otarNewCell) layout(c *pdu.Codec) {
	c.Bool("dck_forwarded", &p.forwarded)
	p.rest.layout(c)
}

// cckDemand is table A.10.
type cckDemand struct {
	la      uint16
	options options
}

func (p *cckDemand) layout(c *pdu.Codec) {
	pdu.Uint(c, "la", laBits, &p.la)
	p.options.layout(c, mmUplinkElements, nil)
}

// otarPrepare is table A.29.
type otarPrepare struct {
	la       uint16
	wantsCCK bool
	options  options
}

func (p *otarPrepare) layout(c *pdu.Codec) {
	pdu.Uint(c, "la", laBits, &p.la)
	c.Bool("cck_request", &p.wantsCCK)
	p.options.layout(c, mmUplinkElements, nil)
}

// cckResult is table A.11.
type cckResult struct {
	result  uint8
	future  maybe[uint8]
	options options
}

func (p *cckResult) layout(c *pdu.Codec) {
	pdu.Uint(c, "provision_result", 3, &p.result)
	maybeUint(c, "future_provision_result", 3, &p.future)
	p.options.layout(c, mmUplinkElements, nil)
}

// provision starts tables A.12 and A.16.
type provision struct {
	response responseRule
	session  sessionKey
	keys     []key
	ksg      uint8
}

func (p *provision) of(c *pdu.Codec, each func(*pdu.Codec, *key)) {
	p.response.layout(c)
	p.session.layout(c)
	counted(c, "keys", 3, &p.keys, each)
	pdu.Uint(c, "ksg_number", ksgBits, &p.ksg)
}

// gckProvide is tables A.12 and A.62.
type gckProvide struct {
	provision provision
	group     maybe[uint32]
	end       retryOption
}

func (p *gckProvide) layout(c *pdu.Codec) {
	p.provision.of(c, func(c *pdu.Codec, k *key) {
		gckData(c, k)
		k.seal(c)
	})
	maybeUint(c, "gssi", ssiBits, &p.group)
	p.end.layout(c)
}

// sckProvide is tables A.16 and A.95.
type sckProvide struct {
	provision provision
	end       retryOption
}

func (p *sckProvide) layout(c *pdu.Codec) {
	p.provision.of(c, func(c *pdu.Codec, k *key) {
		sckData(c, k)
		flags(c, &k.use, "direct_mode", "")
		k.seal(c)
	})
	p.end.layout(c)
}

// gckDemand is table A.13.
type gckDemand struct {
	ksg             uint8
	numbers, groups []uint32
	end             networkOption
}

func (p *gckDemand) layout(c *pdu.Codec) {
	pdu.Uint(c, "ksg_number", ksgBits, &p.ksg)
	counted(c, "gckns", 3, &p.numbers, eachNumber(gcknBits))
	counted(c, "gssis", 3, &p.groups, eachNumber(ssiBits))
	p.end.layout(c)
}

// sckDemand is table A.17.
type sckDemand struct {
	ksg     uint8
	numbers []uint32
	end     networkOption
}

func (p *sckDemand) layout(c *pdu.Codec) {
	pdu.Uint(c, "ksg_number", ksgBits, &p.ksg)
	counted(c, "sckns", 3, &p.numbers, eachNumber(scknBits))
	p.end.layout(c)
}

// gckResult is table A.14.
type gckResult struct {
	keys []key
	end  networkOption
}

func (p *gckResult) layout(c *pdu.Codec) {
	counted(c, "keys", 3, &p.keys, func(c *pdu.Codec, k *key) {
		gckData(c, k)
		k.result(c)
	})
	p.end.layout(c)
}

// sckResult is table A.18.
type sckResult struct {
	keys []key
	end  networkOption
}

func (p *sckResult) layout(c *pdu.Codec) {
	counted(c, "keys", 3, &p.keys, func(c *pdu.Codec, k *key) {
		pdu.Uint(c, "sckn", scknBits, &k.number)
		k.result(c)
	})
	p.end.layout(c)
}

// gckReject is table A.15.
type gckReject struct {
	keys []rejectedGCK
	end  retryOption
}

func (p *gckReject) layout(c *pdu.Codec) {
	counted(c, "keys", 3, &p.keys, eachPart[rejectedGCK])
	p.end.layout(c)
}

// rejectedGCK is table A.63b.
type rejectedGCK struct {
	reason uint8
	group  maybe[uint32]
	number uint16
}

func (r *rejectedGCK) layout(c *pdu.Codec) {
	pdu.Uint(c, "otar_reject_reason", 3, &r.reason)
	if maybeUint(c, "gssi", ssiBits, &r.group); !r.group.present {
		pdu.Uint(c, "gckn", gcknBits, &r.number)
	}
}

// sckReject is tables A.19 and A.99a.
type sckReject struct {
	keys []key
	end  retryOption
}

func (p *sckReject) layout(c *pdu.Codec) {
	counted(c, "keys", 3, &p.keys, func(c *pdu.Codec, k *key) {
		pdu.Uint(c, "otar_reject_reason", 3, &k.outcome)
		pdu.Uint(c, "sckn", scknBits, &k.number)
	})
	p.end.layout(c)
}

// cmgGTSI is tables A.30a and A.30b, and ends tables A.20 and A.22.
type cmgGTSI struct {
	group uint32
	end   networkOption
}

func (p *cmgGTSI) layout(c *pdu.Codec) {
	pdu.Uint(c, "gssi", ssiBits, &p.group)
	p.end.layout(c)
}

// gskoProvide is table A.20.
type gskoProvide struct {
	seed  fec.Bits
	key   key
	group cmgGTSI
}

func (p *gskoProvide) layout(c *pdu.Codec) {
	c.Bits("random_seed", randomBits, &p.seed)
	pdu.Uint(c, "gsko_vn", versionBits, &p.key.version)
	p.key.seal(c)
	p.group.layout(c)
}

// gskoResult is table A.22.
type gskoResult struct {
	version uint16
	result  uint8
	group   cmgGTSI
}

func (p *gskoResult) layout(c *pdu.Codec) {
	pdu.Uint(c, "gsko_vn", versionBits, &p.version)
	pdu.Uint(c, "provision_result", 3, &p.result)
	p.group.layout(c)
}

// gskoReject is table A.23.
type gskoReject struct {
	reason uint8
	group  uint32
	end    retryOption
}

func (p *gskoReject) layout(c *pdu.Codec) {
	pdu.Uint(c, "otar_reject_reason", 3, &p.reason)
	pdu.Uint(c, "gssi", ssiBits, &p.group)
	p.end.layout(c)
}
