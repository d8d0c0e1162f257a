package mpt1327

import (
	"encoding/binary"
	"testing"

	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

// greedyHandler takes a message's last bit to call for another data codeword.
type greedyHandler struct {
	Handler
	codewords []int
}

func (*greedyHandler) Incomplete(m Message) bool { return m.Bits[len(m.Bits)-1] == 1 }
func (h *greedyHandler) Message(m Message)       { h.codewords = append(h.codewords, len(m.Bits)/InfoBits) }

// FuzzAssembler takes an octet that says what happens, and the codeword that it happens to.
func FuzzAssembler(f *testing.F) {
	f.Add([]byte("\x00\x00\x00\x00\x00\x00\x00\x01\x80\x00\x04\x80\x00\x01\x02\x00\x00\x00\x00\x00\x01\x03\x00\x00\x00\x00\x00\x00"))
	f.Fuzz(func(t *testing.T, script []byte) {
		h, started, now := new(greedyHandler), 0, 0.0
		a := newAssembler(h)
		for ; len(script) >= 7; script = script[7:] {
			now += float64(1+script[0]>>3) * phy.CodewordBits / bitRate
			info := binary.BigEndian.Uint64(append([]byte{0, 0}, script[1:7]...))
			b := Block{Time: now, Codeword: Seal(info), Sync: [2]phy.Sync{phy.Control, phy.Traffic}[script[0]>>2&1]}
			a.expire(now)
			if [4]func(Block){a.system, a.address, a.data, func(Block) { a.close() }}[script[0]&3](b); script[0]&2 == 0 {
				started++
			}
		}
		if a.close(); a.undecided {
			a.expire(now + 1)
		}
		if len(h.codewords) != started {
			t.Errorf("%d messages were started, and %d delivered", started, len(h.codewords))
		}
	})
}

func TestAMessageThatNeverEndsIsCut(t *testing.T) {
	h := new(greedyHandler)
	a := newAssembler(h)
	a.address(Block{Codeword: Seal(1<<47 | 1)})
	for range 4 * maxCodewords {
		a.data(Block{Codeword: Seal(1)})
	}
	if len(h.codewords) != 1 || h.codewords[0] != maxCodewords {
		t.Errorf("delivered messages of %v codewords", h.codewords)
	}
}
