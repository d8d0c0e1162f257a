package mpt1327

import (
	"fmt"
	"math"
	"strings"

	"github.com/trunkwave/trunkwave/internal/hertz"
)

const lastChannel = 1<<channelBits - 1

// channelRun is a range of evenly spaced channels.
type channelRun struct {
	first, last     int
	firstHz, stepHz float64
}

// Each sub-band's channels 58 to 560 have their own values of CHAN (MPT 1343
// clauses 5.1.1 and 5.1.2), so one plan can hold both.
var (
	subBand1 = channelRun{513, 1015, 177_212_500, 12_500}
	subBand2 = channelRun{1, 503, 201_212_500, 12_500}

	namedPlans = map[string]Plan{
		"band3":   {[]channelRun{subBand1, subBand2}},
		"band3-1": {[]channelRun{subBand1}},
		"band3-2": {[]channelRun{subBand2}},
	}
)

// Plan gives the downlink frequencies of channel numbers. The zero value knows none.
type Plan struct{ runs []channelRun }

// ParsePlan reads band3, band3-1 or band3-2 for Band III or one of its sub-bands,
// or BASE:STEP, where BASE is the downlink of channel 1. Frequencies are in hertz,
// with an optional k, M or G. The empty string is no plan.
func ParsePlan(text string) (Plan, error) {
	if plan, ok := namedPlans[strings.ToLower(text)]; ok || text == "" {
		return plan, nil
	}
	base, step, ok := strings.Cut(text, ":")
	if !ok {
		return Plan{}, fmt.Errorf("channel plan %q: want band3, band3-1, band3-2, or BASE:STEP such as 440.0125M:12.5k", text)
	}
	firstHz, err := hertz.Parse(base)
	if err != nil || firstHz < 1e6 || firstHz > 1e10 {
		return Plan{}, fmt.Errorf("channel plan %q: base %q is not a frequency from 1M to 10000M, such as 440.0125M", text, base)
	}
	stepHz, err := hertz.Parse(step)
	if size := math.Abs(stepHz); err != nil || size < 1e3 || size > 1e6 {
		return Plan{}, fmt.Errorf("channel plan %q: step %q is not a spacing from 1k to 1M, such as 12.5k", text, step)
	}
	return Plan{[]channelRun{{1, lastChannel, firstHz, stepHz}}}, nil
}

// downlink returns the frequency in hertz of a value of CHAN or CONT, or 0 if the
// plan does not have it.
func (p Plan) downlink(channel int) int64 {
	for _, run := range p.runs {
		if channel >= run.first && channel <= run.last {
			return max(0, int64(math.Round(run.firstHz+run.stepHz*float64(channel-run.first))))
		}
	}
	return 0
}
