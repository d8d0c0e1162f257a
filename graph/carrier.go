package graph

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

// carrier is an identified signal.
type carrier struct {
	number int
	chain  *chain
	// hz follows the decoder's estimate of the frequency; level and snrDB the finder's.
	hz, level, snrDB float64
	lastBlock, seen  float64
	lastTraffic      l3.Optional[float64]
}

// covers reports whether a signal at a frequency would be part of this carrier.
func (c *carrier) covers(hz float64) bool {
	const share = 0.9 // of the channel filter's half-width
	return math.Abs(hz-c.hz) < share*(c.chain.mode.passHz+c.chain.mode.stopHz)/2
}

// duplicates reports whether a trial would only do what the carrier's chain does.
func (c *carrier) duplicates(h *hypothesis, hz, toleranceHz float64) bool {
	return h == c.chain.hypothesis && math.Abs(hz-c.hz) < toleranceHz
}

func (c *carrier) sighted(s signal, now float64) {
	const follow = 0.1
	c.seen = now
	if c.chain.fresh {
		c.level += follow * (s.level - c.level)
		c.snrDB += follow * (s.snrDB - c.snrDB)
	}
}

// snr is the lower of two estimates that both err upwards: the spectrum's where a
// recorder has filtered the noise away, and the modem's on a weak signal.
func (c *carrier) snr(info hw.Info) l3.Optional[float64] {
	snr := c.chain.status.snrDB
	if c.level > 0 && (snr == 0 || c.snrDB < snr) {
		snr = c.snrDB
	}
	if info.Signal == hw.Bits || math.IsNaN(snr) || math.IsInf(snr, 0) {
		return l3.Optional[float64]{}
	}
	return l3.Some(math.Round(snr*10) / 10)
}

// place completes the header of an event on a carrier.
func (b *band) place(h l3.Header, c *carrier) l3.Header {
	h.Protocol, h.Carrier, h.OffsetHz = c.chain.protocol.name, c.number, l3.Some(int64(math.Round(c.hz)))
	if centre := b.in.info.CenterHz; centre != 0 {
		h.FreqHz = int64(math.Round((centre + float64(h.OffsetHz.Value)) * (1 + b.crystal.correction)))
	}
	return h
}

// adopt makes a carrier of a candidate's winning chain, in place of any that has
// fallen silent there.
func (b *band) adopt(from *candidate, w *chain) {
	b.numbered++
	c := &carrier{
		number: b.numbered, chain: w, hz: w.hz(), level: from.level, snrDB: from.snrDB,
		lastBlock: b.now, seen: b.now,
	}
	found := w.firstBlock
	for _, e := range w.events {
		found = min(found, e.Head().T)
	}
	b.carriers = slices.DeleteFunc(b.carriers, func(old *carrier) bool {
		replaced := old.covers(c.hz) || c.covers(old.hz)
		if replaced {
			b.lose(old, max(found, old.lastBlock))
		}
		return replaced
	})
	b.carriers = append(b.carriers, c)
	b.announce(c, l3.Found, found)
	b.collect(c)
}

func (b *band) announce(c *carrier, state l3.CarrierState, t float64) {
	b.events = append(b.events, &l3.Carrier{
		Header: b.place(l3.Header{T: t}, c), State: state, SNR: c.snr(b.in.info), Inverted: c.chain.isInverted(),
	})
}

func (b *band) lose(c *carrier, t float64) {
	b.announce(c, l3.Lost, t)
	b.tally.carrier(c, b)
}

func (b *band) collect(c *carrier) {
	for _, e := range c.chain.events {
		*e.Head() = b.place(*e.Head(), c)
		if isTraffic(e) {
			c.lastTraffic = l3.Some(e.Head().T)
		}
	}
	b.events = append(b.events, c.chain.events...)
	clear(c.chain.events)
	c.chain.events = c.chain.events[:0]
}

// tendCarriers collects each carrier's events, follows its drift and drops it when
// it has gone.
func (b *band) tendCarriers() {
	const follow = 0.2
	b.carriers = slices.DeleteFunc(b.carriers, func(c *carrier) bool {
		if c.chain.fresh && c.chain.failure == nil {
			c.lastBlock = b.now
			c.hz += follow * (c.chain.hz() - c.hz)
			c.chain.steer(c.chain.errorHz())
		}
		b.collect(c)
		alive := c.lastBlock
		if c.chain.protocol.analogue {
			alive = max(alive, c.seen)
		}
		gone := c.chain.failure != nil || b.now-alive > c.chain.protocol.linger
		if gone {
			b.lose(c, b.now)
		}
		return gone
	})
}
