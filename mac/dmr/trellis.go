package dmr

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// The rate 3/4 code of B.2.4 sends four bits for each tribit, and one tribit of
// zeros to flush. Its state is the tribit before.
const (
	trellisDataBits = 144
	trellisSteps    = 49
)

// Table B.7.
var trellisPoints = [8][8]uint8{
	{0, 8, 4, 12, 2, 10, 6, 14},
	{4, 12, 2, 10, 6, 14, 0, 8},
	{1, 9, 5, 13, 3, 11, 7, 15},
	{5, 13, 3, 11, 7, 15, 1, 9},
	{3, 11, 7, 15, 1, 9, 5, 13},
	{7, 15, 1, 9, 5, 13, 3, 11},
	{2, 10, 6, 14, 0, 8, 4, 12},
	{6, 14, 0, 8, 4, 12, 2, 10},
}

// Table B.8, with each pair of levels as its bits (table 10.3).
var pointBits = [16]uint8{
	0b0010, 0b1010, 0b0111, 0b1111, 0b1110, 0b0110, 0b1011, 0b0011,
	0b1101, 0b0101, 0b1000, 0b0000, 0b0001, 0b1001, 0b0100, 0b1100,
}

// trellisPlace is the first transmitted bit of a step: table B.9 deals the steps
// into four runs, of which the first has 13 and the others 12.
func trellisPlace(step int) int {
	run := step % 4
	return 4 * (12*run + min(run, 1) + step/4)
}

func encodeTrellis(dst, data fec.Bits) {
	var state uint64
	for step := range trellisSteps {
		tribit := data[min(3*step, trellisDataBits):min(3*step+3, trellisDataBits)].Uint()
		dst[trellisPlace(step):][:4].SetUint(uint64(pointBits[trellisPoints[state][tribit]]))
		state = tribit
	}
}

// decodeTrellis finds the likeliest data, and returns its lead over the next best.
func decodeTrellis(data fec.Bits, soft []fec.Soft) (lead int) {
	const far = math.MaxInt32 / 2
	var from [trellisSteps][8]uint8
	var leads [trellisSteps][8]int32
	cost := [8]int32{0, far, far, far, far, far, far, far}
	for step := range trellisSteps {
		var costOfBits [16]int32
		for i, s := range soft[trellisPlace(step):][:4] {
			for pattern := range costOfBits {
				costOfBits[pattern] += int32(s) * int32(pattern>>(3-i)&1)
			}
		}
		var next [8]int32
		for tribit := range next {
			best, second := int32(math.MaxInt32), int32(math.MaxInt32)
			for state, sofar := range cost {
				total := sofar + costOfBits[pointBits[trellisPoints[state][tribit]]]
				if total < best {
					best, second, from[step][tribit] = total, best, uint8(state)
				} else {
					second = min(second, total)
				}
			}
			next[tribit], leads[step][tribit] = best, second-best
		}
		cost = next
	}
	lead = math.MaxInt32
	for step, state := trellisSteps-1, uint8(0); step > 0; step-- {
		lead = min(lead, int(leads[step][state]))
		state = from[step][state]
		data[3*(step-1):][:3].SetUint(uint64(state))
	}
	return lead
}
