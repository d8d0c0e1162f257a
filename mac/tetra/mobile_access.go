package tetra

// randomAccess is the state of one random access attempt (23.5.1.4).
type randomAccess struct {
	// frames counts from its start, and sent its transmissions.
	frames, sent int
	// wait is what is left of WT, and subslots how many are to pass up to the chosen
	// one, or 0 before the choice.
	wait, subslots int
	attempt        attempt
}

// randomAccess returns the block to send in a subslot of this slot, if any.
func (m *Mobile) randomAccess(e *Emission, t TDMATime) (blocks []Block, subslot int, err error) {
	s := &m.sender
	r := &s.access
	if !m.hasWork() {
		*r = randomAccess{}
	}
	if !m.hasWork() || len(s.grants) > 0 || s.reservation > 0 {
		return nil, 0, nil
	}
	if r.frames++; r.wait > 0 {
		return nil, 0, nil
	}
	out, allowed := m.link.ready(), int(m.parameters.Transmissions)
	emergency := out != nil && out.Emergency
	if emergency {
		allowed *= 2
	}
	if r.sent >= allowed || r.frames > m.config.Parameters.T205 {
		if *r, m.link.owed = (randomAccess{}), false; out != nil {
			m.link.finish(false)
		}
		return nil, 0, nil
	}
	subslot, chosen := m.chooseSubslot(m.accessFields(t), emergency)
	if !chosen {
		return nil, 0, nil
	}
	if r.attempt, err = m.compose(SCHHU); err != nil {
		return nil, 0, err
	}
	r.sent, r.wait = r.sent+1, int(m.parameters.WaitingTime)
	m.announce(e, r.attempt, len(r.attempt.blocks) == 1)
	return r.attempt.blocks[:1], subslot, nil
}

// chooseSubslot is the first try of 23.5.1.4.5, and otherwise the choice from an
// access frame of 23.5.1.4.6 and 23.5.1.4.7.
func (m *Mobile) chooseSubslot(fields [2]uint8, emergency bool) (subslot int, chosen bool) {
	const alwaysImmediate = 15
	r, p := &m.sender.access, &m.parameters
	if r.sent == 0 && (emergency || p.Immediate == alwaysImmediate || r.frames <= int(p.Immediate)) {
		if subslot = m.config.Rand.IntN(2); fields[subslot] == reservedSubslot {
			subslot = 1 - subslot
		}
		return subslot, fields[subslot] != reservedSubslot
	}
	for subslot, field := range fields {
		if length := baseFrameLengths[field]; r.subslots == 0 && length > 0 {
			// The factor does not hold on an assigned channel (23.5.1.4.11).
			if p.LongFrames && m.at == m.control {
				length *= 4
			}
			r.subslots = 1 + m.config.Rand.IntN(length)
		}
		if field != reservedSubslot && r.subslots > 0 {
			if r.subslots--; r.subslots == 0 {
				return subslot, true
			}
		}
	}
	return 0, false
}
