package tetra

import (
	"fmt"

	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

// The bits by which a discontinuous downlink burst is shorter than a continuous
// one, at its start and its end (9.4.4.2.7).
const discontinuousLead, discontinuousTrail = 10, 8

// AppendDownlink appends a continuous downlink burst. blocks is block 1 and then
// block 2, of which the first is short in a synchronization burst.
func AppendDownlink(dst fec.Bits, training Training, broadcast, blocks fec.Bits) (fec.Bits, error) {
	var burst [SlotBits]uint8
	var err error
	// The phase adjustments span the symbols to the end of this one (9.4.4.3.6).
	var middle int
	switch training {
	case OneChannel, TwoChannels:
		middle = 122
		err = place(&burst, broadcast, Broadcast)
		if err == nil {
			err = place(&burst, blocks, BothBlocks)
		}
	case Synchronization:
		middle = 108
		copy(burst[frequencyCorrectionAt:], frequencyCorrection)
		err = place(&burst, broadcast, SyncBroadcast)
		if err == nil {
			err = place(&burst, blocks, SyncBlock, Block2)
		}
	default:
		err = fmt.Errorf("training sequence %d is not for a downlink", training)
	}
	if err != nil {
		return dst, err
	}
	copy(burst[trainingAt[training]:], trainings[training])
	copy(burst[:], thirdTraining[10:])
	copy(burst[500:], thirdTraining[:10])
	adjustPhase(burst[12:14], burst[14:2*middle])
	adjustPhase(burst[498:500], burst[2*middle:498])
	return append(dst, burst[:]...), nil
}

// Discontinuous returns the part of a continuous downlink burst that is sent in
// timesharing mode, and how many bits into the slot it starts.
func Discontinuous(burst fec.Bits) (sent fec.Bits, delay int) {
	if len(burst) != SlotBits {
		return nil, 0
	}
	return burst[discontinuousLead : SlotBits-discontinuousTrail], discontinuousLead
}

// AppendUplink appends a control uplink burst if the training sequence is
// Extended, and otherwise a normal one.
func AppendUplink(dst fec.Bits, training Training, blocks fec.Bits) (fec.Bits, error) {
	field, from, to := UplinkBlocks, normalUplinkAt, SlotBits-normalUplinkAt
	switch training {
	case OneChannel, TwoChannels:
	case Extended:
		field, from, to = ControlBlock, 0, controlUplinkBits
	default:
		return dst, fmt.Errorf("training sequence %d is not for an uplink", training)
	}
	var burst [SlotBits]uint8
	if err := place(&burst, blocks, field); err != nil {
		return dst, err
	}
	copy(burst[trainingAt[training]:], trainings[training])
	copy(burst[from:], tailBits)
	copy(burst[to-len(tailBits):], tailBits)
	return append(dst, burst[from:to]...), nil
}

// place spreads bits over fields that they must fill.
func place(burst *[SlotBits]uint8, bits fec.Bits, fields ...Field) error {
	room := 0
	for _, field := range fields {
		for _, s := range fieldSpans[field] {
			copy(burst[s.from:s.to], bits[min(room, len(bits)):])
			room += s.to - s.from
		}
	}
	if room != len(bits) {
		return fmt.Errorf("%d bits for a burst's field of %d", len(bits), room)
	}
	return nil
}

// adjustPhase sets a symbol so that it undoes the phase steps of an odd number of
// others.
func adjustPhase(symbol, others fec.Bits) {
	eighths := 0
	for ; len(others) > 0; others = others[2:] {
		eighths += modem.DQPSKStep(others[0], others[1])
	}
	for pair := range uint64(4) {
		symbol.SetUint(pair)
		if (eighths+modem.DQPSKStep(symbol[0], symbol[1]))&7 == 0 {
			return
		}
	}
}
