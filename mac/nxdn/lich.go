package nxdn

import (
	"math"
	"math/bits"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// LICH is the seven bits that say what a frame holds (table 5.2-1): one of the
// RF channels, one of its formats and a direction, ORed together.
type LICH uint8

// The RF channels. Type-D's RTCH2 has the value of Type-C's composite control
// channel, and only the check of what follows tells them apart.
const (
	RCCH  LICH = 0x00
	RTCH  LICH = 0x20
	RDCH  LICH = 0x40
	RTCHC LICH = 0x60
	RTCH2 LICH = 0x60
)

// Outbound marks a frame from a repeater.
const Outbound LICH = 0x01

// The formats of an RCCH. The first three are outbound.
const (
	NormalControl LICH = 0x00
	IdleControl   LICH = 0x02
	CommonControl LICH = 0x04
	LongControl   LICH = 0x08
	ShortControl  LICH = 0x18
)

// The formats of the other RF channels.
const (
	// Single is two FACCH1 outside a superframe.
	Single LICH = 0x00
	// SingleShort is one FACCH1 and a guard time or post field, on Type-D.
	SingleShort LICH = 0x02
	// FastControl is FACCH2, or FACCH3 on Type-D.
	FastControl LICH = 0x08
	// UserData is UDCH, or UDCH2 on Type-D.
	UserData LICH = 0x0E
	// The four formats of a superframe say which halves FACCH1 steals from voice.
	BothStolen   LICH = 0x10
	FirstStolen  LICH = 0x12
	SecondStolen LICH = 0x14
	Voice        LICH = 0x16
	// SuperframeIdle has only its SACCH.
	SuperframeIdle LICH = 0x18
)

const (
	rfChannelMask LICH = 0x60
	formatMask    LICH = 0x1E

	lichBits = 16
	slowBits = 60  // SACCH or SCCH
	halfBits = 144 // FACCH1 or voice
)

// RFChannel is RCCH, RTCH, RDCH, or the value of both RTCHC and RTCH2.
func (l LICH) RFChannel() LICH { return l & rfChannelMask }

// IsOutbound reports whether a repeater sent the frame.
func (l LICH) IsOutbound() bool { return l&Outbound != 0 }

// HasVoice reports whether either half of the frame is voice.
func (l LICH) HasVoice() bool { return l.inSuperframe() && l&0x06 != 0 }

func (l LICH) inSuperframe() bool { return l.RFChannel() != RCCH && l&0x10 != 0 }

// link is the part that stays the same through a transmission.
func (l LICH) link() LICH { return l &^ formatMask }

// layout is the channels of a frame: slow, if any, and then either whole or the
// halves.
type layout struct {
	slow, whole Channel
	halves      [2]Channel
}

// layout returns false for a value that table 5.2-2 does not list or, on
// Type-D, that sdrtrunk and dsd-fme do not.
func (l LICH) layout(typeD bool) (layout, bool) {
	switch {
	case typeD:
		frame, ok := trafficLayout(l&formatMask, SCCH, FACCH3, UDCH2)
		frame.slow = SCCH
		return frame, ok && l.RFChannel() == RTCH2 && l&formatMask != SuperframeIdle
	case l == NormalControl|Outbound, l == IdleControl|Outbound, l == CommonControl|Outbound:
		return layout{whole: CAC}, true
	case l == LongControl:
		return layout{whole: LongCAC}, true
	case l == ShortControl:
		return layout{whole: ShortCAC}, true
	case l.RFChannel() == RCCH, l.link() == RTCHC, l&formatMask == SingleShort:
		return layout{}, false
	}
	return trafficLayout(l&formatMask, SACCH, FACCH2, UDCH)
}

func trafficLayout(format LICH, slow, fast, data Channel) (layout, bool) {
	switch format {
	case Single, BothStolen:
		return layout{slow: slow, halves: [2]Channel{FACCH1, FACCH1}}, true
	case SingleShort, FirstStolen:
		return layout{slow: slow, halves: [2]Channel{FACCH1, noChannel}}, true
	case SecondStolen:
		return layout{slow: slow, halves: [2]Channel{noChannel, FACCH1}}, true
	case Voice, SuperframeIdle:
		return layout{slow: slow}, true
	case FastControl:
		return layout{whole: fast}, true
	case UserData:
		return layout{whole: data}, true
	}
	return layout{}, false
}

// definedLICH lists the values that some variant uses.
var definedLICH = func() (defined []LICH) {
	for l := range LICH(0x80) {
		_, classic := l.layout(false)
		if _, typeD := l.layout(true); classic || typeD {
			defined = append(defined, l)
		}
	}
	return defined
}()

// withParity appends the even parity of the first four bits (clause 4.5.3).
func (l LICH) withParity() uint8 { return uint8(l)<<1 | uint8(bits.OnesCount8(uint8(l)>>3)&1) }

// putOuterSymbols writes each of the low bits of value as a symbol of full
// deviation (figure 4.5-7).
func putOuterSymbols(dst fec.Bits, value uint8) {
	for i := range len(dst) / 2 {
		dst[2*i], dst[2*i+1] = value>>(len(dst)/2-1-i)&1, 1
	}
}

// lichReading is the likeliest defined value of a received LICH.
type lichReading struct {
	value LICH
	// errors counts the bits that it overrules.
	errors int
	// linkLead is by how much it beats the best value of another link, and
	// splitLead the best of its own link that differs on whether the frame is one
	// message or two halves. No later check covers the direction, nor on Type-D the
	// split.
	linkLead, splitLead int
}

// isWhole is true of FastControl and UserData.
func (l LICH) isWhole() bool { return l&0x18 == FastControl }

// decodeLICH makes any link but the usual one pay a handicap.
func decodeLICH(soft []fec.Soft, usual LICH, handicap int) lichReading {
	var hard uint8
	var weights [8]int
	for i := range weights {
		hard = hard<<1 | soft[2*i].Bit()
		weights[7-i] = soft[2*i].Weight()
	}
	var costs [0x80]int
	best := definedLICH[0]
	for _, candidate := range definedLICH {
		for flips := candidate.withParity() ^ hard; flips != 0; flips &= flips - 1 {
			costs[candidate] += weights[bits.TrailingZeros8(flips)]
		}
		if candidate.link() != usual {
			costs[candidate] += handicap
		}
		if costs[candidate] < costs[best] {
			best = candidate
		}
	}
	r := lichReading{best, bits.OnesCount8(best.withParity() ^ hard), math.MaxInt, math.MaxInt}
	for _, rival := range definedLICH {
		if lead := costs[rival] - costs[best]; rival.link() != best.link() {
			r.linkLead = min(r.linkLead, lead)
		} else if rival.isWhole() != best.isWhole() {
			r.splitLead = min(r.splitLead, lead)
		}
	}
	return r
}
