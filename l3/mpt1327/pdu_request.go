package mpt1327

import "github.com/trunkwave/trunkwave/mac/pdu"

// The functions of the requests (clause 5.5.3.1), which the ahoys share.
const (
	functionRQS = 0
	functionRQX = 2
	functionRQT = 3
	functionRQE = 4
	functionRQR = 5
	functionRQQ = 6
	functionRQC = 7
)

func request(function uint64) opcode { return control(typeRequest).then(3, function) }

// Routing qualifies the called ident of a request (clause 5.5.3.1.1).
type Routing struct {
	// Extension makes the ident a PABX extension, and the flags its exchange.
	Extension bool
	// Otherwise Flag1 bars a group from replying, or marks a long PSTN number.
	Flag1, Flag2 bool
}

func (r *Routing) layout(c *pdu.Codec) {
	c.Bool("ext", &r.Extension)
	c.Bool("flag1", &r.Flag1)
	c.Bool("flag2", &r.Flag2)
}

// RQS asks for a simple call (clause 5.5.3.1.1).
type RQS struct {
	Parties
	Data bool
	// Normal is LEVEL, which is clear for high priority.
	Normal bool
	Routing
}

// Name returns "RQS".
func (*RQS) Name() string { return "RQS" }

// Layout implements [pdu.PDU].
func (m *RQS) Layout(c *pdu.Codec) {
	m.Parties.layout(c, request(functionRQS))
	c.Bool("dt", &m.Data)
	c.Bool("level", &m.Normal)
	m.Routing.layout(c)
}

// RQX cancels a request (clause 5.5.3.1.3).
type RQX struct{ Parties }

// Name returns "RQX".
func (*RQX) Name() string { return "RQX" }

// Layout implements [pdu.PDU].
func (m *RQX) Layout(c *pdu.Codec) { m.bare(c, functionRQX) }

// bare is a request or ahoy with nothing but its parties.
func (p *Parties) bare(c *pdu.Codec, function uint64) {
	p.layout(c, request(function))
	c.Reserved(5)
}

// RQT asks for calls to be diverted (clause 5.5.3.1.4).
type RQT struct {
	Parties
	Calls      Calls
	Cancel     bool
	LongNumber bool
	ThirdParty bool
}

// Name returns "RQT".
func (*RQT) Name() string { return "RQT" }

// Layout implements [pdu.PDU].
func (m *RQT) Layout(c *pdu.Codec) {
	m.layout(c, request(functionRQT))
	pdu.Uint(c, "sd", 2, &m.Calls)
	c.Bool("div", &m.Cancel)
	c.Bool("flag1", &m.LongNumber)
	c.Bool("flag2", &m.ThirdParty)
}

// RQE asks for an emergency call (clause 5.5.3.1.5).
type RQE struct {
	Parties
	Data bool
	Routing
}

// Name returns "RQE".
func (*RQE) Name() string { return "RQE" }

// Layout implements [pdu.PDU].
func (m *RQE) Layout(c *pdu.Codec) {
	m.Parties.layout(c, request(functionRQE))
	c.Bool("d", &m.Data)
	c.Reserved(1)
	m.Routing.layout(c)
}

// RQR asks to register (clause 5.5.3.1.6).
type RQR struct {
	Address Address
	Info    uint16
}

// Name returns "RQR".
func (*RQR) Name() string { return "RQR" }

// Layout implements [pdu.PDU].
func (m *RQR) Layout(c *pdu.Codec) {
	addressed(c, &m.Address, request(functionRQR))
	pdu.Uint(c, "info", 15, &m.Info)
	c.Reserved(3)
}

// RQQ sends a status (clause 5.5.3.1.7).
type RQQ struct {
	Parties
	Status uint8
}

// isHook reports whether m says that a called user is off or on hook.
func (m *RQQ) isHook() bool {
	return m.Called == TSCI && (m.Status == firstStatus || m.Status == lastStatus)
}

// Name returns "RQQ".
func (*RQQ) Name() string { return "RQQ" }

// Layout implements [pdu.PDU].
func (m *RQQ) Layout(c *pdu.Codec) {
	m.layout(c, request(functionRQQ))
	pdu.Uint(c, "status", 5, &m.Status)
}

// RQC asks to send short data (clause 5.5.3.1.8).
type RQC struct {
	Parties
	Slots uint8
	Routing
}

// Name returns "RQC".
func (*RQC) Name() string { return "RQC" }

// Layout implements [pdu.PDU].
func (m *RQC) Layout(c *pdu.Codec) {
	m.Parties.layout(c, request(functionRQC))
	pdu.Uint(c, "slots", 2, &m.Slots)
	m.Routing.layout(c)
}
