package dmr

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// unansweredCopies is how often a PDU is sent that nobody acknowledges.
const unansweredCopies = 3

// nextAnnouncement goes round the call timers, the frequencies of the site's
// channels, and the other sites (6.7.1).
func (c *cell) nextAnnouncement() *Broadcast {
	const everySeconds = 0.6
	others := slices.DeleteFunc(slices.Clone(c.network.cells), func(other *cell) bool { return other == c })
	b, turn := &Broadcast{Access: c.access()}, c.announced%(len(c.Channels)+len(others)+1)
	c.announced, c.announceAt = turn+1, c.network.now+everySeconds
	switch {
	case turn == 0:
		b.Type, b.CallTimers = AnnounceCallTimers, c.Parameters.announced()
	case turn <= len(c.Channels):
		channel := c.Channels[turn-1]
		b.Type, b.Other.Second = AnnounceChannelFrequency, uint32(channel.Number)
		b.Absolute = Absolute{Present: true, Channel: channel.Number, UplinkHz: channel.UplinkHz, DownlinkHz: channel.DownlinkHz}
	default:
		b.Type, b.Adjacent = AnnounceAdjacentSite, others[turn-1-len(c.Channels)].asNeighbour()
	}
	return b
}

func (c *cell) asNeighbour() AdjacentSite {
	return AdjacentSite{Site: c.System, ConnectionKnown: true, Connected: true, Channel: c.control.Channel}
}

// sendToAll sends copies of a PDU when the radios are awake, and then calls done.
func (c *cell) sendToAll(p pdu.PDU, copies int, done func()) {
	for i := range copies {
		o := &outgoing{pdu: p, held: func() bool { return c.asleep(allOfNetwork, true) }}
		if i == copies-1 {
			o.sent = done
		}
		c.send(o)
	}
}

// Announce broadcasts a type of announcement with its parameters.
func (c *Controller) Announce(site int, user *station.Request, b Broadcast) {
	b.Access = c.cells[site].access()
	c.cells[site].sendToAll(&b, unansweredCopies, user.Succeed)
}

// VoteNow invites the idle radios of a site to try another (6.7.1.3).
func (c *Controller) VoteNow(site int, user *station.Request, other int) {
	cell := c.cells[site]
	cell.sendToAll(&Broadcast{Type: AnnounceVoteNow, Access: cell.access(), Adjacent: c.cells[other].asNeighbour()}, 1, func() {
		cell.votingUntil = cell.frame + 1 + cell.Parameters.count(voteBlk)
		user.Succeed()
	})
}

// Restrict invites random access only from the radios whose lowest mask bits are
// those of the request's target, and for a service function of table 6.1.
func (c *Controller) Restrict(site int, user *station.Request, mask, serviceFunction uint8) {
	c.cells[site].restriction = Aloha{Mask: mask, Radio: targetOf(user), ServiceFunction: serviceFunction}
	user.Succeed()
}

// MoveControl moves the control channel to another of the site's channels, with its
// radios (6.3.3.1 e).
func (c *Controller) MoveControl(site int, user *station.Request, channel int) {
	cell := c.cells[site]
	to, access := cell.bearer(channel, 0), cell.access()
	if !to.mayControl() {
		user.Fail("the channel is not free")
		return
	}
	to.promised = true
	cell.sendToAll(&Move{Register: access.Register, Backoff: access.Backoff, Channel: channel}, unansweredCopies, func() {
		cell.control, to.promised = to, false
		user.Succeed()
	})
}
