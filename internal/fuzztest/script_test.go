package fuzztest

import (
	"slices"
)

const carriers = 4

// waits are the seconds that may pass before a step. They straddle the protocols' timers.
var waits = [8]float64{0, 0.03, 0.1, 0.4, 1.6, 5.5, 12, 70}

// step is one thing that is heard. What kind and data mean is up to the protocol.
type step struct {
	carrier int
	uplink  bool
	// wait is an index of waits.
	wait int
	kind byte
	data []byte
}

// script is the form in which the fuzzer holds steps: each is an octet of place and
// time, its kind, a length and its data.
func script(steps []step) (octets []byte) {
	for _, s := range steps {
		head, data := byte(s.carrier%carriers|s.wait<<2), s.data[:min(len(s.data), 255)]
		if s.uplink {
			head |= 0x80
		}
		octets = append(append(octets, head, s.kind, byte(len(data))), data...)
	}
	return octets
}

func stepsOf(script []byte) (steps []step) {
	const mostSteps = 64
	for len(script) >= 3 && len(steps) < mostSteps {
		head, end := script[0], min(3+int(script[2]), len(script))
		steps = append(steps, step{int(head % carriers), head&0x80 != 0, int(head >> 2 & 7), script[1], slices.Clone(script[3:end])})
		script = script[end:]
	}
	return steps
}

// cut returns the first count octets of data, with zeros for those that it lacks, and
// the rest.
func cut(data []byte, count int) (first, rest []byte) {
	first = make([]byte, count)
	return first, data[copy(first, data):]
}
