package nxdn

import (
	"strings"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Broadcast is any message of clause 6.4.3, or Type-D's SRV_INFO or
// ADJ_SITE_INFO. Its type says which fields are on the air.
type Broadcast struct {
	Header
	Location    Location
	Services    Services
	Restriction Restriction
	// Structure (clause 6.5.35), Access, Version and AdjacentSites are SITE_INFO's.
	Structure     Structure
	Access        ChannelAccess
	Version       uint8
	AdjacentSites uint8
	// Control holds the control channels of SITE_INFO and CCH_INFO, and Change what
	// the latter says of them.
	Control [2]Channel
	Change  ControlChange
	// HasSecond says whether CCH_INFO had room for a second channel.
	HasSecond  bool
	Neighbours []Neighbour
	// Index is 1 where Type-D's neighbours are its third and fourth.
	Index uint8
	// FailSoft and CallTimer are FAIL_STAT_INFO's (figure 6.4-58).
	FailSoft  bool
	CallTimer uint8
}

// ControlChange is the flags of CCH_INFO (clause 6.4.3.3). The last two say which
// channels are valid under direct frequency assignment.
type ControlChange struct {
	Current, New, Added, Deleted bool
	FirstValid, SecondValid      bool
}

// Neighbour is an entry of ADJ_SITE_INFO.
type Neighbour struct {
	Location Location
	// Number and Control are Type-C's, and Isolated is Type-D's.
	Number   uint8
	Control  Channel
	Isolated bool
}

// Layout implements [pdu.PDU].
func (m *Broadcast) Layout(c *pdu.Codec) {
	m.layoutType(c)
	if m.Type == AdjSiteInfo {
		m.layoutNeighbours(c)
		return
	}
	if m.TypeD {
		c.Reserved(locationOptionBits)
	}
	m.Location.layout(c, m.TypeD)
	switch m.Type {
	case SiteInfo: // figure 6.4-53
		m.Structure.layout(c)
		pdu.Enum(c, "services", 16, &m.Services)
		m.Restriction.layout(c)
		m.Access.layout(c)
		pdu.Uint(c, "version", 8, &m.Version)
		pdu.Uint(c, "adjacent_sites", 4, &m.AdjacentSites)
		m.Control[0].layout(c, "control_channel_1", false)
		m.Control[1].layout(c, "control_channel_2", false)
	case SrvInfo: // figure 6.4-54
		pdu.Enum(c, "services", 16, &m.Services)
		m.Restriction.layout(c)
	case CCHInfo:
		m.layoutControlChannels(c)
	case FailStatInfo: // figures 6.4-57 and 6.4-58
		c.Bool("fail_soft", &m.FailSoft)
		c.Reserved(7)
		pdu.Uint(c, "call_timer", 6, &m.CallTimer)
		c.Reserved(26)
	}
}

// layoutControlChannels is figure 6.4-55.
func (m *Broadcast) layoutControlChannels(c *pdu.Codec) {
	c.Bool("current", &m.Change.Current)
	c.Bool("new", &m.Change.New)
	c.Bool("added", &m.Change.Added)
	c.Bool("deleted", &m.Change.Deleted)
	if !m.Direct {
		c.Reserved(2)
		m.Control[0].layout(c, "control_channel_1", false)
		c.Reserved(6)
		m.Control[1].layout(c, "control_channel_2", false)
		return
	}
	c.Bool("first_valid", &m.Change.FirstValid)
	c.Bool("second_valid", &m.Change.SecondValid)
	c.Group("control_1", func() { m.Control[0].layoutPair(c, "channel", true) })
	if optional(c, &m.HasSecond, true, 24) {
		c.Reserved(6)
		c.Group("control_2", func() { m.Control[1].layoutPair(c, "channel", true) })
	}
}

// layoutNeighbours is figure 6.4-56, whose list fills the channel and is padded
// with null entries.
func (m *Broadcast) layoutNeighbours(c *pdu.Codec) {
	entryBits := 40
	if m.TypeD {
		entryBits = 32
		c.Reserved(7)
		pdu.Uint(c, "index", 1, &m.Index)
	} else if m.Direct {
		entryBits = 48
	}
	count := len(c.Rest()) / entryBits
	if m.TypeD {
		count = min(count, 2)
	}
	pdu.List(c, "neighbours", count, &m.Neighbours, func(c *pdu.Codec, n *Neighbour) {
		if m.TypeD {
			c.Bool("isolated", &n.Isolated)
			c.Reserved(locationOptionBits - 1)
			n.Location.layout(c, true)
			return
		}
		n.Location.layout(c, false)
		c.Reserved(2)
		pdu.Uint(c, "number", 4, &n.Number)
		n.Control.layout(c, "control_channel", m.Direct)
	})
	if c.Parsing() {
		kept := m.Neighbours[:0]
		for _, n := range m.Neighbours {
			if n.Location.System != 0 {
				kept = append(kept, n)
			}
		}
		m.Neighbours = kept
	}
}

// Services is a site's flags of table 6.5-34, the first highest. Type-D has only
// the first five.
type Services uint16

func (s Services) String() string { return strings.Join(s.names(), ",") }

func (s Services) names() (names []string) {
	for i, name := range [...]string{
		"multi-site", "multi-system", "registration", "group-registration", "authentication", "composite-control",
		"voice", "data", "short-data", "status", "phone", "ip",
	} {
		if s<<i&0x8000 != 0 {
			names = append(names, name)
		}
	}
	return names
}

// Restriction says who may not use a site (clause 6.5.34).
type Restriction struct {
	Access, Maintenance bool
	// Cycle is in units of 20 frames.
	Cycle uint8
	// Groups has a bit for each of the four groups of radios.
	Groups                        uint8
	Registration, Calls, Isolated bool
}

func (r *Restriction) layout(c *pdu.Codec) {
	c.Bool("access_restricted", &r.Access)
	c.Bool("maintenance", &r.Maintenance)
	c.Reserved(2)
	pdu.Uint(c, "access_cycle", 4, &r.Cycle)
	pdu.Uint(c, "restricted_groups", 4, &r.Groups)
	c.Bool("registration_restricted", &r.Registration)
	c.Bool("calls_restricted", &r.Calls)
	c.Reserved(9)
	c.Bool("isolated", &r.Isolated)
}

// Structure is how a control channel's superframe is made up (table 6.5-36).
type Structure struct {
	Broadcast, Groups, Paging, Multipurpose, Iterations uint8
}

func (s *Structure) layout(c *pdu.Codec) {
	pdu.Uint(c, "broadcast_frames", 2, &s.Broadcast)
	pdu.Uint(c, "paging_groups", 3, &s.Groups)
	pdu.Uint(c, "paging_frames", 4, &s.Paging)
	pdu.Uint(c, "multipurpose_frames", 3, &s.Multipurpose)
	pdu.Uint(c, "iterations", 4, &s.Iterations)
}
