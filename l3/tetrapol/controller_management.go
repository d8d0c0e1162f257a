package tetrapol

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
)

// Order is what an operator can do to a terminal.
type Order uint8

// The orders.
const (
	DisableAccess  Order = iota // for good, 5.9.2
	DisableTraffic              // 5.9.3
	EnableTraffic               // 5.9.4
	DisableService              // 5.9.5
	DeliverGroups               // 5.11
)

var orderProtocols = [...]struct {
	op    tsdu.Op
	retry string
}{
	DisableAccess: {tsdu.DAccessDisabled, "T790"}, DisableTraffic: {tsdu.DTrafficDisabled, "T791"},
	EnableTraffic: {tsdu.DTrafficEnabled, "T792"}, DisableService: {tsdu.DServiceDisabled, "T793"},
	DeliverGroups: {tsdu.DInformationDelivery, "T745"},
}

// order is one that has not been acknowledged.
type order struct {
	kind     Order
	message  *tsdu.Typed
	request  *station.Request
	underWay bool
}

// Manage gives the target an order, and goes on trying until it is acknowledged.
// serialOwner is whose serial number the order quotes, and groups what is delivered.
func (c *Controller) Manage(request *station.Request, kind Order, serialOwner int64, groups []int64) {
	holder := c.subscribers[request.Target.Value]
	if holder == nil {
		request.Fail(tsdu.UnknownCalled.String())
		return
	}
	holder.orders = slices.DeleteFunc(holder.orders, func(old *order) bool {
		replaced := old.kind == kind && !old.underWay
		if replaced {
			old.request.Fail("overtaken")
		}
		return replaced
	})
	message := &tsdu.Typed{Code: orderProtocols[kind].op, Serial: serialOf(serialOwner), Groups: groups}
	holder.orders = append(holder.orders, &order{kind: kind, message: message, request: request})
	if s := c.present(holder.ID); s != nil {
		s.retryOrders()
	}
}

// retryOrders is the immediate process, and through itself the permanent one.
func (s *session) retryOrders() {
	holder := s.subscriber
	for _, o := range holder.orders {
		if o.underWay {
			continue
		}
		o.underWay = true
		j := &job{application: terminalManagement, first: o.message, acknowledged: func() { s.obeyed(o) }}
		j.failed = func(tsdu.Cause) {
			o.underWay = false
			s.network.after(s.network.parameters[orderProtocols[o.kind].retry], func() {
				if current := s.network.present(holder.ID); current != nil {
					current.retryOrders()
				}
			})
		}
		if o.kind == DeliverGroups {
			j.application = informationDelivery
		}
		s.enqueue(j)
	}
}

func (s *session) obeyed(o *order) {
	holder := s.subscriber
	holder.orders = slices.DeleteFunc(holder.orders, func(other *order) bool { return other == o })
	switch o.kind {
	case DisableTraffic, EnableTraffic:
		holder.trafficDisabled = o.kind == DisableTraffic
	case DisableAccess, DisableService:
		holder.serviceDisabled = true
	}
	s.finish(nil)
	s.leaveCall(tsdu.TerminalPreempted)
	o.request.Succeed()
}

// startForwarding follows 5.9.6.
func (s *session) startForwarding(t tsdu.TSDU) {
	host := t.(*tsdu.Typed).Terminal
	switch {
	case s.network.subscribers[host] == nil || host == s.id():
		s.refuse(tsdu.HostNotValid)
	case s.subscriber.forward != 0:
		s.refuse(tsdu.AlreadyForwarded)
	default:
		s.subscriber.forward = host
		s.finish(&tsdu.Typed{Code: tsdu.DDeviationOn})
	}
}

// stopForwarding follows 5.9.7.
func (s *session) stopForwarding(tsdu.TSDU) {
	s.subscriber.forward = 0
	s.finish(&tsdu.Typed{Code: tsdu.DEnd})
}
