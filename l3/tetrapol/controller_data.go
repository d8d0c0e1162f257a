package tetrapol

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
)

// dataTransfer is a data connection on the control channel (5.8.2).
type dataTransfer struct {
	call l3.Call
	// down is what the network has to send, and request whose it is.
	down    []byte
	request *station.Request
}

// acceptData follows 5.8.2.2.
func (s *session) acceptData(tsdu.TSDU) {
	transfer := &dataTransfer{call: l3.Call{CallInfo: l3.CallInfo{Source: l3.Some(s.id())}}}
	s.connection.send(&tsdu.DataChallenge{Challenge: s.challenge(func(ok bool) { s.connectData(transfer, ok) })})
}

// Push sends the request's data to the target on a data connection (5.8.2.3).
func (c *Controller) Push(request *station.Request) {
	s := c.present(request.Target.Value)
	switch {
	case s == nil:
		request.Fail(tsdu.CalledAbsent.String())
	case s.call != nil:
		request.Fail(tsdu.CalledBusy.String())
	default:
		transfer := &dataTransfer{call: l3.Call{CallInfo: l3.CallInfo{Target: request.Target}}, down: request.Data, request: request}
		challenge := c.draw()
		s.enqueue(&job{
			application:  dataApplication,
			first:        &tsdu.DownlinkRequest{DataChallenge: tsdu.DataChallenge{Challenge: challenge}, Transfer: tsdu.Transfer{Mode: tsdu.UDPMessage}},
			acknowledged: func() { s.expect(challenge, func(ok bool) { s.connectData(transfer, ok) }) },
			failed:       func(cause tsdu.Cause) { request.Fail(cause.String()) },
		})
	}
}

// connectData assigns the control channel (4.3.8), and then opens the connection or,
// for a terminal that failed to prove itself, releases it (5.8.2.3.5).
func (s *session) connectData(transfer *dataTransfer, authentic bool) {
	s.network.calls++
	transfer.call.Number, transfer.call.Service = s.network.calls, l3.Data
	s.reportData(transfer, l3.Start, "")
	next := &job{
		application: dataApplication, first: &tsdu.Bare{Code: tsdu.DCCHOpen},
		acknowledged: func() { s.openData(transfer) },
		failed: func(cause tsdu.Cause) {
			s.reportData(transfer, l3.End, cause.String())
			transfer.request.Fail(cause.String())
		},
	}
	if !authentic {
		next.first = &tsdu.Caused{Code: tsdu.DRelease, Cause: tsdu.KeyError}
		next.acknowledged = func() {
			s.finish(nil)
			next.failed(tsdu.KeyError)
		}
	}
	s.jobs = append([]*job{next}, s.jobs...)
	s.finish(&tsdu.Bare{Code: tsdu.DConnectCCH})
}

func (s *session) reportData(transfer *dataTransfer, phase l3.Phase, cause string) {
	s.Observer.Event(&l3.Call{Number: transfer.call.Number, Phase: phase, CallInfo: transfer.call.CallInfo, Cause: cause})
}

func (s *session) openData(transfer *dataTransfer) {
	if s.data = transfer; transfer.down != nil {
		s.connection.send(&tsdu.Opaque{Code: tsdu.DDataMsgDown, Body: transfer.down})
		message := &l3.Message{Target: l3.Some(s.id())}
		setContent(message, transfer.down)
		s.Observer.Event(message)
	}
	s.machine.Fire(dataOpen, nil)
}

// takeData passes a terminal's message on, as the application behind the network would.
func (s *session) takeData(t tsdu.TSDU) {
	start(s.machine, s.network.parameters, "T781")
	message, ok := t.(*tsdu.Typed)
	if !ok {
		return
	}
	onward := &station.Request{Target: l3.Some(message.Terminal), Data: message.Data, Report: func(result station.Result, cause string) {
		if result == station.Failed {
			s.Observer.Note("a message from %d was not delivered: %s", s.id(), cause)
		}
	}}
	if len(message.Groups) > 0 {
		onward.Target, onward.Group = l3.Some(message.Groups[0]), true
	}
	if onward.Group || message.Value == asDatagram {
		s.network.Announce(onward)
	} else {
		s.network.Push(onward)
	}
}

// isTransferring reports whether the link is still at work, either way.
func (s *session) isTransferring(tsdu.TSDU) bool {
	return !s.connection.link.Idle() || s.control.Polling(s.tti)
}

// endData follows 5.8.2.5.1.
func (s *session) endData(tsdu.TSDU) {
	s.connection.close(&tsdu.Caused{Code: tsdu.DDataEnd, Cause: tsdu.DataInactivity})
	s.reportData(s.data, l3.End, tsdu.DataInactivity.String())
	s.data.request.Succeed()
	s.rest(nil)
}

// recipients returns the address of a terminal or a group, and the cells to send to.
func (c *Controller) recipients(target int64, group bool) (mac.Address, []*servedCell) {
	if group {
		return mac.Address(target), c.cells
	}
	if s := c.present(target); s != nil {
		return s.tti, []*servedCell{s.servedCell}
	}
	return mac.NoStation, nil
}

// Announce broadcasts the request's text or data with notification (5.8.5). Nothing
// acknowledges it.
func (c *Controller) Announce(request *station.Request) {
	to, cells := c.recipients(request.Target.Value, request.Group)
	if len(cells) == 0 {
		request.Fail(tsdu.CalledAbsent.String())
		return
	}
	c.lastReference = (c.lastReference + 1) & 0xffff
	datagram := &tsdu.Datagram{Code: tsdu.DDatagram, Reference: c.lastReference, Data: append([]byte(request.Text), request.Data...)}
	for _, cell := range cells {
		cell.control.Page(to)
		cell.sendEverywhere(to, dataApplication, &tsdu.Datagram{Code: tsdu.DDatagramNotify, Reference: datagram.Reference}, false)
	}
	c.after(c.parameters["D563"], func() {
		for _, cell := range cells {
			cell.send(to, dataApplication, datagram, false)
		}
		message := &l3.Message{Target: request.Target, Group: request.Group}
		setContent(message, datagram.Data)
		cells[0].Observer.Event(message)
		request.Succeed()
	})
}

// deliverStatus follows 5.8.3.2 and 5.8.3.4.
func (c *Controller) deliverStatus(sender int64, status *tsdu.Typed) {
	to, cells := c.recipients(status.Terminal, false)
	if len(status.Groups) > 0 {
		to, cells = c.recipients(status.Groups[0], true)
	}
	onward := &tsdu.Typed{Code: tsdu.DExplicitShortData, Sender: sender, Value: status.Value}
	for _, cell := range cells {
		c.repeat("N565", "D565", func(again bool) { cell.sendEverywhere(to, dataApplication, onward, again) })
	}
}
