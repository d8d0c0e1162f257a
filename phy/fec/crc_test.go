package fec

import (
	"hash/crc32"
	"math/bits"
	"testing"
)

// The names and check values are those of Greg Cook's catalogue of CRC algorithms.
func TestCRCGivesTheCatalogueCheckValues(t *testing.T) {
	message := Unpack([]byte("123456789"))
	for name, c := range map[string]struct {
		crc  CRC
		want uint32
	}{
		"CRC-3/GSM":        {CRC{3, 0x3, 0, 0x7}, 0x4},
		"CRC-5/EPC-C1G2":   {CRC{5, 0x09, 0x09, 0}, 0x00},
		"CRC-6/CDMA2000-A": {CRC{6, 0x27, 0x3F, 0}, 0x0D},
		"CRC-7/MMC":        {CRC{7, 0x09, 0, 0}, 0x75},
		"CRC-8/SMBUS":      {CRC{8, 0x07, 0, 0}, 0xF4},
		"CRC-12/DECT":      {CRC{12, 0x80F, 0, 0}, 0xF5B},
		"CRC-15/MPT1327":   {CRC{15, 0x6815, 0, 1}, 0x2566},
		"CRC-16/GSM":       {CRC{16, 0x1021, 0, 0xFFFF}, 0xCE3C},
		"CRC-16/GENIBUS":   {CRC{16, 0x1021, 0xFFFF, 0xFFFF}, 0xD64E},
		"CRC-32/BZIP2":     {CRC{32, 0x04C11DB7, 0xFFFFFFFF, 0xFFFFFFFF}, 0xFC891918},
	} {
		if whole, split := c.crc.Sum(message), c.crc.Sum(message[:13], nil, message[13:]); whole != c.want || split != c.want {
			t.Errorf("%s: got %#x and in parts %#x, want %#x", name, whole, split, c.want)
		}
	}
}

func TestCRCIsTheMirrorOfTheStandardLibrarys(t *testing.T) {
	message := randomBits(seeded(), 800)
	mirrored := message.Pack(nil)
	for i := range mirrored {
		mirrored[i] = bits.Reverse8(mirrored[i])
	}
	if got, want := (CRC{32, 0x04C11DB7, 0xFFFFFFFF, 0xFFFFFFFF}).Sum(message), bits.Reverse32(crc32.ChecksumIEEE(mirrored)); got != want {
		t.Errorf("got %#x, want %#x", got, want)
	}
}

func TestResidueShowsEveryPairOfErrors(t *testing.T) {
	crc, block := CRC{16, 0x1021, 0xFFFF, 0xFFFF}, randomBits(seeded(), 96)
	crc.Seal(block)
	for i := range block {
		for j := range i + 1 {
			block[i] ^= 1
			block[j] ^= 1
			if intact := crc.Residue(block) == 0; intact != (i == j) {
				t.Fatalf("bits %d and %d flipped: intact is %v", i, j, intact)
			}
			block[i] ^= 1
			block[j] ^= 1
		}
	}
}
