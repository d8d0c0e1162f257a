package kernel

// StepOutputs is how many soft bits each step of a trellis has room for.
const StepOutputs = 4

// Trellis is that of a shift register whose newest bit is lowest. Those of 4 and 16
// states have vector forms.
type Trellis struct {
	outputs []uint8
	// weights is -1 where a register's output is 1. It is indexed by pair of
	// outputs, register, and output within the pair, to suit a multiply-add of pairs.
	weights [2][32][2]int16
}

// NewTrellis takes, for each content of the register, its output bits.
func NewTrellis(outputs []uint8) *Trellis {
	t := &Trellis{outputs: outputs}
	for register, output := range outputs[:min(len(outputs), len(t.weights[0]))] {
		for i := range StepOutputs {
			t.weights[i/2][register][i%2] = -int16(output >> i & 1)
		}
	}
	return t
}

// Advance does Viterbi's add-compare-select, taking the metric of each state
// through the soft bits. A branch loses the soft bits at which its output is 1. For
// each step and state, lead gets the metric of the path whose oldest bit is 0 less
// that of its rival: the decision and its confidence in one.
func (t *Trellis) Advance(lead, metric []int32, soft []int16) {
	states := len(t.outputs) / 2
	_, _ = lead[len(soft)/StepOutputs*states-1], metric[states-1]
	switch {
	case avx512 && states == 16:
		advance16AVX512(lead, metric, soft, &t.weights)
	case vector && states == 16:
		advance16Vector(lead, metric, soft, &t.weights)
	case vector && states == 4:
		advance4Vector(lead, metric, soft, &t.weights)
	default:
		t.advancePortable(lead, metric[:states], soft)
	}
}

func (t *Trellis) advancePortable(lead, metric []int32, soft []int16) {
	const mostStates = 64
	var spare [mostStates]int32
	var branch [1 << StepOutputs]int32
	states := len(metric)
	fromLow, fromHigh, next := t.outputs[:states], t.outputs[states:], spare[:states]
	for at := range len(soft) / StepOutputs {
		for i, bit := range soft[at*StepOutputs:][:StepOutputs] {
			for pattern := range 1 << i {
				branch[(1<<i|pattern)&15] = branch[pattern&15] - int32(bit)
			}
		}
		lead := lead[at*states:][:states]
		for state := range next {
			low := metric[state>>1] + branch[fromLow[state]&15]
			high := metric[(state+states)>>1] + branch[fromHigh[state]&15]
			next[state], lead[state] = max(low, high), low-high
		}
		copy(metric, next)
	}
}
