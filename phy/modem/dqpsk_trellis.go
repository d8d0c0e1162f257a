package modem

import "math"

const (
	// A state is the last two steps in quarter turns, the newer in the low bits.
	dqpskStates = 16
	// dqpskUnit is the cost of an error of unit power. Costs are integers, whose
	// least is found without a branch.
	dqpskUnit = 1 << 14
	// dqpskBarred is the cost of a step that is known not to have been sent.
	dqpskBarred = 64 * dqpskUnit
)

// dqpskBelief is what a search makes of one step, in units of cost.
type dqpskBelief struct {
	// first and second are how much more each of its bits would cost as a 1 than as a 0.
	first, second float32
	// noise is what the step added to the best path.
	noise float32
}

// dqpskGains is the shares of an error that correct a tap and its slope.
type dqpskGains struct{ value, slope float32 }

// dqpskSurvivor is the best path into a state, with the channel that it implies.
type dqpskSurvivor struct {
	taps, slopes dqpskChannel
	// phase is that of its latest symbol, in quarter turns.
	phase uint8
}

// dqpskTapSums sums up the channel over a burst.
type dqpskTapSums struct {
	power [dqpskEchoTaps]float32
	// turning is the radians that each tap turns in a symbol, times its power.
	turning float32
}

func (s *dqpskTapSums) add(v *dqpskSurvivor) {
	for i, tap := range &v.taps {
		s.power[i] += norm(tap)
		s.turning += imag(mulConj(v.slopes[i], tap))
	}
}

// frequency is what is left of the carrier's, or 0 if the taps make no sense.
func (s *dqpskTapSums) frequency() float64 {
	if f := float64(s.turning / (s.power[0] + s.power[1] + s.power[2] + s.power[3])); math.Abs(f) < 1 {
		return f
	}
	return 0
}

type dqpskStage struct {
	// branch is the cost of each step out of each state, and arrival that of the
	// survivor into each state after it.
	branch  [dqpskStates][4]int32
	arrival [dqpskStates]int32
}

// dqpskTrellis is a sequence detector with per-survivor processing (Raheli, Polydoros
// and Tzou, 1995). Its states are steps and not symbols, so a slip of the carrier's
// phase in a fade costs one step.
type dqpskTrellis struct {
	survivors [2][dqpskStates]dqpskSurvivor
	stages    []dqpskStage
}

// search sets a belief for each observation. The path starts with the known steps, of
// which the first two came before the first observation. It adds the taps along the
// way to seen.
func (t *dqpskTrellis) search(
	beliefs []dqpskBelief, seen *dqpskTapSums, observed []complex64, known []uint8, channel dqpskChannel, gains *[dqpskEchoTaps]dqpskGains,
) {
	t.stages = sized(t.stages, min(len(observed), len(beliefs)))
	var start [dqpskStates]int32
	for state := range start {
		t.survivors[0][state], start[state] = dqpskSurvivor{taps: channel, phase: known[0] + known[1]}, dqpskBarred
	}
	start[known[0]<<2|known[1]], known = 0, known[2:]

	costs := &start
	for k := range t.stages {
		stage, from, to := &t.stages[k], &t.survivors[k&1], &t.survivors[^k&1]
		var residues [dqpskStates]complex64
		stage.weigh(&residues, from, observed[k])
		if k < len(known) {
			stage.allowOnly(known[k])
		}
		origins, best, least := stage.choose(costs)
		dqpskExtend(to, from, &origins, &residues, gains)
		seen.add(&to[best])
		costs, beliefs[k].noise = &stage.arrival, float32(least)
	}
	t.believe(beliefs)
}

// weigh sets the branch costs. A residue is what the past symbols leave of the
// observation, turned so that the latest of them is 1.
func (s *dqpskStage) weigh(residues *[dqpskStates]complex64, from *[dqpskStates]dqpskSurvivor, observed complex64) {
	turned := dqpskTurnsBack(observed)
	for state := range dqpskStates {
		v := &from[state]
		residue := turned[v.phase&3] - v.taps[1] -
			mulConj(v.taps[2], dqpskQuarters[state&3]) - mulConj(v.taps[3], dqpskQuarters[(state+state>>2)&3])
		match := mulConj(residue, v.taps[0])
		both := int32(dqpskUnit * (norm(residue) + norm(v.taps[0])))
		re, im := int32(2*dqpskUnit*real(match)), int32(2*dqpskUnit*imag(match))
		branch := &s.branch[state]
		residues[state], branch[0], branch[1], branch[2], branch[3] = residue, both-re, both-im, both+re, both+im
	}
}

func (s *dqpskStage) allowOnly(known uint8) {
	for state := range s.branch {
		for step := range uint8(4) {
			if step != known {
				s.branch[state][step] = dqpskBarred
			}
		}
	}
}

// choose sets the arrival costs, counted from the least, and returns the state that
// each survivor came from.
func (s *dqpskStage) choose(costs *[dqpskStates]int32) (origins [dqpskStates]uint8, best int, least int32) {
	// The low bits of a cost carry the state that it belongs to through the comparisons.
	const tagBits, tag = 4, dqpskStates - 1
	overall := int32(1<<31 - 1)
	for newer := range 4 {
		a, b, c, d := &s.branch[newer], &s.branch[4+newer], &s.branch[8+newer], &s.branch[12+newer]
		costA, costB, costC, costD := costs[newer], costs[4+newer], costs[8+newer], costs[12+newer]
		for step := range 4 {
			winner := min((costA+a[step])<<tagBits, (costB+b[step])<<tagBits|4, (costC+c[step])<<tagBits|8, (costD+d[step])<<tagBits|12)
			state := (newer<<2 | step) & tag
			origins[state], s.arrival[state] = uint8(winner&tag)|uint8(newer), winner>>tagBits
			overall = min(overall, winner&^tag|int32(state))
		}
	}
	least = overall >> tagBits
	for state := range s.arrival {
		s.arrival[state] -= least
	}
	return origins, int(overall & tag), least
}

// dqpskExtend corrects each survivor's channel by the error of its last step, and
// predicts it for the next.
func dqpskExtend(
	to, from *[dqpskStates]dqpskSurvivor, origins *[dqpskStates]uint8, residues *[dqpskStates]complex64, gains *[dqpskEchoTaps]dqpskGains,
) {
	// damping keeps a slope from outlasting the fade that it came from.
	const damping = 0.98
	for state := range dqpskStates {
		origin, step := origins[state]%dqpskStates, uint8(state&3)
		old, v := &from[origin], &to[state]
		miss := residues[origin] - mul(old.taps[0], dqpskQuarters[step])
		follow := func(i int, miss complex64) {
			slope := scale(old.slopes[i], damping) + scale(miss, gains[i].slope)
			v.taps[i], v.slopes[i] = old.taps[i]+slope+scale(miss, gains[i].value), slope
		}
		follow(0, mulConj(miss, dqpskQuarters[step]))
		follow(1, miss)
		follow(2, mul(miss, dqpskQuarters[origin&3]))
		follow(3, mul(miss, dqpskQuarters[(origin+origin>>2)&3]))
		v.phase = old.phase + step
	}
}

// dqpskTurnsBack is z turned back by each number of quarters.
func dqpskTurnsBack(z complex64) [4]complex64 {
	return [4]complex64{z, complex(imag(z), -real(z)), -z, complex(-imag(z), real(z))}
}

// believe runs back through the stages and compares the best whole paths with each
// step: the max-log form of Bahl, Cocke, Jelinek and Raviv (1974).
func (t *dqpskTrellis) believe(beliefs []dqpskBelief) {
	var onward [dqpskStates]int32
	for k := len(t.stages) - 1; k >= 0; k-- {
		stage := &t.stages[k]
		var with [4]int32
		for step := range with {
			with[step] = min(stage.arrival[step]+onward[step], stage.arrival[4+step]+onward[4+step],
				stage.arrival[8+step]+onward[8+step], stage.arrival[12+step]+onward[12+step])
		}
		// The steps stand for the bits 00, 01, 11 and 10.
		beliefs[k].first = float32(min(with[2], with[3]) - min(with[0], with[1]))
		beliefs[k].second = float32(min(with[1], with[2]) - min(with[0], with[3]))
		after := onward
		for newer := range 4 {
			a, b, c, d := after[4*newer], after[4*newer+1], after[4*newer+2], after[4*newer+3]
			for state := newer; state < dqpskStates; state += 4 {
				branch := &stage.branch[state]
				onward[state] = min(branch[0]+a, branch[1]+b, branch[2]+c, branch[3]+d)
			}
		}
	}
}
