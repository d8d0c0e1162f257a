package tetrapol

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
)

const (
	// A private call and a data connection are announced once, and nothing shows
	// them again unless their channel is heard.
	privateHold, dataHold = 180, 30
	// setupSeconds is longer than a terminal rings.
	setupSeconds = 90
)

// part is what a terminal is in the transaction that it is setting up.
type part uint8

const (
	unknownPart part = iota
	calling
	called
)

// terminal is what is known of the holder of a temporary identity (4.3.1.2). There
// can be no more of them than there are link addresses.
type terminal struct {
	identity l3.Optional[int64]
	setup
}

// setup is what has been heard of a call before its channel.
type setup struct {
	since  float64
	part   part
	caller tsdu.Address
	key    tsdu.Key
	// connect is the order that D_CALL_START will execute (4.3.8.2).
	connect *tsdu.CallConnect
}

func identity(a tsdu.Address) l3.Optional[int64] {
	number, ok := a.Terminal()
	return l3.Optional[int64]{Value: number, Known: ok}
}

func (m *Monitor) followTerminal(message *mac.Message, t tsdu.TSDU) {
	if !message.Address.Individual() || message.Kind == mac.Link {
		return
	}
	now, tti := message.Time, message.Address.Identity()
	rt := m.terminals[tti]
	if rt == nil {
		if m.terminals == nil {
			m.terminals = map[mac.Address]*terminal{}
		}
		rt = new(terminal)
		m.terminals[tti] = rt
	}
	if now-rt.since > setupSeconds {
		rt.setup = setup{}
	}
	switch t := t.(type) {
	case *tsdu.RegistrationRequest:
		*rt = terminal{identity: m.registration(message, t.Terminal, l3.Requested, "")}
	case *tsdu.RegistrationAck:
		*rt = terminal{identity: m.registration(message, t.Terminal, l3.Accepted, "")}
	case *tsdu.RegistrationNak:
		m.registration(message, t.Terminal, l3.Refused, t.Cause.String())
		delete(m.terminals, tti) // 5.3.3.3
	case *tsdu.CallSetup:
		rt.setup = setup{since: now, part: called, caller: t.Caller}
	case *tsdu.CallConnect:
		rt.since, rt.connect, rt.key = now, t, t.Challenge.Key
		m.privateCall(now, tti, rt)
	case *tsdu.CallStart:
		if t.HasKey && rt.connect != nil {
			rt.key = t.Key
			m.privateCall(now, tti, rt)
		}
		rt.setup = setup{}
	case *tsdu.DataChallenge:
		rt.setup = setup{since: now, part: calling, key: t.Cipher}
	case *tsdu.DownlinkRequest:
		rt.setup = setup{since: now, part: called, key: t.Cipher}
	case *tsdu.ConnectDCH:
		m.dataCall(now, tti, rt, t)
	case *tsdu.Bare:
		switch t.Code {
		case tsdu.DCallAlert:
			rt.setup = setup{since: now, part: calling}
		case tsdu.DConnectCCH:
			m.dataCall(now, tti, rt, nil)
		}
	case *tsdu.Caused:
		m.ending(now, tti, rt, t)
	}
}

func (m *Monitor) registration(message *mac.Message, address tsdu.Address, result l3.Result, cause string) l3.Optional[int64] {
	radio := identity(address)
	if radio.Known {
		m.out.Emit(&l3.Registration{
			Header: l3.At(message.Time, 0), Radio: radio.Value, Action: l3.Register, Result: result, Cause: cause,
			Details: pdu.Fields{pdu.IntField("tti", message.Address.Identity())},
		})
	}
	return radio
}

// parties describes a call from the side of one terminal.
func (rt *terminal) parties(tti mac.Address, service l3.Service) l3.CallInfo {
	info := l3.CallInfo{Service: service, Encrypted: rt.key.Encrypted(), Details: keyFields(rt.key)}
	name := "tti"
	switch rt.part {
	case calling:
		info.Source, name = rt.identity, "source_tti"
	case called:
		info.Source, info.Target, name = identity(rt.caller), rt.identity, "target_tti"
		if digits := rt.caller.String(); digits != "" && !info.Source.Known {
			info.Details = append(info.Details, pdu.TextField("caller", digits))
		}
	}
	info.Details = append(info.Details, pdu.IntField(name, tti))
	return info
}

func (m *Monitor) privateCall(now float64, tti mac.Address, rt *terminal) {
	s := m.sighting(now, l3.Granted, rt.parties(tti, l3.Voice))
	s.Channel, s.assignment, s.tti, s.Hold = l3.Some(rt.connect.Channel), rt.connect.Assignment, tti, privateHold
	m.out.Emit(s)
}

// dataCall reports a data connection, which is on the control channel if connect is
// nil (5.8.2).
func (m *Monitor) dataCall(now float64, tti mac.Address, rt *terminal, connect *tsdu.ConnectDCH) {
	s := m.sighting(now, l3.Granted, rt.parties(tti, l3.Data))
	if connect != nil {
		s.Channel, s.assignment = l3.Some(connect.Channel), connect.Assignment
	}
	s.tti, s.Hold = tti, dataHold
	m.out.Emit(s)
}

func (m *Monitor) ending(now float64, tti mac.Address, rt *terminal, t *tsdu.Caused) {
	switch t.Code {
	case tsdu.DRelease, tsdu.DDataEnd: // 5.4.7, 5.8.2.5.1
		s := m.sighting(now, l3.Released, l3.CallInfo{})
		s.tti, s.Cause, rt.setup = tti, t.Cause.String(), setup{}
		m.out.Emit(s)
	case tsdu.DReject, tsdu.DRefusal:
		rt.setup = setup{}
	}
}
