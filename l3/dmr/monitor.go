package dmr

import (
	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Monitor turns the messages of one carrier into events.
type Monitor struct {
	out    l3.Reporter
	colour l3.Optional[int]
	system l3.Optional[SiteCode]
}

// NewMonitor returns a monitor that reports to out.
func NewMonitor(out l3.Reporter) *Monitor { return &Monitor{out: out} }

// Handle takes the next message of the carrier, and keeps nothing of it.
func (m *Monitor) Handle(msg *mac.Message) {
	at := l3.At(msg.Time, msg.Slot)
	colour, system := m.colour, m.system
	if msg.ColourCode >= 0 {
		colour = l3.Some(msg.ColourCode)
	}
	parses := func(p pdu.PDU) bool {
		_, err := pdu.Parse(msg.Bits, p)
		if err == nil {
			m.out.PDU(at, p)
		}
		return err == nil
	}
	var call *l3.Activity
	switch msg.Kind {
	case mac.CSBK:
		if aloha := new(Aloha); parses(aloha) {
			system = l3.Some(aloha.System)
		} else if grant := new(Grant); len(msg.Bits) == blockBits && msg.Bits[8:16].Uint() == 0 && parses(grant) {
			kind := grantKinds[grant.Opcode]
			call = &l3.Activity{Header: at, Stage: l3.Granted, Hold: 5, CallInfo: l3.CallInfo{
				Source: l3.Some(int64(grant.Source)), Target: l3.Some(int64(grant.Target)), Group: kind.group,
				Service: l3.Voice, Channel: realChannel(grant.Channel), ChannelSlot: grant.Slot, Emergency: grant.Emergency,
			}}
			if kind.data {
				call.Service = l3.Data
			}
		}
	case mac.VoiceHeader, mac.Terminator, mac.EmbeddedLC:
		if user := new(VoiceUser); parses(user) {
			call = &l3.Activity{Header: at, Stage: l3.Traffic, Hold: 1.5, CallInfo: l3.CallInfo{
				Source: l3.Some(int64(user.Source)), Target: l3.Some(int64(user.Target)), Group: !user.Private,
				Service: l3.Voice, Encrypted: user.Privacy, Emergency: user.Emergency,
			}}
		}
	}
	if colour.Known && (colour != m.colour || system != m.system) {
		m.colour, m.system = colour, system
		id := pdu.Fields{pdu.IntField("colour_code", colour.Value)}
		if system.Known {
			id = append(id, system.Value.fields()...)
		}
		m.out.Emit(&l3.System{Header: l3.At(msg.Time, 0), ID: id})
	}
	if call != nil {
		m.out.Emit(call)
	}
}
