package dmr

import (
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// maxContinuations is the most that follow an MBC header (clause 7.4).
const maxContinuations = 3

// controlAssembler gathers a multi-block control message (clause 7.4.1).
type controlAssembler struct {
	open, keyed bool
	time        float64
	header      [controlBits]uint8
	blocks      fec.Bits
}

func (a *controlAssembler) start(header fec.Bits, time float64, isKeyed bool) {
	*a = controlAssembler{open: true, keyed: isKeyed, time: time, header: [controlBits]uint8(header), blocks: a.blocks[:0]}
}

// controlContinuation takes the BPTC word last decoded.
func (r *Receiver) controlContinuation() bool {
	a, block := &r.lanes[r.where.Lane].control, r.payload()
	slots, _ := slotsBetween(a.time, r.where.Time)
	if !a.open || slots != 2 || len(a.blocks) == maxContinuations*blockBits {
		a.open = false
		return false
	}
	a.time, a.blocks = r.where.Time, append(a.blocks, block...)
	a.keyed = a.keyed && r.word.leads(certainLead)
	if lastBlock := block[0] == 1; !lastBlock {
		return true
	}
	a.open = false
	intact := crc16.Residue(a.blocks) == 0
	if !intact && !a.keyed {
		r.counts.FailedBlocks++
		return false
	}
	for block := range slices.Chunk(a.blocks, blockBits) {
		r.reportBlock(dataTypes[typeMBCContinuation].name, block, !intact, r.where.Slot)
	}
	message := r.newMessage(MBC, a.header[:], a.keyed)
	message.Payload = a.blocks[:len(a.blocks)-crc16.Width]
	r.onMessage(message)
	return true
}
