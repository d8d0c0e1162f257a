package graph

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
)

const (
	// Work is shed while a live source's buffer is over highLoad and not emptying,
	// and taken up again once it has been under lowLoad for calmSeconds.
	highLoad, lowLoad = 0.4, 0.1
	calmSeconds       = 5
	shedEverySeconds  = 0.2
	// roleSeconds is how long a control block or traffic marks a carrier's role.
	roleSeconds = 3
)

// role ranks carriers by how much is lost with them.
type role int

const (
	idleRole role = iota
	trafficRole
	controlRole
)

func (r role) String() string { return [...]string{"idle", "traffic", "control"}[r] }

func (c *carrier) role(now float64) role {
	recent := func(t l3.Optional[float64]) bool { return t.Known && now-t.Value < roleSeconds }
	switch {
	case recent(c.chain.lastControl):
		return controlRole
	case recent(c.lastTraffic):
		return trafficRole
	}
	return idleRole
}

// isTraffic also asks the events that a monitor sends only to its joiner.
func isTraffic(e l3.Event) bool {
	switch e := e.(type) {
	case *l3.Activity:
		return e.Stage == l3.Traffic
	case interface{ IsTraffic() bool }:
		return e.IsTraffic()
	}
	return false
}

// overload is the state of shedding. A file waits for its reader, so it never sheds.
type overload struct {
	active bool
	// busyAt is when the load was last above lowLoad, and checkedAt when it was
	// last noted as load.
	busyAt, checkedAt, load float64
}

// refuses reports whether new trials must wait. With no carrier yet there is
// nothing to protect.
func (o *overload) refuses(b *band) bool { return o.active && len(b.carriers) > 0 }

// relieve sheds work when a live source is getting ahead: trials, then idle
// carriers, then traffic, and control channels last.
func (b *band) relieve() {
	o, load := &b.overload, b.newest().load
	if load > lowLoad {
		o.busyAt = b.now
	}
	if o.active && b.now-o.busyAt > calmSeconds {
		o.active = false
		b.warn("overload_ended", "the receiver has caught up, and is looking for carriers again")
	}
	if b.now-o.checkedAt < shedEverySeconds {
		return
	}
	emptying := load < o.load
	o.checkedAt, o.load = b.now, load
	switch {
	case load < highLoad || emptying || len(b.carriers) == 0:
	case !o.active:
		o.active, b.candidates = true, nil
		b.warn("overload", "the processor cannot keep up: new carriers are ignored for now; lower the rate or name the protocols")
	case len(b.carriers) > 1:
		b.shed()
	}
}

// shed drops a share of the carriers of the lowest role, the weakest first.
func (b *band) shed() {
	const share = 8
	order := slices.SortedStableFunc(slices.Values(b.carriers), func(x, y *carrier) int {
		return cmp.Or(cmp.Compare(x.role(b.now), y.role(b.now)), cmp.Compare(x.level, y.level))
	})
	lowest := order[0].role(b.now)
	dropped := slices.DeleteFunc(order[:1+len(order)/share], func(c *carrier) bool { return c.role(b.now) != lowest })
	b.warn("overload", fmt.Sprintf("the processor cannot keep up: dropped %d of the %s carriers", len(dropped), lowest))
	for _, c := range dropped {
		b.lose(c, b.now)
	}
	b.carriers = slices.DeleteFunc(b.carriers, func(c *carrier) bool { return slices.Contains(dropped, c) })
}
