package nxdnsim

import (
	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/l3/nxdn"
)

// chart logs what one station sends, and marks as routine what only repeats itself.
type chart struct {
	// named is the latest go-to message for each repeater, or at 0 the latest REG_COMM.
	named [maxRepeater + 1]struct {
		id uint16
		at float64
	}
	// last is the previous frame's message, and to the latest addressee.
	last, to string
}

func (c *chart) log(n *sim.Network, path *sim.Path, from *sim.Radio, f *nxdn.Frame) {
	const sameLinkSeconds = 1
	info := &f.Info.Value
	sent := sim.Sent{T: f.Time, From: from, PDU: info, Routine: info.Kind != nxdn.EndOfTransmission && info.Kind != nxdn.HaltRepeater}
	if from == nil && (info.Kind == nxdn.GoTo || info.Kind == nxdn.RegistrationCommand) {
		named := &c.named[info.Repeater]
		sent.Routine = named.id == info.ID && f.Time-named.at < sameLinkSeconds || info.ID%numbersPerPrefix > maxNumber
		sent.To, named.id, named.at = n.Party(int64(info.ID), !info.ToUnit), info.ID, f.Time
	}
	path.Log(sent)
	if f.Message == nil {
		return
	}
	sent.PDU, sent.To = f.Message, ""
	id, group, named := f.Addressee()
	_, isBlock := f.Message.(*nxdn.UserData)
	if named {
		c.to = n.Party(int64(id), group)
	}
	if from == nil && (named || isBlock) {
		sent.To = c.to
	}
	switch name := f.Message.Name(); name {
	case "CALL_RESP", "CALL_CONN_RESP", "HEAD_DLY":
		sent.Routine = c.last == name+c.to
	case "TX_REL":
		sent.Routine = info.Kind == nxdn.IdleRepeater
	default:
		sent.Routine = !named && !isBlock
	}
	c.last = f.Message.Name() + c.to
	path.Log(sent)
}
