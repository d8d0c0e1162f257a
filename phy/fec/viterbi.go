package fec

import (
	"fmt"
	"math"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

const unreachable = math.MinInt32 / 2

// Viterbi encodes and decodes one convolutional code. It owns scratch space, so
// each goroutine needs its own.
type Viterbi struct {
	code Convolutional
	// signs has the outputs for each content of the register.
	signs   []signs
	trellis *kernel.Trellis
	// sent gives each transmitted bit's place, as its step times slots plus its output.
	sent []uint32

	// path holds the signs at each step of the word last encoded or decoded.
	path     []int8
	received []int16
	metric   []int32
	// lead is as [kernel.Trellis.Advance] gives it, and rivalLead is for another start.
	lead, rivalLead []int32
}

const slots = kernel.StepOutputs

// signs is the outputs of one step, as 1 for a 0 and -1 for a 1.
type signs [slots]int8

// NewViterbi prepares the engine for a code.
func NewViterbi(code Convolutional) (*Viterbi, error) {
	if err := code.validate(); err != nil {
		return nil, fmt.Errorf("convolutional code: %w", err)
	}
	states, outputs, n := 1<<(code.Constraint-1), code.outputs(), uint32(len(code.Generators))
	v := &Viterbi{
		code: code, signs: make([]signs, len(outputs)), trellis: kernel.NewTrellis(outputs), sent: make([]uint32, code.sentBits()),
		path: make([]int8, code.steps()*slots), received: make([]int16, code.steps()*slots),
		metric: make([]int32, states), lead: make([]int32, code.steps()*states),
	}
	for register, output := range outputs {
		for i := range slots {
			v.signs[register][i] = 1 - 2*int8(output>>i&1)
		}
	}
	for i := range v.sent {
		index := uint32(i)
		if code.Sent != nil {
			index = uint32(code.Sent[i])
		}
		v.sent[i] = index/n*slots + index%n
	}
	if code.Termination == TailBiting {
		v.rivalLead = make([]int32, len(v.lead))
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
func (v *Viterbi) Len() int { return len(v.sent) }

// Encode writes the Len transmitted bits of data to dst.
func (v *Viterbi) Encode(dst, data Bits) {
	data = data[:v.code.DataBits]
	register := 0
	if v.code.Termination == TailBiting {
		register = int(data[len(data)-v.code.Constraint+1:].Uint())
	}
	for step := range v.code.steps() {
		register = register << 1 & (len(v.signs) - 1)
		if step < len(data) {
			register |= int(data[step])
		}
		*(*signs)(v.path[step*slots:]) = v.signs[register]
	}
	for i, place := range v.sent {
		dst[i] = uint8(v.path[place]) >> 7
	}
}

// Decode writes the likeliest DataBits bits to dst. soft holds Len bits; those
// that the code punctures count as erasures.
func (v *Viterbi) Decode(dst Bits, soft []Soft) Quality {
	received, path, sent := v.received, v.path, v.sent
	soft = soft[:len(sent)]
	clear(received)
	var sum, ones int
	for i, place := range sent {
		s := int(soft[i])
		received[place] += int16(s)
		sum, ones = sum+s, ones-s&(s>>8)
	}
	end, metric, margin := v.search()
	// A path that agreed with every bit would have ones as its metric.
	q := Quality{Weight: sum + 2*ones, Penalty: ones - int(metric), Margin: int(min(margin, v.traceBack(dst[:v.code.DataBits], end)))}
	if q.Penalty > 0 {
		for i, place := range sent {
			q.Errors -= int(path[place]) * int(soft[i]) >> 8
		}
	}
	return q
}

// search fills lead, and returns the state in which the best path ends, its metric,
// and how far it is ahead of those that end elsewhere.
func (v *Viterbi) search() (end int, best, margin int32) {
	if v.code.Termination != TailBiting {
		v.forward(v.lead, 0)
	}
	if v.code.Termination == ZeroTail {
		return 0, v.metric[0], math.MaxInt32
	}
	best, second := int32(unreachable), int32(unreachable)
	for state := range v.metric {
		if v.code.Termination == TailBiting {
			v.forward(v.rivalLead, state)
		}
		metric := v.metric[state]
		second = max(second, min(best, metric))
		if metric <= best {
			continue
		}
		if best, end = metric, state; v.code.Termination == TailBiting {
			v.lead, v.rivalLead = v.rivalLead, v.lead
		}
	}
	return end, best, best - second
}

func (v *Viterbi) forward(lead []int32, start int) {
	for state := range v.metric {
		v.metric[state] = unreachable
	}
	v.metric[start] = 0
	v.trellis.Advance(lead, v.metric, v.received)
}

// traceBack fills dst and path, and returns the least lead that the path to state
// had over a rival.
func (v *Viterbi) traceBack(dst Bits, state int) int32 {
	leads, path, outputs := v.lead, v.path, v.signs
	states, margin := len(v.metric), int32(math.MaxInt32)
	for step, first := len(path)/slots-1, len(leads)-states; step >= 0; step, first = step-1, first-states {
		lead := leads[first+state]
		if step < len(dst) {
			dst[step] = uint8(state & 1)
		}
		oldest := lead >> 31
		margin = min(margin, lead^oldest-oldest)
		register := state | states&int(oldest)
		*(*signs)(path[step*slots : step*slots+slots]), state = outputs[register], register>>1
	}
	return margin
}
