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
	code    Convolutional
	outputs []uint8
	trellis *kernel.Trellis
	// sent gives each transmitted bit's place, as its step times slots plus its output.
	sent []uint32

	// path holds the outputs at each step of the word last encoded or decoded.
	path     []uint8
	received []kernel.Step
	metric   []int32
	// lead is as [kernel.Trellis.Advance] gives it, and rivalLead is for another start.
	lead, rivalLead []int32
}

const slots = uint32(len(kernel.Step{}))

// NewViterbi prepares the engine for a code.
func NewViterbi(code Convolutional) (*Viterbi, error) {
	if err := code.validate(); err != nil {
		return nil, fmt.Errorf("convolutional code: %w", err)
	}
	states, outputs, n := 1<<(code.Constraint-1), code.outputs(), uint32(len(code.Generators))
	v := &Viterbi{
		code: code, outputs: outputs, trellis: kernel.NewTrellis(outputs), sent: make([]uint32, code.sentBits()),
		path: make([]uint8, code.steps()), received: make([]kernel.Step, code.steps()),
		metric: make([]int32, states), lead: make([]int32, code.steps()*states),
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
	for step := range v.path {
		register = register << 1 & (len(v.outputs) - 1)
		if step < len(data) {
			register |= int(data[step])
		}
		v.path[step] = v.outputs[register]
	}
	for i, place := range v.sent {
		dst[i] = v.path[place/slots] >> (place % slots) & 1
	}
}

// Decode writes the likeliest DataBits bits to dst. soft holds Len bits; those
// that the code punctures count as erasures.
func (v *Viterbi) Decode(dst Bits, soft []Soft) Quality {
	received, path, sent := v.received, v.path, v.sent
	soft = soft[:len(sent)]
	clear(received)
	for i, place := range sent {
		received[place/slots][place%slots] += int16(soft[i])
	}
	end, margin := v.search()
	q := Quality{Margin: int(min(margin, v.traceBack(dst[:v.code.DataBits], end)))}
	for i, place := range sent {
		q = q.with(path[place/slots]>>(place%slots)&1, soft[i])
	}
	return q
}

// search fills lead, and returns the state in which the best path ends and how far
// it is ahead of those that end elsewhere.
func (v *Viterbi) search() (end int, margin int32) {
	if v.code.Termination != TailBiting {
		v.forward(v.lead, 0)
	}
	if v.code.Termination == ZeroTail {
		return 0, math.MaxInt32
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
	return end, best - second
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
	leads, path, outputs := v.lead, v.path, v.outputs
	states, margin := len(v.metric), int32(math.MaxInt32)
	for step := len(path) - 1; step >= 0; step-- {
		lead := leads[step*states+state]
		if step < len(dst) {
			dst[step] = uint8(state & 1)
		}
		margin = min(margin, max(lead, -lead))
		register := state | states&int(lead>>31)
		path[step], state = outputs[register], register>>1
	}
	return margin
}
