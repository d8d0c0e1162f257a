package fec

import (
	"fmt"
	"math"
)

const (
	unreachable = math.MinInt32 / 2
	// wrapSteps, times the constraint length, is how far the decoder of a
	// tail-biting code runs round the block to forget where it began.
	wrapSteps = 8
)

// Viterbi encodes and decodes one convolutional code. It owns scratch space, so
// each goroutine needs its own.
type Viterbi struct {
	code    Convolutional
	outputs []uint8
	wrap    int

	mother        Bits
	received      []int32
	metric, spare []int32
	// lead is, for each step and state, the metric of the path whose oldest bit
	// is 0 less that of its rival: the decision and its confidence in one.
	lead []int32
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
	if code.Termination == TailBiting {
		v.wrap = min(wrapSteps*code.Constraint, code.DataBits)
	}
	states := 1 << (code.Constraint - 1)
	v.mother = make(Bits, code.motherBits())
	v.received = make([]int32, code.motherBits())
	v.metric, v.spare = make([]int32, states), make([]int32, states)
	v.lead = make([]int32, (code.steps()+2*v.wrap)*states)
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
	v.forward()
	q := Quality{Margin: v.traceBack(dst)}
	v.encodeMother(dst)
	for i, index := range v.code.Sent {
		q.add(v.mother[index], soft[i])
	}
	return q
}

func (v *Viterbi) forward() {
	metric, next := v.metric, v.spare
	states, n, steps := len(metric), len(v.code.Generators), v.code.steps()
	clear(metric)
	if v.code.Termination != TailBiting {
		for state := 1; state < states; state++ {
			metric[state] = unreachable
		}
	}
	fromLow, fromHigh := v.outputs[:states], v.outputs[states:]
	var branch [16]int32
	for pass := range steps + 2*v.wrap {
		step := (pass + steps - v.wrap) % steps
		for i, soft := range v.received[step*n : step*n+n] {
			for pattern := range 1 << i {
				branch[(1<<i|pattern)&15] = branch[pattern&15] - soft
			}
		}
		lead := v.lead[pass*states:][:states]
		for state := range next {
			low := metric[state>>1] + branch[fromLow[state]&15]
			high := metric[(state+states)>>1] + branch[fromHigh[state]&15]
			next[state], lead[state] = max(low, high), low-high
		}
		metric, next = next, metric
	}
	v.metric, v.spare = metric, next
}

// traceBack returns the least lead that the winning path had over a rival.
func (v *Viterbi) traceBack(dst Bits) int {
	states, state := len(v.metric), 0
	if v.code.Termination != ZeroTail {
		for candidate, metric := range v.metric {
			if metric > v.metric[state] {
				state = candidate
			}
		}
	}
	margin := int32(math.MaxInt32)
	if v.code.Termination == Truncated {
		for candidate, metric := range v.metric {
			if candidate != state {
				margin = min(margin, v.metric[state]-metric)
			}
		}
	}
	steps := v.code.steps()
	for pass := steps + 2*v.wrap - 1; pass >= v.wrap; pass-- {
		lead := v.lead[pass*states+state]
		step := pass - v.wrap
		if step < v.code.DataBits {
			dst[step] = uint8(state & 1)
		}
		if step < steps {
			margin = min(margin, max(lead, -lead))
		}
		if lead < 0 {
			state += states
		}
		state >>= 1
	}
	return int(margin)
}
