package mpt1327

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

// The modem errs in signs of the phase, each of which spoils the bits either side
// of it, so the decoder works on signs. Even parity makes the sign after a
// codeword equal to the one before it, which leaves 64 signs and 15 checks.
const (
	signCount = phy.CodewordBits
	// The search covers every pattern of the weakest signs with any two others.
	weakSigns = 6
	// chance is the share of all patterns that pass the checks.
	chance = 1.0 / (1 << (checkBits - 1))

	// clearSign is a log-likelihood ratio at which no search is needed if every sign
	// has it and the checks hold: a rival would take three such signs.
	clearSign = 10

	// maxOdds are the worst odds of being wrong at which a codeword is accepted.
	maxOdds = 1e-4
	// oddsOfNone are the odds, before looking, that a place holds no codeword or
	// has been hit by something other than steady noise.
	oddsOfNone = 1e-2
	// oddsOfNoSync are the same odds for any one bit position of a hunt.
	oddsOfNoSync = 1e3
)

// signFlip is what a wrong sign does to a codeword.
func signFlip(sign int) Codeword { return Codeword(bits.RotateLeft64(1<<63|1, -sign)) }

type syndromeTable struct {
	ofSign [signCount]uint16
	// signOf is one more than the sign that has a syndrome, or 0.
	signOf [1 << (checkBits - 1)]uint8
}

var syndromes = sync.OnceValue(func() *syndromeTable {
	table := new(syndromeTable)
	for sign := range signCount {
		table.ofSign[sign] = signFlip(sign).syndrome() ^ Codeword(0).syndrome()
		table.signOf[table.ofSign[sign]] = uint8(sign + 1)
	}
	return table
})

// errorPattern is a set of signs whose reversal gives a codeword.
type errorPattern struct {
	signs uint64
	cost  int
}

// corrector finds the likeliest codeword of a reading, and the odds that it is not
// what was sent. Those odds, and not a count of errors, decide what is accepted:
// many weak errors may be safer than one strong one.
type corrector struct {
	soft     [signCount]int
	weights  [signCount]int
	weak     uint64
	patterns []errorPattern
}

// correct returns the codeword and the odds against it. If the reading was
// hunted, its lead has to vouch for the place too.
func (c *corrector) correct(r *phy.Reading, hunted bool) (Codeword, float64) {
	word := c.harden(r)
	syndrome := word.syndrome()
	if syndrome == 0 {
		if scale := c.likelihoodScale(r, 0); scale*float64(slices.Min(c.weights[:])) >= clearSign {
			return word, chance * oddsOfNothing(r, scale, hunted)
		}
	}
	c.search(syndrome)
	if len(c.patterns) == 0 {
		return 0, math.Inf(1)
	}
	best := c.patterns[0]
	for _, pattern := range c.patterns {
		if pattern.cost < best.cost {
			best = pattern
		}
	}
	received := word
	for signs := best.signs; signs != 0; signs &= signs - 1 {
		word ^= signFlip(bits.TrailingZeros64(signs))
	}
	// Two codewords differ from a steady tone only in their last sign.
	if tail := Codeword(0b11); (word == tail || word == ^tail) && (word^received)&tail != 0 {
		return 0, math.Inf(1)
	}

	scale := c.likelihoodScale(r, best.signs)
	return word, c.odds(best, scale, oddsOfNothing(r, scale, hunted))
}

// oddsOfNothing are the odds that a place holds no codeword, before its checks are seen.
func oddsOfNothing(r *phy.Reading, scale float64, hunted bool) float64 {
	if !hunted {
		return oddsOfNone
	}
	// The lead is either the sync or any other bits.
	lead := 2.0
	for _, agreement := range r.Lead {
		lead *= (1 + math.Exp(-scale*float64(agreement))) / 2
	}
	return oddsOfNone + oddsOfNoSync*lead
}

func (c *corrector) harden(r *phy.Reading) (word Codeword) {
	for k := range c.soft {
		c.soft[k] = int(r.Signs[k])
	}
	c.soft[0] += int(r.Signs[signCount])
	for k, soft := range c.soft {
		c.weights[k] = max(soft, -soft)
		word ^= signFlip(k) & Codeword(int64(soft)>>63)
	}
	return word
}

func (c *corrector) search(syndrome uint16) {
	var weakest [weakSigns]int
	c.weak = 0
	for i := range weakest {
		least := math.MaxInt
		for k, weight := range c.weights {
			if weight < least && c.weak>>k&1 == 0 {
				weakest[i], least = k, weight
			}
		}
		c.weak |= 1 << weakest[i]
	}

	table := syndromes()
	c.patterns = c.patterns[:0]
	var flipped uint64
	for step := 1; ; step++ {
		if syndrome == 0 {
			c.note(flipped)
		}
		if only := int(table.signOf[syndrome]) - 1; only >= 0 && c.weak>>only&1 == 0 {
			c.note(flipped | 1<<only)
		}
		for first, effect := range &table.ofSign {
			if second := int(table.signOf[syndrome^effect]) - 1; second > first {
				if pair := uint64(1)<<first | 1<<second; pair&c.weak == 0 {
					c.note(flipped | pair)
				}
			}
		}
		if step == 1<<weakSigns {
			return
		}
		sign := weakest[bits.TrailingZeros(uint(step))] // a Gray code
		flipped, syndrome = flipped^1<<sign, syndrome^table.ofSign[sign]
	}
}

func (c *corrector) note(signs uint64) {
	cost := 0
	for rest := signs; rest != 0; rest &= rest - 1 {
		cost += c.weights[bits.TrailingZeros64(rest)]
	}
	c.patterns = append(c.patterns, errorPattern{signs, cost})
}

// likelihoodScale turns soft values into log-likelihood ratios, taking as noise
// whatever the codeword does not explain.
func (c *corrector) likelihoodScale(r *phy.Reading, wrong uint64) float64 {
	var sum, squares, gains float64
	for k, soft := range r.Signs {
		value, gain := float64(soft), float64(r.Gains[k])
		if sign := k % signCount; (c.soft[sign] < 0) != (wrong>>sign&1 != 0) {
			value = -value
		}
		sum, squares, gains = sum+value, squares+value*value/gain, gains+gain
	}
	mean := sum / gains
	// No sign is ever certain: the floor is an Eb/N0 of 12 dB.
	variance := max((squares-mean*sum)/float64(len(r.Signs)), float64(fec.Nominal))
	return 2 * max(mean, 0) / variance
}

// odds weighs the best pattern against the others that were found, those that
// were not searched for, and the absence of any codeword.
func (c *corrector) odds(best errorPattern, scale, none float64) float64 {
	// The likelihood of all patterns of the weak signs, and of the others by count.
	weak, one, two, more := 1.0, 0.0, 0.0, 0.0
	for k, weight := range c.weights {
		p := math.Exp(-scale * float64(weight))
		if c.weak>>k&1 != 0 {
			weak *= 1 + p
		} else {
			one, two, more = one+p, two+p*one, more+p*(two+more)
		}
	}
	against := chance * weak * (more + none*(1+one+two+more))
	for _, rival := range c.patterns {
		if rival != best {
			against += math.Exp(-scale * float64(rival.cost))
		}
	}
	return against * math.Exp(scale*float64(best.cost))
}
