package dmr

import (
	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// decodeTACT returns the access type, the slot and LC start/stop (table 9.5).
func decodeTACT(cach *[phy.CACHBits]fec.Soft) (tact uint32, margin int) {
	var soft [len(tactPlaces)]fec.Soft
	for i, place := range tactPlaces {
		soft[i] = cach[place]
	}
	tact, quality := hamming7.Decode(soft[:])
	return tact, quality.Margin
}

// shortLCAssembler holds the payloads of the last four CACHs in a row.
type shortLCAssembler struct {
	soft [4 * cachPayloadBits]fec.Soft
	lcss [4]uint32
	time float64
	run  int
}

// shortLCLead makes up for a CRC of only eight bits.
const shortLCLead = 1.5

func (r *Receiver) shortLC(b *phy.Burst, tact uint32) {
	a := &r.cach
	if slots, onGrid := slotsBetween(a.time, b.Time); slots != 1 || !onGrid {
		a.run = 0
	}
	a.time, a.run = b.Time, a.run+1
	a.lcss = [4]uint32{a.lcss[1], a.lcss[2], a.lcss[3], tact & 3}
	newest := a.soft[copy(a.soft[:], a.soft[cachPayloadBits:]):]
	for i, place := range payloadPlaces {
		newest[i] = b.CACH[place]
	}
	if a.run < 4 || !framesLC(a.lcss) {
		return
	}
	if r.word.decode(shortLCBPTC, a.soft[:]) && crc8.Residue(r.word.data()) == 0 && r.word.leads(shortLCLead) {
		r.reportBlock(shortLCName, r.word.data(), false, 0)
		message := r.newMessage(ShortLC, r.word.data()[:shortLCBits], false)
		message.Slot, message.Lane = 0, 0
		r.onMessage(message)
	}
}

// framesLC reports whether four values of LC start/stop are those of one LC, but
// for at most one of them.
func framesLC(lcss [4]uint32) bool {
	right := 0
	for i, value := range lcss {
		if value == lcssOf[i] {
			right++
		}
	}
	return right >= 3
}

func sealShortLC(lc fec.Bits) fec.Bits {
	return append(fec.Bits{}, lc...).AppendUint(uint64(crc8.Sum(lc)), crc8.Width)
}

// InboundIdle reports whether the CACH before a burst surely says that the inbound
// slot after that burst is idle (clause 6.3).
func InboundIdle(b *phy.Burst) bool {
	tact, margin := decodeTACT(&b.CACH)
	return tact&accessBusy == 0 && margin >= int(fec.Nominal)/2
}

// accessBusy is the AT bit of a TACT (table 9.23).
const accessBusy = 1 << 3

// encodeCACH returns the CACH that carries the given quarter of a short LC before
// a burst in the given slot.
func encodeCACH(lc fec.Bits, quarter, slot int, busy bool) fec.Bits {
	var coded [4 * cachPayloadBits]uint8
	shortLCBPTC.encode(coded[:], sealShortLC(lc))

	tact := uint32(slot-1)<<2 | lcssOf[quarter]
	if busy {
		tact |= accessBusy
	}
	cach := make(fec.Bits, phy.CACHBits)
	for i, place := range tactPlaces {
		cach[place] = uint8(hamming7.Encode(tact) >> (len(tactPlaces) - 1 - i) & 1)
	}
	for i, place := range payloadPlaces {
		cach[place] = coded[quarter*cachPayloadBits+i]
	}
	return cach
}
