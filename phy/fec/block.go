package fec

import (
	"math"
	"math/bits"
	"slices"
)

// BlockCode is a short systematic linear code, decoded by maximum likelihood.
// It is safe for concurrent use.
type BlockCode struct {
	length, dataBits int
	distance         int
	words            []uint32 // indexed by data, first bit highest
}

// NewBlockCode builds the code whose generator matrix is an identity followed
// by the given parity rows, one for each data bit in order. Codes are constants
// of a standard, so it panics beyond 16 data bits or 32 bits in all.
func NewBlockCode(parityBits int, parityRows ...uint32) *BlockCode {
	k := len(parityRows)
	if k < 1 || k > 16 || parityBits < 1 || k+parityBits > 32 {
		panic("fec: a block code has 1 to 16 data bits and at most 32 bits in all")
	}
	if bits.Len32(slices.Max(parityRows)) > parityBits {
		panic("fec: a parity row is wider than the parity")
	}
	c := &BlockCode{length: k + parityBits, dataBits: k, distance: 32, words: make([]uint32, 1<<k)}
	for data := 1; data < len(c.words); data++ {
		lowest := bits.TrailingZeros(uint(data))
		c.words[data] = c.words[data&(data-1)] ^ 1<<(lowest+parityBits) ^ parityRows[k-1-lowest]
		c.distance = min(c.distance, bits.OnesCount32(c.words[data]))
	}
	return c
}

// Len is the number of bits in a codeword.
func (c *BlockCode) Len() int { return c.length }

// Distance is the least number of bits in which two codewords differ.
func (c *BlockCode) Distance() int { return c.distance }

// Encode returns the codeword of data, first bit highest.
func (c *BlockCode) Encode(data uint32) uint32 { return c.words[data] }

// Decode returns the data of the likeliest codeword. soft holds Len bits.
func (c *BlockCode) Decode(soft []Soft) (uint32, Quality) {
	soft = soft[:c.length]
	var hard uint32
	for _, s := range soft {
		hard = hard<<1 | uint32(s.Bit())
	}
	data := hard >> (c.length - c.dataBits)
	margin := 0
	if c.words[data] == hard {
		margin = c.weakest(soft)
	} else {
		data, margin = c.search(soft, hard)
	}
	q := Quality{Margin: margin}
	for i, s := range soft {
		q = q.with(uint8(c.words[data]>>(c.length-1-i)&1), s)
	}
	return data, q
}

// weakest sums the least reliable bits that another codeword could differ in.
func (c *BlockCode) weakest(soft []Soft) int {
	// A chain of min and max keeps the least in order, without a branch to guess.
	var store [32]int32
	least := store[:c.distance]
	for i := range least {
		least[i] = math.MaxInt32
	}
	for _, s := range soft {
		weight := int32(s.Weight())
		for i, held := range least {
			least[i], weight = min(held, weight), max(held, weight)
		}
	}
	sum := 0
	for _, weight := range least {
		sum += int(weight)
	}
	return sum
}

// costs holds, for each byte of a word, the penalty for flipping each pattern in it.
type costs [4][256]int32

func (c *costs) of(flips uint32) int32 {
	return c[0][uint8(flips)] + c[1][uint8(flips>>8)] + c[2][uint8(flips>>16)] + c[3][flips>>24]
}

// change is a way to flip some data bits.
type change struct {
	// word is the codeword of those bits, and cost their penalty without its parity.
	word uint32
	cost int32
}

// search tries the changes to the hard data bits, skipping those that cost more by
// themselves than the second best word does in all.
func (c *BlockCode) search(soft []Soft, hard uint32) (data uint32, margin int) {
	var cost costs
	for position := range c.length {
		weight := int32(soft[c.length-1-position].Weight())
		table, bit := &cost[position/8], 1<<(position%8)
		for pattern := range bit {
			table[bit|pattern] = table[pattern] + weight
		}
	}
	parityBits, lowBits := c.length-c.dataBits, min(c.dataBits/2, mostLowBits)
	var store [2][1 << mostLowBits]change
	lows := c.cheapestFirst(&store, lowBits, &cost)
	syndrome := c.words[hard>>parityBits] ^ hard
	best, second := int32(math.MaxInt32), int32(math.MaxInt32)
	for high := 0; high < len(c.words); high += len(lows) {
		highCost, highFlips := cost.of(uint32(high)<<parityBits), c.words[high]^syndrome
		for _, low := range lows {
			if highCost+low.cost > second {
				break
			}
			flips := highFlips ^ low.word
			if penalty := cost.of(flips); penalty <= second {
				if candidate := (flips ^ hard) >> parityBits; penalty < best || penalty == best && candidate < data {
					data = candidate
				}
				best, second = min(best, penalty), max(best, penalty)
			}
		}
	}
	return data, int(second - best)
}

const mostLowBits = 7

// cheapestFirst lists the changes to the lowest data bits. Each bit merges the list
// so far with a copy that flips it too.
func (c *BlockCode) cheapestFirst(store *[2][1 << mostLowBits]change, lowBits int, cost *costs) []change {
	list := store[0][:1]
	for bit := range lowBits {
		word, weight := c.words[1<<bit], cost.of(1<<(bit+c.length-c.dataBits))
		merged, kept := store[(bit+1)%2][:0], list
		for _, other := range list {
			for len(kept) > 0 && kept[0].cost <= other.cost+weight {
				merged, kept = append(merged, kept[0]), kept[1:]
			}
			merged = append(merged, change{other.word ^ word, other.cost + weight})
		}
		list = merged
	}
	return list
}
