package sim

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
)

// occurrence is the next time that an action is due, and how often it still is.
type occurrence struct {
	action *Action
	t      float64
	left   int
}

// within returns how often it is due before a time.
func (o occurrence) within(seconds float64) int {
	if o.t >= seconds {
		return 0
	}
	if o.action.every == 0 {
		return 1
	}
	return min(o.left, int(math.Ceil((seconds-o.t)/o.action.every)))
}

func (n *Network) schedule(o occurrence) {
	at, _ := slices.BinarySearchFunc(n.due, o.t, func(other occurrence, t float64) int { return cmp.Or(cmp.Compare(other.t, t), -1) })
	n.due = slices.Insert(n.due, at, o)
}

func (n *Network) act(now float64) {
	for len(n.due) > 0 && n.due[0].t <= rounded(now) && n.due[0].t < n.scenario.Seconds {
		o := n.due[0]
		if n.due = n.due[1:]; o.left > 1 {
			n.schedule(occurrence{o.action, o.t + o.action.every, o.left - 1})
		}
		o.action.start(now)
	}
}

func (a *Action) start(now float64) {
	n, request := a.actor.network, a.Request
	if j := n.journal; j.onRecord != nil {
		outcome := &station.Outcome{Line: a.Settings.Line(), T: rounded(now), Who: a.actor.Name, Do: a.Do, Result: station.Unfinished}
		if request.Target.Known {
			outcome.To = n.Party(request.Target.Value, request.Group)
		}
		j.outcomes = append(j.outcomes, outcome)
		j.record(station.Record{Kind: station.Acted, T: now, From: outcome.Who, To: outcome.To, BySite: a.Site != nil, Name: a.Do})
		request.Report = func(result station.Result, cause string) { a.conclude(outcome, result, cause) }
	}
	a.run(now, &request)
}

func (a *Action) conclude(o *station.Outcome, result station.Result, cause string) {
	elapsed := rounded(a.actor.network.Now() - o.T)
	switch {
	case o.Result == station.Unfinished:
		if result == station.Ended {
			result = station.Failed
		}
		o.Result, o.Seconds, o.Cause = result, elapsed, cause
	case o.Result == station.Succeeded && result != station.Succeeded && !o.Duration.Known:
		result, o.Duration, o.Cause = station.Ended, l3.Some(rounded(elapsed-o.Seconds)), cause
	default:
		return
	}
	a.actor.record(station.Concluded, a.Do, strings.TrimSuffix(string(result)+": "+cause, ": "))
}
