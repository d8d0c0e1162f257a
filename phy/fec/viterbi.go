package fec

import (
	"fmt"
	"math"
)

const unreachable = math.MinInt32 / 2

// Viterbi encodes and decodes one convolutional code. It owns scratch space, so
// each goroutine needs its own.
type Viterbi struct {
	code    Convolutional
	outputs []uint8

	mother        Bits
	received      []int32
	metric, spare []int32
	// lead is, for each step and state, the metric of the path whose oldest bit
	// is 0 less that of its rival: the decision and its confidence in one.
	lead, bestLead []int32
}

// NewViterbi prepares the engine for a code.
func NewViterbi(code Convolutional) (*Viterbi, error) {
	if err := code.validate(); err != nil {
		return nil, fmt.Errorf("convolutional code: %w", err)
	}
	if code.Sent == nil {
		code.Sent = make([]int, code.motherBits())
		for i := range code.Sent {
			code.Sent[i] = i
		}
	}
	v := &Viterbi{code: code, outputs: code.outputs()}
	states := 1 << (code.Constraint - 1)
	v.mother = make(Bits, code.motherBits())
	v.received = make([]int32, code.motherBits())
	v.metric, v.spare = make([]int32, states), make([]int32, states)
	v.lead = make([]int32, code.steps()*states)
	if code.Termination == TailBiting {
		v.bestLead = make([]int32, len(v.lead))
	}
	return v, nil
}

// MustViterbi is [NewViterbi] for a code that is a constant of a standard. It
// panics if the description is inconsistent.
func MustViterbi(code Convolutional) *Viterbi {
	v, err := NewViterbi(code)
	if err != nil {
		panic(err)
	}
	return v
}

// Len is the number of transmitted bits in a block.
func (v *Viterbi) Len() int { return len(v.code.Sent) }

// Encode writes the Len transmitted bits of data to dst.
func (v *Viterbi) Encode(dst, data Bits) {
	v.encodeMother(data)
	for i, index := range v.code.Sent {
		dst[i] = v.mother[index]
	}
}

func (v *Viterbi) encodeMother(data Bits) {
	data = data[:v.code.DataBits]
	register, n := 0, len(v.code.Generators)
	if v.code.Termination == TailBiting {
		register = int(data[len(data)-v.code.Constraint+1:].Uint())
	}
	for step := range v.code.steps() {
		register = register << 1 & (len(v.outputs) - 1)
		if step < len(data) {
			register |= int(data[step])
		}
		for i := range n {
			v.mother[step*n+i] = v.outputs[register] >> i & 1
		}
	}
}

// Decode writes the likeliest DataBits bits to dst. soft holds Len bits; those
// that the code punctures count as erasures.
func (v *Viterbi) Decode(dst Bits, soft []Soft) Quality {
	clear(v.received)
	for i, index := range v.code.Sent {
		v.received[index] += int32(soft[i])
	}
	end, margin := v.search()
	q := Quality{Margin: int(min(margin, v.traceBack(dst, end)))}
	v.encodeMother(dst)
	for i, index := range v.code.Sent {
		q.add(v.mother[index], soft[i])
	}
	return q
}

// search fills lead, and returns the state in which the best path ends and how far
// it is ahead of those that end elsewhere.
func (v *Viterbi) search() (end int, margin int32) {
	if v.code.Termination != TailBiting {
		v.forward(0)
	}
	if v.code.Termination == ZeroTail {
		return 0, math.MaxInt32
	}
	best, second := int32(unreachable), int32(unreachable)
	for state := range v.metric {
		if v.code.Termination == TailBiting {
			v.forward(state)
		}
		metric := v.metric[state]
		second = max(second, min(best, metric))
		if metric > best {
			best, end = metric, state
			copy(v.bestLead, v.lead)
		}
	}
	copy(v.lead, v.bestLead)
	return end, best - second
}

func (v *Viterbi) forward(start int) {
	metric, next := v.metric, v.spare
	states, n := len(metric), len(v.code.Generators)
	for state := range metric {
		metric[state] = unreachable
	}
	metric[start] = 0
	fromLow, fromHigh := v.outputs[:states], v.outputs[states:]
	var branch [16]int32
	for step := range v.code.steps() {
		for i, soft := range v.received[step*n : step*n+n] {
			for pattern := range 1 << i {
				branch[(1<<i|pattern)&15] = branch[pattern&15] - soft
			}
		}
		lead := v.lead[step*states:][:states]
		for state := range next {
			low := metric[state>>1] + branch[fromLow[state]&15]
			high := metric[(state+states)>>1] + branch[fromHigh[state]&15]
			next[state], lead[state] = max(low, high), low-high
		}
		metric, next = next, metric
	}
	v.metric, v.spare = metric, next
}

// traceBack returns the least lead that the path to state had over a rival.
func (v *Viterbi) traceBack(dst Bits, state int) int32 {
	states, margin := len(v.metric), int32(math.MaxInt32)
	for step := v.code.steps() - 1; step >= 0; step-- {
		lead := v.lead[step*states+state]
		if step < v.code.DataBits {
			dst[step] = uint8(state & 1)
		}
		margin = min(margin, max(lead, -lead))
		if lead < 0 {
			state += states
		}
		state >>= 1
	}
	return margin
}
