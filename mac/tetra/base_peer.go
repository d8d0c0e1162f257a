package tetra

import "slices"

// noCapacity stands for no request, where 0 is a subslot and more are slots.
const noCapacity = -1

// peer is what a base station knows of one mobile.
type peer struct {
	ssi  uint32
	link acknowledgedLink
	// at is where it was last heard, or has since been sent.
	at      *physical
	active  bool
	economy EconomyGroup
	// accessed is set until its random access has been answered.
	accessed bool
	wants    int
	message  fragments
	// These are frames: of its last burst, of its last grant's end, and when T.251
	// expires.
	heard, granted, deadline int
}

func (b *Base) peer(ssi uint32) *peer {
	if b.peers[ssi] == nil {
		b.peers[ssi] = &peer{ssi: ssi, at: b.control, wants: noCapacity}
	}
	return b.peers[ssi]
}

func (b *Base) activate(q *peer) {
	if !q.active {
		q.active, b.active = true, append(b.active, q)
	}
}

func (q *peer) pending() bool { return !q.link.idle() || q.accessed || q.wants != noCapacity }

// places lists the channels on which a message may reach the mobile. One that has
// left a group call has not said so.
func (q *peer) places(out *Outgoing) (places []*physical) {
	add := func(p *physical) {
		if !slices.Contains(places, p) {
			places = append(places, p)
		}
	}
	for _, a := range out.Page {
		if !a.closed {
			add(a.on)
		}
	}
	add(q.at)
	add(q.at.base.control)
	return places
}

// due returns the message that is to go out on a channel in this frame, or nil.
func (q *peer) due(p *physical) *Outgoing {
	const triesPerPlace = 2
	b, out := p.base, q.link.ready()
	// What it sends in granted slots is not known until two frames later.
	if out == nil || out.withdrawn() || q.wants != noCapacity || b.frame() <= q.granted+1 {
		return nil
	}
	if places := q.places(out); places[q.link.failures/triesPerPlace%len(places)] != p {
		return nil
	}
	awake := p != b.control || out.Awake || b.frame()-q.heard < awakeFrames-2
	if !awake && b.frame()%q.economy.period() != 0 {
		return nil
	}
	return out
}

// finish ends a transfer. An allocation that went unacknowledged was most likely
// obeyed, and that is why its retransmissions were not heard.
func (q *peer) finish(acknowledged bool) {
	if out := q.link.queue[0]; out.Allocation != nil && !out.withdrawn() {
		q.at = out.Allocation.on
	}
	q.link.finish(acknowledged)
}

func (b *Base) supervisePeers() {
	// A report of failure may activate other peers, which wait for the next frame.
	for _, q := range b.active {
		if q.link.busy && b.frame() >= q.deadline && q.link.exhausted((b.config.Parameters.N252+1)*len(q.places(q.link.queue[0]))) {
			q.finish(false)
		}
		for q.link.ready() != nil && q.link.ready().withdrawn() {
			q.finish(false)
		}
	}
	b.active = slices.DeleteFunc(b.active, func(q *peer) bool {
		q.active = q.pending()
		return !q.active
	})
}
