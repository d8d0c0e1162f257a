package tetrapol

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
)

// Divert forwards the terminal's calls to the target (5.9.6), or without one stops
// that (5.9.7).
func (r *Radio) Divert(request *station.Request) {
	first := &tsdu.Typed{Code: tsdu.UDeviationClear}
	if request.Target.Known {
		first = &tsdu.Typed{Code: tsdu.UDeviationSet, Terminal: request.Target.Value}
	}
	r.ask(&procedure{application: terminalManagement, first: first, guard: "T504", request: request})
}

// obey carries out an order of the first protocol (5.9.2 to 5.9.5), or takes a
// delivery of groups (5.11).
func (r *Radio) obey(t tsdu.TSDU) {
	r.connection.confirm(tsdu.UAck)
	start(r.transaction, r.config.Parameters, "T504")
	r.voice.Fire(leave, nil)
	r.endCall(tsdu.TerminalPreempted.String())
	order, ok := t.(*tsdu.Typed)
	if !ok {
		return
	}
	if order.Serial != serialOf(r.config.ID) && order.Code != tsdu.DTrafficEnabled && order.Code != tsdu.DInformationDelivery {
		r.report(transportManagement, &tsdu.Typed{Code: tsdu.UErrorReport, Cause: tsdu.Intrusion})
		r.report(transportManagement, &tsdu.Typed{Code: tsdu.UEventReport, Cause: tsdu.Intrusion})
		return
	}
	switch order.Code {
	case tsdu.DInformationDelivery:
		r.config.Groups = slices.Clone(order.Groups)
		r.config.Observer.Note("groups are now %v", order.Groups)
	case tsdu.DTrafficEnabled:
		r.trafficDisabled = false
		r.config.Observer.Note("traffic enabled")
	case tsdu.DTrafficDisabled:
		r.trafficDisabled = true
		r.dropWaiting("traffic disabled")
		r.config.Observer.Note("traffic disabled")
	default:
		r.accessDisabled, r.registeredIn = order.Code == tsdu.DAccessDisabled, nil
		r.config.Observer.Note("out of service")
		r.service.Start(bar, r.config.Parameters["D790"])
	}
}
