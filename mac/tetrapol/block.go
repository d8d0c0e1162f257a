package tetrapol

import (
	"crypto/subtle"
	"fmt"

	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

// A block is one frame with FN 0, two with 1 and 3, or three to eight with 1, 2,
// 3 ... 3, 2 and then a parity frame with 1 (6.2).
const (
	fnAlone  = 0
	fnOuter  = 1
	fnInner  = 2
	fnMiddle = 3
	fnLost   = 0xff

	leastWithParity = 3
	maxBlockFrames  = 8
	maxBlockOctets  = maxBlockFrames * phy.DataOctets
)

// fnAt returns the FN of frame i in a block of count, not counting its parity.
func fnAt(i, count int) uint8 {
	switch {
	case count == 1:
		return fnAlone
	case i == 0 || i == count:
		return fnOuter
	case count >= leastWithParity && (i == 1 || i == count-1):
		return fnInner
	}
	return fnMiddle
}

// Frames returns the data frames that carry a block on a channel.
func Frames(block []byte, channel Channel) ([]phy.Frame, error) {
	count := len(block) / phy.DataOctets
	if len(block)%phy.DataOctets != 0 || count < 1 || count > maxBlockFrames {
		return nil, fmt.Errorf("block of %d octets: want a multiple of %d up to %d", len(block), phy.DataOctets, maxBlockOctets)
	}
	frames := make([]phy.Frame, count+1)
	parity := frames[count].Payload()
	for i := range frames {
		frames[i].FN, frames[i].X = fnAt(i, count), channel == VCH
		if i < count {
			copy(frames[i].Payload(), block[i*phy.DataOctets:])
			subtle.XORBytes(parity, parity, frames[i].Payload())
		}
	}
	if count < leastWithParity {
		return frames[:count], nil
	}
	return frames, nil
}

// piece is a frame of a channel, or the place of one that was lost.
type piece struct {
	fn     uint8
	firm   bool
	octets [phy.DataOctets]byte
}

// assembler finds blocks of two frames or more among the latest of one channel. It
// looks back from each frame that could end one, so it needs no state that a lost
// frame could leave wrong.
type assembler struct {
	recent [maxBlockFrames]piece // the latest last
	octets [maxBlockOctets]byte
}

func (a *assembler) shift(p piece) {
	copy(a.recent[:], a.recent[1:])
	a.recent[maxBlockFrames-1] = p
}

func (a *assembler) lose() { a.shift(piece{fn: fnLost}) }

func (a *assembler) reset() { clear(a.recent[:]) }

// add returns the block that a frame completes, if its FCS holds. The block is
// valid until the next call.
func (a *assembler) add(frame *phy.Received) []byte {
	p := piece{frame.FN, frame.Firm, [phy.DataOctets]byte(frame.Payload())}
	var block []byte
	if p.fn == fnOuter {
		block = a.repaired(p)
		a.shift(p)
	} else {
		a.shift(p)
		block = a.intact()
	}
	if block != nil {
		a.reset()
	}
	return block
}

// intact returns a block that is complete without its parity frame.
func (a *assembler) intact() []byte {
	for count := 2; count <= maxBlockFrames; count++ {
		if lost, ok := a.match(count); ok && lost < 0 {
			return a.join(count)
		}
	}
	return nil
}

// repaired returns a block in which the parity frame replaces one that was lost, or
// else the only one that was doubtful.
func (a *assembler) repaired(parity piece) []byte {
	for count := leastWithParity; count <= maxBlockFrames; count++ {
		bad, ok := a.match(count)
		if !ok {
			continue
		}
		pieces := a.recent[maxBlockFrames-count:]
		if bad < 0 {
			if bad = onlyDoubtful(pieces); bad < 0 {
				return nil
			}
		}
		pieces[bad].octets = parity.octets
		for i := range pieces {
			if i != bad {
				subtle.XORBytes(pieces[bad].octets[:], pieces[bad].octets[:], pieces[i].octets[:])
			}
		}
		return a.join(count)
	}
	return nil
}

func onlyDoubtful(pieces []piece) int {
	doubtful := -1
	for i, p := range pieces {
		if !p.firm {
			if doubtful >= 0 {
				return -1
			}
			doubtful = i
		}
	}
	return doubtful
}

// match reports whether the latest pieces are numbered as a block of count with at
// most one lost, and which that is, or -1.
func (a *assembler) match(count int) (lost int, ok bool) {
	lost = -1
	for i, p := range a.recent[maxBlockFrames-count:] {
		if p.fn == fnLost && lost < 0 {
			lost = i
		} else if p.fn != fnAt(i, count) {
			return 0, false
		}
	}
	return lost, true
}

func (a *assembler) join(count int) []byte {
	block := a.octets[:0]
	for _, p := range a.recent[maxBlockFrames-count:] {
		block = append(block, p.octets[:]...)
	}
	if !checked(block) {
		return nil
	}
	return block
}
