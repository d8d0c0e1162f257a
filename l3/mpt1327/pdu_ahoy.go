package mpt1327

import "github.com/trunkwave/trunkwave/mac/pdu"

// The functions of the ahoys (clause 5.5.3.2).
const (
	functionAHY  = 0
	functionAHYX = 2
	functionAHYP = 5
	functionAHYQ = 6
	functionAHYC = 7
)

// Supplement is the data codeword that an [AHY] or [AHYD] may have.
type Supplement struct {
	// Present is AD.
	Present bool
	// Form 0 gives the Caller of an interprefix or Include call, and any other has
	// Parameters.
	Form       uint8
	Caller     Address
	Parameters uint64
}

func (s *Supplement) layout(c *pdu.Codec) {
	c.Bool("ad", &s.Present)
	if !s.Present {
		return
	}
	appended(c, s.Form != 0 || s.Caller != 0, func() {
		pdu.Uint(c, "form", 3, &s.Form)
		if s.Form != 0 {
			pdu.Uint(c, "parameters", 44, &s.Parameters)
			return
		}
		c.Reserved(24)
		address(c, "caller_pfix", "caller_ident", &s.Caller)
	})
}

// AHY checks that a radio is available (clause 5.5.3.2.1).
type AHY struct {
	Parties
	Data bool
	// ToCaller is POINT: the caller is to answer, not the called radio.
	ToCaller bool
	// CheckUser asks whether the user or the data equipment is ready too.
	CheckUser  bool
	Emergency  bool
	Supplement Supplement
}

// Name returns "AHY".
func (*AHY) Name() string { return "AHY" }

// Layout implements [pdu.PDU].
func (m *AHY) Layout(c *pdu.Codec) {
	m.layout(c, request(functionAHY))
	c.Bool("d", &m.Data)
	c.Bool("point", &m.ToCaller)
	c.Bool("check", &m.CheckUser)
	c.Bool("e", &m.Emergency)
	m.Supplement.layout(c)
}

// AHYX tells a called radio that its call is cancelled (clause 5.5.3.2.3).
type AHYX struct{ Parties }

// Name returns "AHYX".
func (*AHYX) Name() string { return "AHYX" }

// Layout implements [pdu.PDU].
func (m *AHYX) Layout(c *pdu.Codec) { m.bare(c, functionAHYX) }

// AHYP checks that a called radio or group is on its channel (clause 5.5.3.2.6).
type AHYP struct{ Parties }

// Name returns "AHYP".
func (*AHYP) Name() string { return "AHYP" }

// Layout implements [pdu.PDU].
func (m *AHYP) Layout(c *pdu.Codec) { m.bare(c, functionAHYP) }

// AHYQ delivers a status (clause 5.5.3.2.7).
type AHYQ struct {
	Parties
	Status uint8
	// Sender follows in a data codeword when the calling ident is IPFIXI.
	Sender Address
}

func (m *AHYQ) sender() Address {
	if m.Caller == IPFIXI {
		return m.Sender
	}
	return m.caller()
}

// Name returns "AHYQ".
func (*AHYQ) Name() string { return "AHYQ" }

// Layout implements [pdu.PDU].
func (m *AHYQ) Layout(c *pdu.Codec) {
	m.layout(c, request(functionAHYQ))
	pdu.Uint(c, "status", 5, &m.Status)
	if m.Caller == IPFIXI {
		appended(c, m.Sender != 0, func() {
			c.Reserved(27)
			address(c, "caller_pfix", "caller_ident", &m.Sender)
		})
	}
}

// AHYC tells a radio to send a [SAMIS] or a [HEAD] (clause 5.5.3.2.8).
type AHYC struct {
	Parties
	Slots      uint8
	Descriptor uint8
}

// Name returns "AHYC".
func (*AHYC) Name() string { return "AHYC" }

// Layout implements [pdu.PDU].
func (m *AHYC) Layout(c *pdu.Codec) {
	m.layout(c, request(functionAHYC))
	pdu.Uint(c, "slots", 2, &m.Slots)
	pdu.Uint(c, "desc", 3, &m.Descriptor)
}
