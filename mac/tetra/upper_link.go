package tetra

import "github.com/trunkwave/trunkwave/phy/fec"

// link reads the LLC PDU that is a TM-SDU (21.2).
func (u *upperMAC) link(o *origin, m *Message, bits fec.Bits) {
	if basic, sdu, ok := u.basicLink(bits); ok {
		m.LLC, m.SDU = basic, sdu
		return
	}
	if bits[0] == 0 {
		return
	}
	advanced := zeroed(&u.store.advanced)
	if used, err := u.codec.Parse(bits, advanced); err == nil {
		m.LLC = advanced
		if advanced.carriesSegment() {
			m.SDU = o.cell.segments.add(o.time, m.Address, advanced, bits[used:])
		}
	}
}

func (u *upperMAC) basicLink(bits fec.Bits) (p *BasicLink, sdu fec.Bits, ok bool) {
	if len(bits) == 0 || bits[0] != 0 {
		return nil, nil, false
	}
	p = zeroed(&u.store.basic)
	used, err := u.codec.Parse(bits, p)
	if err != nil {
		return nil, nil, false
	}
	if sdu = bits[used:]; p.HasFCS {
		sdu, ok = withoutFCS(sdu)
		p.BadFCS = !ok
	}
	return p, sdu, true
}

func (u *upperMAC) provenByFCS(bits fec.Bits) bool {
	p, _, ok := u.basicLink(bits)
	return ok && p.HasFCS && !p.BadFCS
}
