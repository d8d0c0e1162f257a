package mpt1327

import (
	"fmt"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

// maxDisplaced is how many data codewords fit between system codewords on a
// control channel (clause 3.3.3.2).
const maxDisplaced = 4

// AppendBurst appends one transmission of the messages, each given as in
// [Message]: a radio's on any channel, or a controller's on a traffic channel.
func AppendBurst(dst fec.Bits, sync phy.Sync, messages ...fec.Bits) (fec.Bits, error) {
	sealed := make([][]uint64, len(messages))
	for i, message := range messages {
		var err error
		if sealed[i], err = seal(message); err != nil {
			return dst, err
		}
	}
	return phy.AppendBurst(dst, sync, sealed...), nil
}

// AppendSlots appends the slots that carry one message on a controller's control
// channel: the system codeword, the message, and a filler if it needs one
// (clause 3.3.3). With a traffic sync they are those of a data channel.
func AppendSlots(dst fec.Bits, system uint16, sync phy.Sync, message fec.Bits) (fec.Bits, error) {
	words, err := seal(message)
	switch {
	case err != nil:
		return dst, err
	case system >= 1<<SystemBits:
		return dst, fmt.Errorf("system identity code %d has more than %d bits", system, SystemBits)
	case len(words) > 1+maxDisplaced && !sync.IsTraffic():
		return dst, fmt.Errorf("a control channel takes %d data codewords in a message, not %d", maxDisplaced, len(words)-1)
	case len(words)%2 == 0:
		words = append(words, uint64(Seal(0)))
	}
	dst = dst.AppendUint(uint64(SystemCodeword(system, sync)), phy.CodewordBits)
	for _, word := range words {
		dst = dst.AppendUint(word, phy.CodewordBits)
	}
	return dst, nil
}

func seal(message fec.Bits) ([]uint64, error) {
	if len(message) == 0 || len(message)%InfoBits != 0 {
		return nil, fmt.Errorf("a message of %d bits is not one or more codewords of %d", len(message), InfoBits)
	}
	var words []uint64
	for ; len(message) > 0; message = message[InfoBits:] {
		word := Seal(message[:InfoBits].Uint())
		if word.isAddress() != (len(words) == 0) {
			return nil, fmt.Errorf("codeword %d of a message has the wrong first bit", len(words)+1)
		}
		words = append(words, uint64(word))
	}
	return words, nil
}
