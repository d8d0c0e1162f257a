package nxdn

import (
	"bytes"
	"slices"
	"testing"
)

// CRC-32/MPEG-2, which clause 9.3 describes, has this well-known check value.
func TestPacketCRC(t *testing.T) {
	blocks, pad, err := SplitPacket([]byte("123456789"), FACCH1)
	if err != nil || pad != 3 || slices.Concat(blocks...).Hex() != "313233343536373839"+"0376e6e7"+"000000" {
		t.Errorf("got %v, pad %d, %v", blocks, pad, err)
	}
}

// TS 1-F clause 12.2 gives 284 and 124 octets; clause 6.5.19 the other sizes.
func TestPacketSizes(t *testing.T) {
	for channel, most := range map[Channel]int{UDCH2: 284, FACCH3: 284, FACCH1: 124, UDCH: 316, CAC: 220, LongCAC: 220} {
		if blocks, pad, err := SplitPacket(make([]byte, most), channel); err != nil || len(blocks) != 16 || pad != 0 {
			t.Errorf("%s: %d blocks, pad %d, %v", channel, len(blocks), pad, err)
		}
		if _, _, err := SplitPacket(make([]byte, most+1), channel); err == nil {
			t.Errorf("%s took %d octets", channel, most+1)
		}
	}
	if _, _, err := SplitPacket(nil, SCCH); err == nil {
		t.Error("SCCH took a packet")
	}
}

func TestPacketIsWholeOnlyWhenItsCRCPasses(t *testing.T) {
	data := bytes.Repeat([]byte("trunk"), 24)
	blocks, pad, _ := SplitPacket(data, FACCH1)
	wrong := slices.Clone(blocks[3])
	wrong[0] ^= 1
	var packet Packet
	packet.Start(len(blocks), pad, false)
	for i, block := range blocks {
		if i == 3 {
			block = wrong
		}
		if _, whole := packet.Add(15-i, block, i == 3); whole {
			t.Fatalf("whole at block %d", i)
		}
	}
	if _, whole := packet.Add(15, wrong, true); whole {
		t.Fatal("whole after a doubtful block")
	}
	if got, whole := packet.Add(12, blocks[3], true); !whole || !bytes.Equal(got, data) {
		t.Errorf("after the retry: %q, %v", got, whole)
	}
	if _, whole := packet.Add(12, blocks[3], false); whole {
		t.Error("delivered twice")
	}
}

func TestCipheredPacketTakesNoDoubtfulBlock(t *testing.T) {
	block := unhex(t, "0102030405060708")
	var packet Packet
	packet.Start(1, 1, true)
	if _, whole := packet.Add(0, block, true); whole {
		t.Error("whole from a doubtful block")
	}
	if got, whole := packet.Add(0, block, false); !whole || !bytes.Equal(got, []byte{1, 2, 3}) {
		t.Errorf("got %x, %v", got, whole)
	}
	packet.Start(1, 31, true)
	if _, whole := packet.Add(0, block, false); whole {
		t.Error("whole with more pad than data")
	}
}
