package tetra

import (
	"errors"
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// sender is the state of a mobile's uplink. Its timers count signalling frames down,
// and are stopped at 0.
type sender struct {
	access randomAccess
	grants []grantedSlot
	// sending is the message whose later fragments wait for their slots.
	sending attempt
	// reservation is T.202 or T.206, and retry T.251.
	reservation, retry int
}

type grantedSlot struct {
	at       TDMATime
	from, to int
}

// attempt is one LLC PDU on its way out.
type attempt struct {
	blocks []Block
	header header
	llc    *BasicLink
	// out is nil for a bare acknowledgement.
	out  *Outgoing
	asks bool
}

// takeAnswer takes what a PDU to the mobile says of its access and capacity.
func (m *Mobile) takeAnswer(msg *Message) {
	s := &m.sender
	var granted SlotGrant
	switch p := msg.MAC.(type) {
	case *Resource:
		if granted = p.Grant; p.RandomAccessAcknowledged && s.access.sent > 0 {
			tried := s.access.attempt
			s.access = randomAccess{}
			m.begin(tried)
		}
	case *End:
		granted = p.Grant
	}
	if !granted.Present || granted.Delay > longestDelay {
		return
	}
	// A grant ends a random access (23.5.1.4.9).
	s.access = randomAccess{}
	from, to := granted.subslots()
	granted.slots(msg.TDMA, func(t TDMATime, _ int) bool {
		s.grants = append(s.grants, grantedSlot{t, from, to})
		return true
	})
}

// begin notes that the first or only block of an attempt has got through, or has been
// sent where nothing could collide with it.
func (m *Mobile) begin(a attempt) {
	if a.llc.Type != BLData && a.llc.Received == m.link.received {
		m.link.owed = false
	}
	if a.asks {
		m.sender.reservation = m.config.Parameters.T206
	}
	if a.out != nil && a.out == m.link.ready() {
		m.link.busy, m.sender.sending = true, a
		m.advanceFragments()
	}
}

func (m *Mobile) advanceFragments() {
	s := &m.sender
	if s.sending.blocks = s.sending.blocks[1:]; len(s.sending.blocks) > 0 {
		s.reservation = m.config.Parameters.T202
	} else {
		s.sending, s.reservation, s.retry = attempt{}, 0, m.config.Parameters.T251
	}
}

// retransmit follows a fragmentation that failed, or the expiry of T.251.
func (m *Mobile) retransmit() {
	m.sender.sending, m.sender.reservation = attempt{}, 0
	if m.link.exhausted(m.config.Parameters.N252 + 1) {
		m.link.finish(false)
	}
}

func (m *Mobile) talking() bool { return m.speech != nil && m.watch.uplinkTraffic && m.move == nil }

// countFrame runs the timers. Most count only frames with room for signalling (A.1).
func (m *Mobile) countFrame(t TDMATime) {
	s := &m.sender
	s.grants = slices.DeleteFunc(s.grants, func(g grantedSlot) bool {
		return (g.at.index()-t.index()+slotsPerHyperframe)%slotsPerHyperframe > slotsPerHyperframe/2
	})
	signalling := !m.watch.downlinkTraffic || t.Frame == controlFrame
	if signalling && s.access.wait > 0 {
		s.access.wait--
	}
	if signalling && s.reservation > 0 && len(s.grants) == 0 {
		if s.reservation--; s.reservation == 0 && s.sending.out != nil {
			m.retransmit()
		}
	}
	if (signalling || m.talking()) && s.retry > 0 {
		if s.retry--; s.retry == 0 {
			m.retransmit()
		}
	}
}

// transmit returns the burst for the uplink slot that starts at a time, if any: in
// granted capacity, as traffic or by random access.
func (m *Mobile) transmit(t TDMATime, start float64) ([]Emission, error) {
	e := Emission{CarrierHz: m.at.hz, Slot: t.Slot}
	var slot Slot
	var subslot int
	var err error
	if i := slices.IndexFunc(m.sender.grants, func(g grantedSlot) bool { return g.at.sameSlot(t) }); i >= 0 {
		g, channel := m.sender.grants[i], SCHHU
		if m.sender.grants, subslot = slices.Delete(m.sender.grants, i, i+1), g.from; g.to-g.from == 2 {
			channel = SCHF
		}
		slot.Blocks, err = m.useGrant(&e, channel)
	} else if m.talking() && t.Frame != controlFrame {
		slot.Traffic = m.speech()
		slot.Blocks, err = m.steal(&e)
	} else if !m.willSteal() {
		slot.Blocks, subslot, err = m.randomAccess(&e, t)
	}
	if err != nil || slot.Blocks == nil && slot.Traffic == nil {
		return nil, err
	}
	e.Time, e.Blocks = start+float64(uplinkDelayBits+subslot*subslotBits)/phy.Rate, slot.Blocks
	e.Bits, err = m.transmitter.AppendUplink(nil, slot)
	return []Emission{e}, err
}

func (m *Mobile) hasWork() bool { return m.link.owed || m.link.ready() != nil }

// compose makes the next LLC PDU, starting on a channel. A message that does not fit
// beside an acknowledgement follows it (22.3.2.3 d).
func (m *Mobile) compose(channel Channel) (attempt, error) {
	address, later := Address{SSI, m.config.SSI}, SCHF
	access, data := &Access{Address: address}, &Data{Address: address}
	a, request := attempt{header: data, out: m.link.ready()}, &data.Request
	switch channel {
	case SCHHU:
		a.header, request = access, &access.Request
	case STCH:
		later = STCH
	}
	var sdu fec.Bits
	if a.llc, sdu = m.link.pdu(a.out, m.link.owed); m.link.owed && (Unit{a.header, sdu}).size() > channel.Bits() {
		if a.asks = channel != STCH && m.move == nil; a.asks {
			*request = CapacityRequest{Present: true, Reservation: 1}
		}
		a.out = nil
		a.llc, sdu = m.link.pdu(nil, true)
	}
	var err error
	a.blocks, err = fragment(Unit{a.header, sdu}, channel, later)
	return a, err
}

// announce notes an attempt's first block in the emission.
func (m *Mobile) announce(e *Emission, a attempt, whole bool) {
	m.link.begun = m.link.begun || a.out != nil
	if whole {
		e.carry(a.header, m.config.SSI, a.llc, a.out)
		return
	}
	_, start, _, _ := fragmentHeaders(a.header, a.blocks[0].Channel)
	e.carry(start, m.config.SSI, nil, nil)
}

// useGrant fills reserved capacity: with the next fragment, with what waits, or with
// a null PDU.
func (m *Mobile) useGrant(e *Emission, channel Channel) ([]Block, error) {
	s := &m.sender
	if a := s.sending; a.out != nil && a.blocks[0].Channel == channel {
		switch {
		case len(a.blocks) > 1:
			e.carry(&Frag{}, m.config.SSI, nil, nil)
		case channel == SCHHU:
			e.carry(&SubslotEnd{}, m.config.SSI, a.llc, a.out)
		default:
			e.carry(&UplinkEnd{}, m.config.SSI, a.llc, a.out)
		}
		m.advanceFragments()
		return a.blocks[:1], nil
	}
	if s.sending.out != nil {
		if m.retransmit(); !m.camped() {
			return nil, nil
		}
	}
	if s.reservation = 0; !m.hasWork() {
		null, err := packFrom(Address{SSI, m.config.SSI}, Uplink, channel)
		return []Block{null}, err
	}
	a, err := m.compose(channel)
	if err != nil {
		return nil, err
	}
	m.announce(e, a, len(a.blocks) == 1)
	m.begin(a)
	return a.blocks[:1], nil
}

// willSteal reports whether a talker's next message can wait for its next slot of
// traffic, where nothing collides with it.
func (m *Mobile) willSteal() bool {
	if !m.talking() || !m.hasWork() {
		return false
	}
	_, err := m.compose(STCH)
	return err == nil
}

// steal returns the blocks that take the place of traffic (23.8.4). A message that
// needs more than a slot waits for frame 18.
func (m *Mobile) steal(e *Emission) ([]Block, error) {
	if !m.hasWork() {
		return nil, nil
	}
	a, err := m.compose(STCH)
	if err != nil {
		if errors.Is(err, ErrNoRoom) {
			err = nil
		}
		return nil, err
	}
	blocks := a.blocks
	a.blocks, m.sender.access = blocks[:1], randomAccess{}
	m.announce(e, a, true)
	m.begin(a)
	return blocks, nil
}
