package kernel

import "math"

// Lanes holds one value for each of the words that [Beliefs] takes together.
type Lanes [8]int32

// Beliefs runs the max-log forward-backward algorithm on a block code's trellis of
// syndromes (Wolf, 1978). checks has the syndrome of each bit, below states, and
// costs has what a 1 costs there. Each belief is how much more the rest of the word
// costs with a 1 in that bit than with a 0. scratch holds states for each bit and
// for one more.
func Beliefs(beliefs, costs []Lanes, checks []uint8, states int, scratch []Lanes) {
	const far = math.MaxInt32 / 4
	length := len(checks)
	_, _, _ = beliefs[length-1], costs[length-1], scratch[(length+1)*states-1]
	for _, check := range checks {
		if int(check) >= states || states&(states-1) != 0 {
			panic("kernel: a syndrome lies outside the trellis")
		}
	}
	// A codeword starts and ends at syndrome 0.
	scratch[0] = Lanes{}
	for state := 1; state < states; state++ {
		scratch[state] = Lanes{far, far, far, far, far, far, far, far}
	}
	copy(scratch[length*states:], scratch[:states])
	if vector {
		beliefsVector(beliefs, costs, checks, scratch, states)
		return
	}
	beliefsPortable(beliefs, costs, checks, scratch, states)
}

// On the way back, the costs to the end take the place of those from the start.
func beliefsPortable(beliefs, costs []Lanes, checks []uint8, scratch []Lanes, states int) {
	for i, check := range checks[:len(checks)-1] {
		before, after := scratch[i*states:], scratch[(i+1)*states:]
		for state := range states {
			stay, flip, best := &before[state], &before[state^int(check)], &after[state]
			for lane, cost := range &costs[i] {
				best[lane] = min(stay[lane], flip[lane]+cost)
			}
		}
	}
	for i := len(checks) - 1; i >= 0; i-- {
		before, after := scratch[i*states:][:states], scratch[(i+1)*states:]
		for lane, cost := range &costs[i] {
			zero, one := int32(math.MaxInt32), int32(math.MaxInt32)
			for state := range before {
				here, stay, flip := &before[state][lane], after[state][lane], after[state^int(checks[i])][lane]
				zero, one, *here = min(zero, *here+stay), min(one, *here+flip), min(stay, flip+cost)
			}
			beliefs[i][lane] = one - zero
		}
	}
}
