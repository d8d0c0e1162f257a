package nxdn

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// pagingFrames is how long a radio is given to follow the go-to message of a link
// that the controller starts.
const pagingFrames = 6

// order is a link that the controller wants to a radio, once a repeater is free.
type order struct {
	request  *station.Request
	link     *CallControl
	deadline float64
	start    func(*trunk)
}

func (c *Controller) place(request *station.Request, kind CallType, source uint16, start func(*trunk)) {
	link := &CallControl{CallType: kind, MultiSystem: c.config.multiSite(), Source: source, Destination: uint16(request.Target.Value)}
	if c.config.multiSite() && !c.serves(link.target()) {
		request.Fail(callCauses.of(calledNotRegistered))
		return
	}
	c.orders = append(c.orders, &order{request, link, c.now + c.config.TrAck, start})
}

func (c *Controller) serveOrders() {
	c.orders = slices.DeleteFunc(c.orders, func(o *order) bool {
		t, busy := c.freeTrunk(o.link.Destination), c.engaged(o.link.target())
		switch {
		case t != nil && !busy:
			t.seize(o.link)
			t.out = headDelay(o.link, pagingFrames)
			o.start(t)
		case c.now < o.deadline:
			return false
		case busy:
			o.request.Fail(callCauses.of(calledBusy))
		default:
			o.request.Fail(noFreeRepeater)
		}
		return true
	})
}

// headDelay names the parties in frames that a late receiver may miss (TS 1-F clause 13.3).
func headDelay(link *CallControl, count int) (frames []Frame) {
	for count--; count >= 0; count-- {
		message := link.as(HeadDly)
		message.Delay = uint16(count)
		frames = append(frames, frameOf(message))
	}
	return frames
}

// Authenticate checks the serial number of the request's target (TS 1-F clause 10.5).
func (c *Controller) Authenticate(request *station.Request) {
	c.place(request, SessionCall, controllerNumber, func(t *trunk) {
		t.machine.Fire(onOrder, nil)
		t.session.order = request
		t.session.machine.Fire(onAuthenticate, nil)
	})
}

// Write sends a record of system data to the request's target (TS 1-F clause 17.4).
func (c *Controller) Write(request *station.Request, record *SystemData) {
	data := encodeRecord(record)
	if data == nil {
		request.Fail("the record is too long")
		return
	}
	c.place(request, SessionCall, controllerNumber, func(t *trunk) {
		t.machine.Fire(onOrder, nil)
		t.session.order, t.session.data = request, data
		t.session.machine.Fire(onWrite, nil)
	})
}

// encodeRecord returns nil for a record that does not fit its length.
func encodeRecord(record *SystemData) []byte {
	bits, err := pdu.Encode(record)
	if err != nil {
		return nil
	}
	return bits.Pack(nil)
}

// ChannelList returns the SITE_CH_INFO of the site's repeaters.
func (c *Controller) ChannelList() *SystemData {
	return &SystemData{Opcode: SiteChInfo, Repeaters: c.config.Repeaters}
}

// SiteList returns the SYS_INFO of the system's sites.
func (c *Controller) SiteList() *SystemData {
	record := &SystemData{Opcode: SysInfo}
	for i, site := range c.sites[:min(len(c.sites), maxListedSites)] {
		plan := &site.config.SitePlan
		record.Sites = append(record.Sites, ListedSite{
			Index: uint8(i), Location: plan.Location, Option: siteAdded | plan.Area,
			Collect: [2]Repeater{plan.repeater(plan.Collect[0]), plan.repeater(plan.Collect[1])},
		})
	}
	return record
}

// CallFromPhone connects a call from the PSTN, whose caller talks for the request's
// seconds and hangs up (TS 1-F clause 11.8).
func (c *Controller) CallFromPhone(request *station.Request, speech []fec.Bits) {
	if !c.config.Phone {
		request.Fail(callCauses.of(serviceUnavailable))
		return
	}
	c.place(request, InterconnectCall, phoneNumber, func(t *trunk) {
		t.machine.Fire(onDial, nil)
		t.request = request
		t.connectPhone(speech)
		t.machine.StartInState(onOnHook, float64(len(t.out))*frameSeconds+request.Seconds)
		request.Succeed()
	})
}

// dialOut is TS 1-F clause 11.7.2.
func (t *trunk) dialOut(f *Frame) {
	if m := f.call(); m.CallType == SpeedDialCall {
		t.observer.Note("dials entry %d for %d", m.SpeedDial, m.Source)
	} else {
		t.observer.Note("dials %s for %d", m.Digits, m.Source)
	}
	t.connectPhone(nil)
}

// connectPhone leaves the downlink to the phone's speech (TS 1-F clause 18.13.2).
func (t *trunk) connectPhone(speech []fec.Bits) {
	t.sendAssignment()
	call := t.link.answer(VCall, phoneNumber)
	t.out, t.voice = append(t.out, frameOf(call)), newTalkspurt(call, 0, speech, 0)
}

// command is a REG_COMM that waits for its radio to register (TS 1-F clause 9.2).
type command struct {
	request *station.Request
	unit    uint16
	// unsent counts the messages still due in this try.
	unsent, tries int
	deadline      float64
}

// CommandRegistration tells the request's target to register.
func (c *Controller) CommandRegistration(request *station.Request) {
	c.commands = append(c.commands, &command{request: request, unit: uint16(request.Target.Value)})
}

func (c *Controller) serveCommands() {
	const messages = 3
	c.commands = slices.DeleteFunc(c.commands, func(m *command) bool {
		if c.now < m.deadline {
			return false
		}
		if m.tries++; m.tries > 1+c.config.NrRet {
			m.request.Fail(noAnswer)
			return true
		}
		m.unsent, m.deadline = messages, c.now+c.config.TrAck
		return false
	})
}

// command returns one that is due on this repeater, or nil.
func (t *trunk) command() *command {
	for _, c := range t.commands {
		if c.unsent > 0 && t.homeOf(c.unit) == t.number {
			return c
		}
	}
	return nil
}

func (c *Controller) obeyed(unit uint16) {
	c.commands = slices.DeleteFunc(c.commands, func(m *command) bool {
		if m.unit == unit {
			m.request.Succeed()
		}
		return m.unit == unit
	})
}
