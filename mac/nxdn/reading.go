package nxdn

import (
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

// reading is one way to take a frame: under one whitening, as one variant.
type reading struct {
	lich  LICH
	typeD bool
	// unsureLink is set when the RF channel or direction may be wrong, and
	// unsureSplit when what follows the SCCH may be.
	unsureLink, unsureSplit bool
	blocks                  [3]decoded
	count                   int
	collision               Collision
}

type decoded struct {
	channel Channel
	grade   grade
	data    [maxDataBits]uint8
}

func (d *decoded) info() fec.Bits { return d.data[:d.channel.infoBits()] }

// score ranks readings of the same frame.
func (r *reading) score() int {
	score := 0
	for i := range r.blocks[:r.count] {
		score += int(r.blocks[i].grade)
	}
	return score
}

// decode fills r's blocks from a body without its whitening.
func (k *coder) decode(r *reading, format layout, body *[phy.BodyBits]fec.Soft) {
	r.count = 0
	soft := body[lichBits:]
	if format.slow != noChannel {
		k.decodeChannel(r.next(format.slow), soft)
		soft = soft[slowBits:]
	}
	if format.whole != noChannel {
		k.decodeChannel(r.next(format.whole), soft)
	}
	if format.whole == CAC {
		r.collision = readCollision(soft[CAC.sentBits():])
	}
	for i, half := range format.halves {
		if half != noChannel {
			k.decodeChannel(r.next(half), soft[i*halfBits:])
		}
	}
	if r.count == 3 && max(r.blocks[1].grade, r.blocks[2].grade) < sound {
		k.combineHalves(r, soft)
	}
}

// combineHalves adds up two weak FACCH1, which are most often one message sent
// twice. If they are not, the sum fits both about equally, and fails on margin.
func (k *coder) combineHalves(r *reading, soft []fec.Soft) {
	var sum [halfBits]fec.Soft
	for i := range sum {
		sum[i] = fec.Soft((int(soft[i]) + int(soft[halfBits+i])) / 2)
	}
	both := decoded{channel: FACCH1}
	if k.decodeChannel(&both, sum[:]); both.grade >= sound {
		r.blocks[1], r.blocks[2].grade = both, failed
	}
}

func (r *reading) next(channel Channel) *decoded {
	d := &r.blocks[r.count]
	r.count++
	d.channel = channel
	return d
}

func (k *coder) decodeChannel(d *decoded, soft []fec.Soft) {
	c := channels[d.channel].code
	d.grade = clean
	for block := 0; block < channels[d.channel].blocks && d.grade != failed; block++ {
		// A second block overwrites the CRC of the first.
		data := d.data[block*c.infoBits:]
		quality := k.engine(c).Decode(data, soft[block*c.sentBits():][:c.sentBits()])
		d.grade = min(d.grade, c.grade(data, quality))
	}
}
