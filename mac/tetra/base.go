package tetra

import (
	"cmp"
	"errors"
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// BaseConfig describes a cell to its [Base].
type BaseConfig struct {
	Cell Cell
	// CarriersHz holds the downlink frequencies, the main carrier first.
	CarriersHz []int64
	// SysInfo is broadcast, with the main carrier and the hyperframe filled in.
	SysInfo SysInfo
	// SyncSDU and SysInfoSDU are D-MLE-SYNC and D-MLE-SYSINFO.
	SyncSDU, SysInfoSDU fec.Bits
	Parameters          Parameters
	// Hears, if set, may refuse an uplink PDU, which is then as good as lost.
	Hears func(*Message) bool
	// Deliver takes each message that holds a new TL-SDU.
	Deliver func(*Message)
}

// Base is layer 2 of a base station that transmits continuously. Slot 1 of its main
// carrier is the control channel, and its time starts with a hyperframe.
type Base struct {
	config      BaseConfig
	transmitter *Transmitter
	carriers    []*carrier
	control     *physical
	// slot counts to the next one to be sent.
	slot   int
	marker UsageMarker

	peers map[uint32]*peer
	// active holds the peers with something to be done, oldest first.
	active []*peer
	uplink baseUplink
	err    error
}

type carrier struct {
	hz         int64
	band       Band
	number     int
	outOfOrder bool
	slots      [slotsPerFrame]physical
}

// NewBase returns a base station at time 0.
func NewBase(config BaseConfig) (*Base, error) {
	transmitter, err := NewTransmitter(config.Cell)
	if err != nil {
		return nil, err
	}
	if len(config.CarriersHz) == 0 || config.Deliver == nil {
		return nil, errors.New("a base station needs a carrier, and a function to deliver to")
	}
	b := &Base{config: config, transmitter: transmitter, peers: map[uint32]*peer{}}
	for _, hz := range config.CarriersHz {
		c := &carrier{hz: hz, band: config.SysInfo.Band}
		if c.number, err = c.band.Locate(hz); err != nil {
			return nil, err
		}
		for i := range c.slots {
			c.slots[i] = physical{base: b, carrier: c, timeslot: i + 1, contention: leastContention}
		}
		b.carriers = append(b.carriers, c)
	}
	main := b.carriers[0]
	b.control, b.config.SysInfo.Band, b.config.SysInfo.MainCarrier = &main.slots[0], main.band, main.number
	b.uplink.upper.deliver, b.uplink.cell.Cell = b.receive, config.Cell
	return b, nil
}

func (b *Base) frame() int { return b.slot / slotsPerFrame }

func timeOfSlot(slot int) TDMATime {
	return TDMATime{Slot: 1, Frame: 1, Multiframe: 1, HasHyperframe: true}.Add(slot)
}

func (b *Base) fail(err error) { b.err = cmp.Or(b.err, err) }

// Send queues a message for one mobile on the acknowledged basic link.
func (b *Base) Send(out Outgoing) {
	q := b.peer(out.To)
	q.link.add(out)
	b.activate(q)
}

// Broadcast sends a message so many times without acknowledgement: on an assigned
// channel, or with nil on the control channel. It goes out only in frames in which
// the mobiles of an economy group are awake.
func (b *Base) Broadcast(out Outgoing, on *Assignment, copies int, awake EconomyGroup) {
	p := b.control
	if on != nil {
		if p = on.on; p.call != on {
			return
		}
	}
	// A channel that cannot keep up does not pile up repeats.
	if copies > 0 && !slices.ContainsFunc(p.notices, func(n *notice) bool {
		return out.Routine && n.To == out.To && n.awake == awake && slices.Equal(n.SDU, out.SDU)
	}) {
		p.notices = append(p.notices, &notice{Outgoing: out, copies: copies, awake: awake})
	}
}

// SetEconomy notes a mobile's energy economy group.
func (b *Base) SetEconomy(ssi uint32, group EconomyGroup) { b.peer(ssi).economy = group }

// EconomyStart returns the start point to give a mobile. All mobiles of an economy
// group wake in the same frames.
func (b *Base) EconomyStart(group EconomyGroup) TDMATime {
	// Late enough for the message to have arrived.
	earliest, period := b.frame()+framesPerMulti, group.period()
	return timeOfSlot((earliest + period - earliest%period) * slotsPerFrame)
}

// SetOutOfOrder keeps a carrier, by its index, from being assigned, or allows it again.
func (b *Base) SetOutOfOrder(carrier int, outOfOrder bool) {
	b.carriers[carrier].outOfOrder = outOfOrder
}

// Next returns the bursts of the next slot, one for each carrier.
func (b *Base) Next() ([]Emission, error) {
	if b.slot%slotsPerFrame == 0 {
		b.supervisePeers()
	}
	emissions := make([]Emission, len(b.carriers))
	for i, c := range b.carriers {
		emissions[i] = c.slots[b.slot%slotsPerFrame].emit()
	}
	b.slot++
	return emissions, b.err
}
