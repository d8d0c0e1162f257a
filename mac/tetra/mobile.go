package tetra

import (
	"math"
	"math/rand/v2"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// MobileConfig describes a [Mobile]. All of it must be set.
type MobileConfig struct {
	SSI        uint32
	Parameters Parameters
	Rand       *rand.Rand
	// InGroup reports whether an SSI is one of the mobile's group addresses.
	InGroup func(ssi uint32) bool
	// DownlinkFailed is called when the radio downlink counter runs out (23.7.3.1.1.3),
	// and ChannelLost when the mobile has left an assigned channel that is no longer
	// its own (N.208).
	DownlinkFailed, ChannelLost func()
}

// broadcastSSI addresses all mobiles.
const broadcastSSI = 1<<identityBits - 1

// place is a physical channel. Its marker is Unallocated on the control channel.
type place struct {
	hz       int64
	timeslot int
	marker   UsageMarker
}

// Mobile is layer 2 of a mobile station. It learns all that it knows of a cell from
// the messages that it is handed.
type Mobile struct {
	config MobileConfig
	at     place
	// control is zero until the mobile camps.
	control place
	move    *move

	transmitter *Transmitter
	parameters  AccessParameters
	// heard numbers the slot that started at heardAt.
	heard   TDMATime
	heardAt float64
	watch   watch
	sleep   sleep
	inCall  bool

	link   acknowledgedLink
	sender sender
	speech func() fec.Bits
}

// move is a change of channel that waits for the link.
type move struct {
	to place
	// drain is set to wait for all that is queued, and not only for an acknowledgement.
	drain  bool
	frames int
}

// NewMobile returns a mobile that is not tuned.
func NewMobile(config MobileConfig) *Mobile { return &Mobile{config: config} }

// Tuned returns the downlink frequency that the mobile receives, or 0.
func (m *Mobile) Tuned() int64 { return m.at.hz }

// Scan leaves the cell and listens to the broadcasts of a carrier, or with 0 to
// nothing. What was still to be sent fails.
func (m *Mobile) Scan(hz int64) {
	unsent := m.link.queue
	*m = Mobile{config: m.config, at: place{hz: hz}, sleep: m.sleep, inCall: m.inCall}
	for _, out := range unsent {
		if out.Done != nil {
			out.Done(false)
		}
	}
}

// Camp goes to the control channel of the cell that sent a SYSINFO. It reports
// whether that gives the parameters for random access (23.5.1.4.10).
func (m *Mobile) Camp(sysInfo *Message) bool {
	info, ok := sysInfo.MAC.(*SysInfo)
	transmitter, err := NewTransmitter(sysInfo.Cell)
	if !ok || err != nil || info.Option != DefaultAccessCode || !sysInfo.TDMA.valid() {
		return false
	}
	m.transmitter, m.parameters, m.control = transmitter, info.AccessCodeA, place{hz: info.DownlinkHz(), timeslot: 1}
	m.heard, m.heardAt = sysInfo.TDMA, sysInfo.Time
	m.watch.timeout = int(info.DownlinkTimeout) * timeoutStepSlots
	m.watch.counter, m.sleep.awake = m.watch.timeout, awakeFrames
	m.enter(m.control)
	return true
}

func (m *Mobile) camped() bool { return m.control.hz != 0 }

func (m *Mobile) enter(to place) {
	if m.move = nil; to == m.at {
		return
	}
	m.at, m.watch = to, watch{timeout: m.watch.timeout, counter: m.watch.counter}
	// A message that has not wholly gone out starts again.
	m.link.busy = m.sender.retry > 0
	m.sender = sender{retry: m.sender.retry}
}

// Follow obeys the channel allocation of a message, if it has one, once the message
// has been acknowledged.
func (m *Mobile) Follow(msg *Message) {
	if msg.Allocation != nil && m.camped() {
		to := place{msg.AllocationHz, msg.Allocation.FirstSlot(), msg.UsageMarker}
		if to.timeslot == 0 {
			to = m.control
		}
		m.leaveFor(to, false)
	}
}

// Release returns to the control channel once all that is queued has been sent.
func (m *Mobile) Release() {
	if m.camped() {
		m.leaveFor(m.control, true)
	}
}

// Quit returns to the control channel at once.
func (m *Mobile) Quit() {
	if m.camped() {
		m.enter(m.control)
	}
}

func (m *Mobile) leaveFor(to place, drain bool) {
	m.move = &move{to: to, drain: drain}
	m.moveIfDue()
}

func (m *Mobile) moveIfDue() {
	// In a call, the chance to acknowledge may be a multiframe away.
	const patienceFrames = framesPerMulti + 2
	if v := m.move; v != nil && (v.to == m.at || v.frames > patienceFrames || !m.link.owed && (!v.drain || m.link.idle())) {
		m.enter(v.to)
	}
}

// Send queues a message on the acknowledged basic link. Outside a cell it fails.
func (m *Mobile) Send(out Outgoing) {
	if m.camped() {
		m.link.add(out)
		m.sleep.awake = awakeFrames
	} else if out.Done != nil {
		out.Done(false)
	}
}

// Talk gives permission to transmit traffic, 432 bits from each call of speech, or
// with nil withdraws it.
func (m *Mobile) Talk(speech func() fec.Bits) { m.speech = speech }

// SetInCall keeps the mobile awake, or lets it sleep again.
func (m *Mobile) SetInCall(inCall bool) { m.inCall = inCall }

// SetEconomy sets the energy economy group and its start point.
func (m *Mobile) SetEconomy(group EconomyGroup, frame, multiframe int) {
	m.sleep = sleep{group: group, start: TDMATime{Slot: 1, Frame: frame, Multiframe: multiframe}.frameIndex(), awake: awakeFrames}
}

// Wants reports whether the mobile would receive a message of the carrier that it is
// tuned to: by its slot, its address and the mobile's sleep.
func (m *Mobile) Wants(msg *Message) bool {
	_, sysInfo := msg.MAC.(*SysInfo)
	if !m.camped() || !msg.TDMA.valid() {
		return sysInfo && !m.camped()
	}
	if msg.TDMA.Slot != m.at.timeslot || m.sleep.skips(msg.TDMA) {
		return false
	}
	_, assign := msg.MAC.(*AccessAssign)
	ssi := msg.Address.Value
	return assign || msg.Address.Kind == SSI && !msg.Encrypted && (ssi == m.config.SSI || ssi == broadcastSSI || m.config.InGroup(ssi))
}

// Handle takes a message that the mobile wants, and reports whether it holds an SDU
// that is news to layer 3.
func (m *Mobile) Handle(msg *Message) bool {
	if !m.camped() {
		return true
	}
	m.heard, m.heardAt = msg.TDMA, msg.Time
	if assign, ok := msg.MAC.(*AccessAssign); ok {
		m.watch.assign, m.watch.assignedAt = *assign, msg.TDMA
		return false
	}
	if msg.Address.Value != broadcastSSI {
		m.sleep.awake = awakeFrames
	}
	if msg.Address.Value != m.config.SSI {
		return len(msg.SDU) > 0
	}
	m.takeAnswer(msg)
	llc, basic := msg.LLC.(*BasicLink)
	if !basic {
		return false
	}
	news := m.link.accept(llc, msg)
	if m.link.acknowledgedBy(llc) {
		m.sender = sender{grants: m.sender.grants}
		m.link.finish(true)
	}
	return news
}

// Advance is called once a slot, two slots after the start of the latest downlink
// slot that has been handed over. It returns the burst that is due now, if any.
func (m *Mobile) Advance(now float64) ([]Emission, error) {
	if !m.camped() {
		return nil, nil
	}
	elapsed := int(math.Round((now - m.heardAt) / slotSeconds))
	t := m.heard.Add(elapsed - uplinkLagSlots)
	if t.Slot != m.at.timeslot {
		return nil, nil
	}
	asleep := m.sleep.skips(t)
	m.sleep.pass(t, !m.inCall && m.at == m.control && m.link.idle())
	if asleep || !m.supervise(t) {
		return nil, nil
	}
	if m.countFrame(t); !m.camped() {
		return nil, nil
	}
	emissions, err := m.transmit(t, m.heardAt+float64(elapsed)*slotSeconds)
	if m.move != nil {
		m.move.frames++
		m.moveIfDue()
	}
	return emissions, err
}
