package tetra

import (
	"maps"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// sysInfoWait is how many seconds the first report of a cell waits for its
// location area. Every multiframe has a BNCH (9.5.2).
const sysInfoWait = 2.5

// steady is a broadcast value. It changes when the same new value arrives twice
// running, because a damaged block passes its CRC now and then.
type steady[T comparable] struct {
	value, candidate T
	known            bool
}

func (s *steady[T]) update(value T) (changed bool) {
	changed = !s.known || value != s.value && value == s.candidate
	if s.candidate = value; changed {
		s.value, s.known = value, true
	}
	return changed
}

// cellInfo is the part of SYSINFO that does not alternate or count.
type cellInfo struct {
	la          uint16
	services    serviceDetails
	mainCarrier int
	band        mac.Band
}

// security is the first three bits of the security information (part 7, table
// A.104).
type security struct{ authentication, class1, class3 bool }

// cell is what is known of the carrier's cell.
type cell struct {
	identity steady[mac.Cell]
	info     steady[cellInfo]
	security steady[security]
	// neighbours is keyed by cell identifier, which bounds it.
	neighbours map[neighbourKey]neighbour
	// since is the time of the first SYNC.
	since float64
	// unreported is set from a change until its event.
	unreported bool
	direct     bool
	// clearCalls is set once call control has been seen without encryption.
	clearCalls bool

	// The PDUs of every other burst are parsed into these, to allocate nothing.
	sync    mleSync
	sysInfo mleSysInfo
}

type neighbourKey struct {
	directAccess bool
	id           uint8
}

type neighbour struct {
	carrier      uint16
	extension    maybe[carrierExtension]
	mcc, mnc, la maybe[uint16]
}

func (c *cell) encrypts() bool { return c.info.value.services.encrypts() }

// key tells the cell from others, whose call identifiers and usage markers are
// unrelated. Colour codes alone do not: some networks give all cells the same.
func (c *cell) key() l3.Optional[int64] {
	if !c.identity.known || !c.info.known {
		return l3.Optional[int64]{}
	}
	id := c.identity.value
	key := int64(id.MCC)<<mncBits | int64(id.MNC)
	key = key<<6 | int64(id.ColourCode)
	return l3.Some(key<<carrierBits | int64(c.info.value.mainCarrier))
}

func (m *Monitor) directMode() {
	if !m.cell.direct {
		m.cell.direct = true
		m.out.Emit(&l3.System{Header: m.at, Variant: "Direct Mode"})
	}
}

func (m *Monitor) sync(msg *mac.Message) {
	c := &m.cell
	if c.sync = (mleSync{}); !m.parse(msg.SDU, &c.sync) {
		return
	}
	first := !c.identity.known
	if c.identity.update(msg.Cell) {
		if !first {
			*m = Monitor{out: m.out, at: m.at, cell: cell{identity: c.identity}, assemblies: m.assemblies}
		}
		c.since, c.unreported = m.at.T, true
	}
	if c.info.known || m.at.T >= c.since+sysInfoWait {
		m.reportCell()
	}
}

func (m *Monitor) sysInfo(msg *mac.Message, p *mac.SysInfo) {
	c := &m.cell
	if c.sysInfo = (mleSysInfo{}); !m.parse(msg.SDU, &c.sysInfo) {
		return
	}
	if c.info.update(cellInfo{c.sysInfo.la, c.sysInfo.services, p.MainCarrier, p.Band}) {
		c.unreported = true
	}
	if bits := p.Services.Security; p.Option == mac.ExtendedServicesBroadcast && c.encrypts() &&
		c.security.update(security{bits&0x80 != 0, bits&0x40 != 0, bits&0x20 != 0}) {
		c.unreported = true
	}
	m.reportCell()
}

func (m *Monitor) networkBroadcast(body part) {
	c := &m.cell
	switch p := body.(type) {
	case *dNetworkBroadcast:
		for i := range p.neighbours.value {
			c.addNeighbour(&p.neighbours.value[i].neighbourSite, false)
		}
	case *dNetworkBroadcastDA:
		for i := range p.neighbours.value {
			c.addNeighbour(&p.neighbours.value[i].neighbourSite, true)
		}
	case *dNetworkBroadcastRemove:
		c.removeNeighbours(p.ca.value, false)
		c.removeNeighbours(p.da.value, true)
	}
	if c.info.known {
		m.reportCell()
	}
}

func (c *cell) addNeighbour(site *neighbourSite, directAccess bool) {
	key := neighbourKey{directAccess, site.id}
	announced := neighbour{site.carrier, site.extension, site.mcc, site.mnc, site.la}
	if known, ok := c.neighbours[key]; ok && known == announced {
		return
	}
	if c.neighbours == nil {
		c.neighbours = map[neighbourKey]neighbour{}
	}
	c.neighbours[key], c.unreported = announced, true
}

func (c *cell) removeNeighbours(removals []ofNeighbour[removal], directAccess bool) {
	for _, r := range removals {
		key := neighbourKey{directAccess, r.cell}
		if _, known := c.neighbours[key]; known && r.value.wholeCell {
			delete(c.neighbours, key)
			c.unreported = true
		}
	}
}

// reportCell emits the cell if it has changed.
func (m *Monitor) reportCell() {
	c := &m.cell
	if !c.unreported || !c.identity.known {
		return
	}
	c.unreported = false
	id := c.identity.value
	system := &l3.System{Header: m.at, Variant: "V+D", Encrypted: c.encrypts(), ID: pdu.Fields{
		pdu.IntField("mcc", id.MCC), pdu.IntField("mnc", id.MNC), pdu.IntField("colour_code", id.ColourCode),
	}}
	if c.info.known {
		c.describe(system)
	}
	m.out.Emit(system)
}

// describe adds what needs SYSINFO.
func (c *cell) describe(system *l3.System) {
	info := c.info.value
	system.ID = append(system.ID, pdu.IntField("la", info.la))
	if hz := info.band.DownlinkHz(info.mainCarrier); hz != 0 {
		system.Channels = []l3.Channel{{Number: info.mainCarrier, FreqHz: hz, Origin: l3.Announced}}
	}
	system.Details = pdu.Fields{
		pdu.IntField("main_carrier", info.mainCarrier), pdu.ListField("services", info.services.offered()...),
	}
	if s := c.security.value; c.security.known && c.encrypts() {
		class := 2
		if s.class3 {
			class = 3
		}
		system.Details = append(system.Details, pdu.IntField("security_class", class),
			pdu.BoolField("clear_radios_allowed", s.class1), pdu.BoolField("authentication", s.authentication))
	}
	for _, key := range slices.SortedFunc(maps.Keys(c.neighbours), neighbourKey.compare) {
		system.Neighbours = append(system.Neighbours, c.describeNeighbour(key))
	}
}

func (k neighbourKey) compare(other neighbourKey) int {
	switch {
	case k.directAccess == other.directAccess:
		return int(k.id) - int(other.id)
	case k.directAccess:
		return 1
	}
	return -1
}

// describeNeighbour fills in from the serving cell (table 18.64, notes 1 and 2).
func (c *cell) describeNeighbour(key neighbourKey) l3.Neighbour {
	n, id, info := c.neighbours[key], c.identity.value, c.info.value
	name := "cell"
	if key.directAccess {
		name = "da_cell"
	}
	return l3.Neighbour{
		ID: pdu.Fields{
			pdu.IntField("mcc", n.mcc.or(uint16(id.MCC))), pdu.IntField("mnc", n.mnc.or(uint16(id.MNC))),
			pdu.IntField("la", n.la.or(info.la)), pdu.IntField(name, key.id),
		},
		Channel: l3.Some(int(n.carrier)),
		FreqHz:  n.extension.or(carrierExtension{info.band}).band.DownlinkHz(int(n.carrier)),
	}
}
