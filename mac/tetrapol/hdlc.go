package tetrapol

import (
	"encoding/binary"
	"fmt"
	"math/bits"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

const (
	hdlcHeader = 3 // address and control
	fcsOctets  = 2
	// maxInformation is the information field of the longest block, and
	// shortInformation that of a single frame.
	maxInformation   = maxBlockOctets - hdlcHeader - fcsOctets
	shortInformation = phy.DataOctets - hdlcHeader - fcsOctets
)

// Control is the control field of an HDLC frame (7.5.4.2).
type Control uint8

// The commands and responses, without their sequence numbers and poll bit.
const (
	Information Control = 0x00
	RR          Control = 0x01
	RNR         Control = 0x05
	REJ         Control = 0x09
	DACH        Control = 0x0d
	UI          Control = 0x03
	UIP0        Control = 0x07
	URR         Control = 0x27
	UICD        Control = 0xa3
	UIVCH       Control = 0xc3
	SNRM        Control = 0x83
	DISC        Control = 0x43
	UA          Control = 0x63 // as in ISO HDLC
	DM          Control = 0x0f
	FRMR        Control = 0x87

	pollBit Control = 0x10
)

var commandNames = map[Control]string{
	Information: "I", RR: "RR", RNR: "RNR", REJ: "REJ", DACH: "DACH", UI: "UI", UIP0: "UI_P0", URR: "U_RR",
	UICD: "UI_CD", UIVCH: "UI_VCH", SNRM: "SNRM", DISC: "DISC", UA: "UA", DM: "DM", FRMR: "FRMR",
}

// Command returns c without its sequence numbers, poll bit and response format.
func (c Control) Command() Control {
	switch {
	case c&1 == 0:
		return Information
	case c&3 == 1:
		return c & 0x0f
	case c&0x2f == URR:
		return URR
	}
	return c &^ pollBit
}

// String names the command.
func (c Control) String() string {
	if name, ok := commandNames[c.Command()]; ok {
		return name
	}
	return fmt.Sprintf("HDLC_%02X", uint8(c))
}

// Numbered returns the control field of an information frame.
func Numbered(sent, received int) Control { return Control(received&7<<5 | sent&7<<1) }

// sent is N(S).
func (c Control) sent() int { return int(c >> 1 & 7) }

// received is N(R).
func (c Control) received() int { return int(c >> 5) }

// fcs is that of X.25 (7.4.1.1).
var fcs = fec.CRC{Width: 16, Poly: 0x1021, Init: 0xffff, XorOut: 0xffff}

// fcsOf returns the check of octets, as a number that is sent lowest bit first.
func fcsOf(octets []byte) uint16 {
	var store [8 * maxBlockOctets]uint8
	sent := fec.Bits(store[:8*len(octets)])
	for i := range sent {
		sent[i] = octets[i/8] >> (i % 8) & 1
	}
	return bits.Reverse16(uint16(fcs.Sum(sent)))
}

func checked(block []byte) bool {
	end := len(block) - fcsOctets
	return fcsOf(block[:end]) == binary.LittleEndian.Uint16(block[end:])
}

func sealed(octets []byte) []byte { return binary.LittleEndian.AppendUint16(octets, fcsOf(octets)) }

// HDLC returns the shortest block that holds a frame with the given fields.
func HDLC(address Address, control Control, information []byte) ([]byte, error) {
	if len(information) > maxInformation {
		return nil, fmt.Errorf("information field of %d octets: a block holds %d", len(information), maxInformation)
	}
	block := append(binary.BigEndian.AppendUint16(nil, uint16(address)), byte(control))
	block = append(block, information...)
	for (len(block)+fcsOctets)%phy.DataOctets != 0 {
		block = append(block, 0)
	}
	return sealed(block), nil
}

const fillBits = 40

// fillBlock returns the fill frame whose pattern is turned by phase bits. The
// pattern is a sequence of x^5+x^3+1, and has no FCS (7.4.1.9).
func fillBlock(phase int) [phy.DataOctets]byte {
	pattern := uint64(1 << 4)
	for i := 5; i < fillBits; i++ {
		pattern |= (pattern>>(i-3) ^ pattern>>(i-5)) & 1 << i
	}
	phase %= fillBits
	pattern = (pattern<<phase | pattern>>(fillBits-phase)) & (1<<fillBits - 1)
	var block [phy.DataOctets]byte
	binary.BigEndian.PutUint64(block[:], uint64(NoStation)<<48|uint64(UI)<<fillBits|pattern)
	return block
}

var fillBlocks = func() map[[phy.DataOctets]byte]bool {
	blocks := map[[phy.DataOctets]byte]bool{}
	for phase := range fillBits {
		blocks[fillBlock(phase)] = true
	}
	return blocks
}()
