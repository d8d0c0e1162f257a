package mpt1327

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// moveCopies is how often a MOVE is sent.
const moveCopies = 3

func (c *Controller) startOwn(j *job, to Address, request *station.Request) {
	j.c, j.operator, j.to = c, request, Destination{Address: to}
	j.parties = Parties{to.Prefix(), to.Ident(), TSCI}
	c.start(j)
}

// Announce sends the status or the short data of an order, from the TSC itself.
func (c *Controller) Announce(o Order) {
	j := &job{demand: demand{kind: jobStatus, status: o.Status, data: true}}
	if o.Kind == OrderShortData {
		var err error
		if j.segments, err = o.ShortData.Segments(o.To.Address, Address(TSCI)); err != nil {
			o.Request.Fail(err.Error())
			return
		}
		j.kind = jobShortData
	}
	c.startOwn(j, o.To.Address, o.Request)
}

// AskSerial has a radio send its security number (clause 15.1.1).
func (c *Controller) AskSerial(radio Address, request *station.Request) {
	c.startOwn(&job{demand: demand{kind: jobSerial}}, radio, request)
}

// DemandRegistration has a radio register (clause 8.3.1), to be denied or accepted
// from now on.
func (c *Controller) DemandRegistration(radio Address, deny bool, request *station.Request) {
	if c.config.Denied = slices.DeleteFunc(c.config.Denied, func(a Address) bool { return a == radio }); deny {
		c.config.Denied = append(c.config.Denied, radio)
	}
	if c.fallBack {
		request.Fail("not in fall-back mode")
		return
	}
	c.startOwn(&job{demand: demand{kind: jobRegistration}}, radio, request)
}

func (j *job) isPoll(pdu.PDU) bool { return j.kind == jobSerial || j.kind == jobRegistration }

func (j *job) poll(pdu.PDU) {
	if j.kind == jobSerial {
		j.ask(&AHYC{Parties: j.parties, Slots: 1}, j.to.Address, 1)
	} else {
		j.ask(j.c.aloha(Aloha{Kind: ALHR, Address: j.to.Address, Mask: individualMask, Frame: 1}), j.to.Address, 1)
	}
}

func (j *job) takePoll(answer pdu.PDU) {
	if p, ok := answer.(*SAMIS); ok {
		j.c.out.Note("%v has the serial number %s", j.to, p.serial())
	}
	j.conclude(&Ack{Kind: ACK})
}

// Invite limits random access to some requests, and to the radios that share the
// low mask bits of an address (clauses 7.2.2 and 7.2.3).
func (c *Controller) Invite(kind AlohaKind, address Address, mask uint8) {
	if mask == 0 {
		address = alohaFill
	}
	c.control.invitation = Aloha{Kind: kind, Address: address, Mask: mask}
}

// SetTemporary starts or ends temporary registration (MPT 1343 clause 10.1.1).
func (c *Controller) SetTemporary(temporary bool) {
	c.config.Registration.Temporary, c.control.broadcasts = temporary, 0
}

// MoveControl moves the control channel to a spare one (clause 6.1.1).
func (c *Controller) MoveControl(channel int, request *station.Request) {
	k := &c.control
	if !slices.Contains(c.config.Channels, channel) || !c.isSpare(channel) || k.movingTo != 0 || c.callOn(k.number) != nil {
		request.Fail("channel in use")
		return
	}
	k.movingTo = channel
	left := moveCopies
	k.post(letter{Transmission: Transmission{PDU: &MOVE{Address: alohaFill, Control: channel}, Copies: moveCopies}, onSent: func(float64) {
		if left--; left == 0 {
			k.moveTo(channel)
			request.Succeed()
		}
	}})
}

func (k *controlChannel) moveTo(channel int) {
	k.number, k.movingTo, k.nextAt = channel, 0, math.Inf(-1)
}

// SetFailed says whether a channel is out of order.
func (c *Controller) SetFailed(channel int, failed bool) {
	if c.failed = slices.DeleteFunc(c.failed, func(number int) bool { return number == channel }); !failed {
		return
	}
	c.failed = append(c.failed, channel)
	if call := c.callOn(channel); call != nil {
		call.Fire(channelFails, nil)
	}
}

// replaceFailedControl moves without a word, and leaves the radios to hunt.
func (c *Controller) replaceFailedControl() {
	if i := slices.IndexFunc(c.config.Channels, c.isSpare); i >= 0 && !c.fallBack && c.control.movingTo == 0 {
		c.control.moveTo(c.config.Channels[i])
	}
}

// SetFallBack starts or ends fall-back mode, in which the first channel alone serves
// for control and for calls (MPT 1343 clause 13).
func (c *Controller) SetFallBack(on bool, request *station.Request) {
	enter := &station.Request{Report: func(result station.Result, cause string) {
		if result == station.Succeeded {
			c.fallBack = on
		}
		conclude(request, result == station.Succeeded, cause)
	}}
	if first := c.config.Channels[0]; on && c.control.number != first {
		c.MoveControl(first, enter)
	} else {
		enter.Succeed()
	}
}

// Clear ends the call on a channel, and reports whether there was one.
func (c *Controller) Clear(channel int) bool {
	call := c.callOn(channel)
	return call != nil && call.Fire(operatorEnds, nil)
}

// Replace moves the call on a channel to a spare one (clause 9.1.2.4), and reports
// whether it could. A radio that is talking does not hear of it.
func (c *Controller) Replace(channel int) bool {
	call, i := c.callOn(channel), slices.IndexFunc(c.config.Channels, c.isSpare)
	if call == nil || !call.In(active) || i < 0 {
		return false
	}
	c.control.withdraw(&call.letters)
	call.channel = c.config.Channels[i]
	grants := slices.Clone(call.grants)
	for _, party := range slices.Concat(call.units, call.groups) {
		if party != call.target && party != call.parties.caller() {
			grants = append(grants, Parties{party.Prefix(), party.Ident(), INCI})
		}
	}
	for _, p := range grants {
		grant := call.grantFor(p)
		grant.Copies, grant.Routine = grantCopies, false
		c.sendTraffic(channel, grant)
	}
	call.info.Channel = l3.Some(call.channel)
	call.report(l3.Update, "")
	return true
}
