package dmr

import (
	"slices"

	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

const (
	// embDoubt is the most that an EMB of the known colour code may have, and
	// strangeEMBDoubt the most while none is known.
	embDoubt, strangeEMBDoubt = 0.08, 0.02
	// embeddedLead makes up for a checksum of only five bits.
	embeddedLead = 2
	// cleanLead is for a word that must do without a check or a second copy. One
	// without any noise leads by eight.
	cleanLead = 5

	// Marks in the history beside the values of LC start/stop.
	unreadable, voiceSync = 4, 5
)

// fragmentHistory holds the centres of recent bursts of both slots. An embedded LC
// is picked out of it by time, so neither a lost EMB nor a false burst in between
// upsets it.
type fragmentHistory struct {
	entries [16]fragment
	next    int
}

type fragment struct {
	time   float64
	mark   uint32
	colour int
	soft   [fragmentBits]fec.Soft
}

func (h *fragmentHistory) add(f fragment) {
	h.entries[h.next] = f
	h.next = (h.next + 1) % len(h.entries)
}

// before returns the fragment so many bursts earlier in the same slot, or an
// erased one.
func (h *fragmentHistory) before(time float64, bursts int) fragment {
	for _, f := range h.entries {
		if slots, onGrid := slotsBetween(f.time, time); f.time > 0 && onGrid && slots == 2*bursts {
			return f
		}
	}
	return fragment{mark: unreadable, colour: -1}
}

func (r *Receiver) voiceSync(b *phy.Burst) bool {
	const sureSync = 0.85
	r.fragments.add(fragment{time: b.Time, mark: voiceSync})
	// A weak sync needs the last burst of a superframe before it.
	sensible := r.colour.known >= 0 && (b.Match > sureSync || r.fragments.before(b.Time, 1).mark < unreadable)
	if sensible {
		r.voice(b)
	}
	return sensible
}

func (r *Receiver) voice(b *phy.Burst) {
	var soft [voiceBits]fec.Soft
	fec.Harden(r.bits[:], extract(soft[:], b.Bits[:], voiceField))
	message := r.newMessage(Voice, nil, false)
	message.Payload = r.bits[:]
	r.onMessage(message)
}

// emb reads an EMB (table 9.3), and reports whether it is to be believed.
func (r *Receiver) emb(b *phy.Burst, place field) (colour int, reverse bool, lcss uint32, ok bool) {
	var soft [16]fec.Soft
	emb, quality := r.colour.decode(quadraticResidue16, extract(soft[:], b.Bits[:], place))
	colour = int(emb >> 3)
	ok = quality.Doubt() < strangeEMBDoubt && quality.Margin >= sureField ||
		quality.Doubt() < embDoubt && colour == r.colour.known
	return colour, emb>>2&1 == 1, emb & 3, ok
}

// embedded reads the centre of a burst that has no sync.
func (r *Receiver) embedded(b *phy.Burst, isData bool) bool {
	f := fragment{time: b.Time, mark: unreadable, colour: -1}
	extract(f.soft[:], b.Bits[:], fragmentField)
	colour, reverse, lcss, ok := r.emb(b, embField)
	if ok {
		f.mark, f.colour = lcss, colour
	}
	r.fragments.add(f)

	previous := r.fragments.before(b.Time, 1)
	// One EMB passes on noise about once in a hundred, so it needs company.
	ok = ok && (isData || previous.mark == voiceSync || previous.colour == colour)
	if ok && lcss == lcssSingle {
		r.singleFragment(f.soft, reverse)
	}
	ok = r.embeddedLC(f) || ok
	if ok && !isData && colour == r.colour.known {
		r.voice(b)
	}
	return ok
}

// embeddedLC decodes the LC, if any, that ends with the given fragment (B.2.1).
func (r *Receiver) embeddedLC(last fragment) bool {
	var soft [4 * fragmentBits]fec.Soft
	var marks [4]uint32
	var votes [16]int
	for i := range marks {
		f := r.fragments.before(last.time, 3-i)
		marks[i] = f.mark
		copy(soft[i*fragmentBits:], f.soft[:])
		if f.mark < unreadable {
			votes[f.colour]++
		}
	}
	if marks[0] != lcssFirst && marks[3] != lcssLast {
		return false
	}
	if !framesLC(marks) && r.fragments.before(last.time, 4).mark != voiceSync {
		return false
	}
	if !r.word.decode(embeddedBPTC, soft[:]) || !r.word.leads(embeddedLead) {
		r.counts.FailedBlocks++
		return false
	}
	block := unpackEmbeddedLC(r.bits[:0], r.word.data())
	intact := block[lcBits:].Uint() == lcChecksum(block[:lcBits])
	if !intact && (!r.masks.keyed || !r.word.leads(certainLead)) {
		r.counts.FailedBlocks++
		return false
	}
	if most := slices.Max(votes[:]); most >= 2 {
		r.colour.observe(slices.Index(votes[:], most), most*sureField/3)
	}
	// The word of all zeros is what a bare carrier decodes to.
	r.confirmed = r.confirmed || framesLC(marks) && slices.Contains(block, 1)
	r.reportBlock(embeddedLCName, block, !intact, r.where.Slot)
	message := r.newMessage(EmbeddedLC, block[:lcBits], !intact)
	message.Certain = intact && r.word.leads(cleanLead)
	r.onMessage(message)
	return true
}

// unpackEmbeddedLC appends the LC and then its checksum.
func unpackEmbeddedLC(dst, data fec.Bits) fec.Bits {
	var checksum [5]uint8
	from := 0
	for i := range checksum {
		dst, checksum[i] = append(dst, data[from:checksumPlace(i)]...), data[checksumPlace(i)]
		from = checksumPlace(i) + 1
	}
	return append(dst, checksum[:]...)
}

func packEmbeddedLC(lc fec.Bits) fec.Bits {
	data, checksum := slices.Clone(lc), lcChecksum(lc)
	for i := range 5 {
		data = slices.Insert(data, checksumPlace(i), uint8(checksum>>(4-i)&1))
	}
	return data
}

// singleFragment decodes the signalling of B.2.2, in which the reverse channel's
// columns have odd parity.
func (r *Receiver) singleFragment(soft [fragmentBits]fec.Soft, reverse bool) bool {
	if reverse {
		for _, at := range singleBPTC.sentAt[hamming16.Len():] {
			soft[at] = -soft[at]
		}
	}
	if !r.word.decode(singleBPTC, soft[:]) {
		return false
	}
	data := r.word.data()
	switch {
	case reverse && crc7.Residue(data) == 0 && r.word.leads(certainLead):
		r.reportBlock(reverseChannelName, data, false, r.where.Slot)
		r.onMessage(r.newMessage(ReverseChannel, data[:len(data)-crc7.Width], false))
	case !reverse && slices.Contains(data, 1) && r.word.leads(cleanLead):
		r.onMessage(r.newMessage(SingleFragment, data, false))
	default:
		return false
	}
	return true
}

// reverseBurst decodes the standalone burst of clause 6.4.1.
func (r *Receiver) reverseBurst(b *phy.Burst) bool {
	var soft [fragmentBits]fec.Soft
	extract(soft[:], b.Bits[:], reverseFragmentField)
	_, _, lcss, ok := r.emb(b, reverseEMBField)
	ok = ok && lcss == lcssSingle && r.singleFragment(soft, true)
	// Its sync, EMB and 28 bits of checks together are as strong as a block's.
	r.confirmed = r.confirmed || ok
	return ok
}
