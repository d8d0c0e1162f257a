package fec

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

const unreachable = math.MinInt32 / 2

// Viterbi encodes and decodes one convolutional code. It owns scratch space, so
// each goroutine needs its own.
type Viterbi struct {
	code Convolutional
	// outputs has those for each content of the register, each in the sign bit of its slot.
	outputs []uint64
	trellis *kernel.Trellis
	// sent gives each transmitted bit's place, as its step times slots plus its output.
	sent    []uint32
	repeats bool

	// path holds the outputs at each step of the word last encoded.
	path        []uint64
	word, zeros Bits
	received    []int16
	metric      []int32
	// lead is as [kernel.Trellis.Advance] gives it, and rivalLead is for another start.
	lead, rivalLead []int32
}

// The outputs of a step each have a slot of 16 bits in one word.
const (
	slots, slotBits = kernel.StepOutputs, 16
	slotSigns       = 0x8000800080008000
)

// NewViterbi prepares the engine for a code.
func NewViterbi(code Convolutional) (*Viterbi, error) {
	if err := code.validate(); err != nil {
		return nil, fmt.Errorf("convolutional code: %w", err)
	}
	states, outputs, n := 1<<(code.Constraint-1), code.outputs(), uint32(len(code.Generators))
	v := &Viterbi{
		code: code, outputs: make([]uint64, len(outputs)), trellis: kernel.NewTrellis(outputs), sent: make([]uint32, code.sentBits()),
		path: make([]uint64, code.steps()), received: make([]int16, code.steps()*slots),
		metric: make([]int32, states), lead: make([]int32, code.steps()*states),
	}
	for register, output := range outputs {
		for i := range slots {
			v.outputs[register] |= uint64(output>>i&1) << (slotBits*(i+1) - 1)
		}
	}
	for i := range v.sent {
		index := uint32(i)
		if code.Sent != nil {
			index = uint32(code.Sent[i])
		}
		v.sent[i] = index/n*slots + index%n
	}
	v.word, v.zeros = make(Bits, len(v.sent)), make(Bits, len(v.sent))
	for _, place := range v.sent {
		v.received[place]++
		v.repeats = v.repeats || v.received[place] > 1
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
		register = register << 1 & (len(v.outputs) - 1)
		if step < len(data) {
			register |= int(data[step])
		}
		v.path[step] = v.outputs[register]
	}
	for i, place := range v.sent {
		dst[i] = uint8(v.path[place/slots] >> (slotBits*(place%slots+1) - 1) & 1)
	}
}

// Decode writes the likeliest DataBits bits to dst. soft holds Len bits; those
// that the code punctures count as erasures.
func (v *Viterbi) Decode(dst Bits, soft []Soft) Quality {
	dst, soft = dst[:v.code.DataBits], soft[:len(v.sent)]
	v.place(soft)
	end, metric, endMargin := v.search()
	margin, errors := v.traceBack(dst, end)
	// A path that agreed with every bit would have the weight of the ones as its metric.
	q := Compare(v.zeros, soft)
	q.Penalty, q.Margin, q.Errors = q.Penalty-int(metric), int(min(margin, endMargin)), errors
	if v.repeats && q.Penalty > 0 {
		// Copies of a bit may disagree, which their sum hides.
		v.Encode(v.word, dst)
		q.Errors = Compare(v.word, soft).Errors
	}
	return q
}

// place leaves the slots of punctured bits at zero.
func (v *Viterbi) place(soft []Soft) {
	received, sent := v.received, v.sent[:len(soft)]
	if !v.repeats {
		for i, place := range sent {
			received[place] = int16(soft[i])
		}
		return
	}
	clear(received)
	for i, place := range sent {
		received[place] += int16(soft[i])
	}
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

// traceBack fills dst. It returns the least lead that the path to state had over a
// rival, and how many slots the path overrules.
func (v *Viterbi) traceBack(dst Bits, state int) (margin int32, errors int) {
	leads, outputs, states, received := v.lead, v.outputs, len(v.metric), v.received
	margin = math.MaxInt32
	for step := len(v.path) - 1; step >= 0; step-- {
		lead := leads[step*states+state]
		if step < len(dst) {
			dst[step] = uint8(state & 1)
		}
		oldest := lead >> 31
		margin = min(margin, lead^oldest-oldest)
		register := state | states&int(oldest)
		state = register >> 1

		r := received[step*slots : step*slots+slots]
		word := uint64(uint16(r[0])) | uint64(uint16(r[1]))<<16 | uint64(uint16(r[2]))<<32 | uint64(uint16(r[3]))<<48
		nonzero := word&^slotSigns + ^uint64(slotSigns)
		errors += bits.OnesCount64((word ^ outputs[register]) & nonzero & slotSigns)
	}
	return margin, errors
}
