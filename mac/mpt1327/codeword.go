// Package mpt1327 is the link layer of MPT 1327 (1997 issue), whose clause numbers
// it cites: it turns a signal into checked codewords and whole messages, and
// messages into the bits of a channel.
package mpt1327

import (
	"math/bits"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

const (
	// InfoBits is how many bits of a codeword are not check bits (clause 3.2.2).
	InfoBits = 48
	// SystemBits is the length of a system identity code (clause 5.1.1).
	SystemBits = 15

	checkBits = phy.CodewordBits - InfoBits
)

// cyclicCheck is the (63,48) code with its last bit inverted (clause 3.2.3).
var cyclicCheck = fec.CRC{Width: checkBits - 1, Poly: 0x6815, XorOut: 1}

// Codeword is 48 bits of information and 16 check bits, first bit highest.
type Codeword uint64

// Seal returns the codeword of the low 48 bits of info.
func Seal(info uint64) Codeword {
	var store [InfoBits]uint8
	fec.Bits(store[:]).SetUint(info)
	word := info<<checkBits | uint64(cyclicCheck.Sum(store[:]))<<1
	return Codeword(word | uint64(bits.OnesCount64(word)&1))
}

// Info returns the 48 bits of information.
func (w Codeword) Info() uint64 { return uint64(w) >> checkBits }

// isAddress tells an address codeword from a data codeword (clause 3.2.2).
func (w Codeword) isAddress() bool { return w>>63 != 0 }

// isSystem reports whether w is a CCSC or DCSC that ends with sync (clause 5.1).
func (w Codeword) isSystem(sync phy.Sync) bool {
	return !w.isAddress() && uint32(w) == sync.WithPreamble()
}

// syndrome is zero for a word that passes the cyclic check.
func (w Codeword) syndrome() uint16 { return uint16(w^Seal(w.Info())) >> 1 }

// Complete returns the codeword whose check bits are sync, made from the 48 bits
// of info by changing only the 16 that lie shift bits from its end. There is
// always exactly one, so solving for it serves both appendices 3 and 4.
func Complete(info uint64, shift int, sync phy.Sync) Codeword {
	// Each row is a change to the free bits over its effect on the check bits.
	var rows [checkBits]Codeword
	for i := range rows {
		row := Seal(1<<(shift+i)) ^ Seal(0)
		for uint16(row) != 0 {
			pivot := bits.Len16(uint16(row)) - 1
			if rows[pivot] == 0 {
				rows[pivot] = row
				break
			}
			row ^= rows[pivot]
		}
	}
	word := Seal(info)
	for pivot := checkBits - 1; pivot >= 0; pivot-- {
		if (uint16(word)^uint16(sync))>>pivot&1 != 0 {
			word ^= rows[pivot]
		}
	}
	return word
}

// SystemCodeword returns the CCSC of a system, or with a traffic sync its DCSC
// (clause 5.1). It takes the low 15 bits of system.
func SystemCodeword(system uint16, sync phy.Sync) Codeword {
	return Complete(uint64(system%(1<<SystemBits))<<32|phy.Preamble, phy.PreambleBits, sync)
}
