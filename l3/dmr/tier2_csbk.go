package dmr

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// The opcodes of the CSBKs of part 2. Tier III reuses that of the wake-up for
// TD_GRANT_MI.
const (
	opCallRequest   Opcode = 4
	opCallAnswer    Opcode = 5
	opChannelTiming Opcode = 7
	opRefusal       Opcode = 38
	opWakeUp        Opcode = 56
	opPreamble      Opcode = 61
)

// wakeUp asks a repeater, its target, to start transmitting.
type wakeUp struct{ Parties }

func (*wakeUp) Name() string { return "BS_Dwn_Act" }

func (w *wakeUp) Layout(c *pdu.Codec) {
	layoutCSBK(c, opWakeUp)
	c.Reserved(16)
	w.layoutParties(c)
}

// callRequest asks whether a radio is there before a private call.
type callRequest struct {
	VoiceOptions
	Parties
}

func (*callRequest) Name() string { return "UU_V_Req" }

func (r *callRequest) Layout(c *pdu.Codec) {
	layoutCSBK(c, opCallRequest)
	r.layoutVoiceOptions(c)
	c.Reserved(8)
	r.layoutParties(c)
}

// callAnswer answers a callRequest.
type callAnswer struct {
	VoiceOptions
	answer uint8
	Parties
}

var answerNames = []string{0x20: "proceed", 0x21: "deny"}

func (*callAnswer) Name() string { return "UU_Ans_Rsp" }

func (a *callAnswer) Layout(c *pdu.Codec) {
	layoutCSBK(c, opCallAnswer)
	a.layoutVoiceOptions(c)
	named(c, "answer", 8, &a.answer, answerNames)
	a.layoutParties(c)
}

// refusal says that a request, named by its opcode, is not supported.
type refusal struct {
	addressesValid, fromRadio bool
	service                   Opcode
	reason                    uint8
	Parties
}

var refusalNames = []string{0x21: "not supported"}

func (*refusal) Name() string { return "NACK_Rsp" }

func (r *refusal) Layout(c *pdu.Codec) {
	layoutCSBK(c, opRefusal)
	c.Bool("additional_information", &r.addressesValid)
	c.Bool("from_radio", &r.fromRadio)
	pdu.Uint(c, "service_type", 6, &r.service)
	named(c, "reason", 8, &r.reason, refusalNames)
	r.Source.layout(c, "source")
	r.Target.layout(c, "target")
}

// preamble wakes scanning radios for the blocks that follow. Capacity Plus and
// XPT have 16-bit addresses and keep their own state in the octet above each.
type preamble struct {
	features    FeatureSet
	narrow      bool
	data, group bool
	blocks      uint8
	vendor      [2]uint8
	Parties
}

func (*preamble) Name() string { return "Pre_CSBK" }

func (p *preamble) Layout(c *pdu.Codec) {
	layoutHead(c, true, opPreamble, &p.features)
	c.Bool("data", &p.data)
	c.Bool("group", &p.group)
	c.Reserved(6)
	pdu.Uint(c, "blocks", 8, &p.blocks)
	if p.narrow {
		p.layoutNarrow(c, &p.vendor)
	} else {
		p.layoutParties(c)
	}
}

func (p *Parties) layoutNarrow(c *pdu.Codec, vendor *[2]uint8) {
	pdu.Uint(c, "vendor_1", 8, &vendor[0])
	pdu.Uint(c, "target", 16, &p.Target)
	pdu.Uint(c, "vendor_2", 8, &vendor[1])
	pdu.Uint(c, "source", 16, &p.Source)
}

// channelTiming spreads one radio's slot timing in TDMA direct mode.
type channelTiming struct {
	syncAge                            uint16
	generation                         uint8
	leader, source                     uint32
	newLeader                          bool
	leaderPreference, sourcePreference uint8
	opcode                             uint8
}

var timingOpcodeNames = []string{"unaligned request", "unaligned terminator", "aligned status", "aligned push"}

func (*channelTiming) Name() string { return "CT_CSBK" }

func (t *channelTiming) Layout(c *pdu.Codec) {
	layoutCSBK(c, opChannelTiming)
	pdu.Uint(c, "sync_age", 11, &t.syncAge)
	pdu.Uint(c, "generation", 5, &t.generation)
	pdu.Uint(c, "leader_id", 20, &t.leader)
	c.Bool("new_leader", &t.newLeader)
	pdu.Uint(c, "leader_preference", 2, &t.leaderPreference)
	part(c, &t.opcode, 1, 1, true)
	pdu.Uint(c, "source_id", 20, &t.source)
	c.Reserved(1)
	pdu.Uint(c, "source_preference", 2, &t.sourcePreference)
	part(c, &t.opcode, 1, 0, false)
	c.Note(pdu.IntField("timing", t.opcode), pdu.TextField("timing_name", describe.Name(t.opcode, timingOpcodeNames...)))
}
