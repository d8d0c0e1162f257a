package tetrapol

import (
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// maxListParts and maxCompositions bound what a cell can make a monitor keep.
const maxListParts, maxCompositions = 64, 256

// cell is what a control channel has broadcast (5.1).
type cell struct {
	info       *tsdu.SystemInfo
	scrambling uint8
	neighbours tsdu.Neighbours
	// lists holds the parts of the latest revision of the group list, by index.
	lists        map[int]*tsdu.GroupList
	revision     int
	compositions map[int][]int
}

func (m *Monitor) followCell(now float64, t tsdu.TSDU) {
	c, changed := &m.cell, false
	switch t := t.(type) {
	case *tsdu.SystemInfo:
		info := *t
		info.SecondBlock, info.Time, info.Superframe = false, 0, 0 // they only count
		if c.info != nil && !sameCell(c.info, &info) {
			*c, m.terminals = cell{}, nil
		}
		changed = c.info == nil || c.scrambling != m.coding.Scrambling || !describeInfo(c.info).Equal(describeInfo(&info))
		c.info, c.scrambling = &info, m.coding.Scrambling
	case *tsdu.Neighbours:
		changed, c.neighbours = !reflect.DeepEqual(&c.neighbours, t), *t
	case *tsdu.GroupList:
		changed = c.takeList(t)
	case *tsdu.GroupComposition:
		if c.compositions == nil || len(c.compositions) >= maxCompositions {
			c.compositions = map[int][]int{}
		}
		changed, c.compositions[t.Group] = !slices.Equal(c.compositions[t.Group], t.Members), t.Members
	}
	if changed && c.info != nil {
		m.out.Emit(c.describe(now, m.coding.Band.String()))
	}
}

func sameCell(a, b *tsdu.SystemInfo) bool {
	return a.Country == b.Country && a.Network == b.Network && a.BaseNetwork == b.BaseNetwork && a.Cell == b.Cell
}

func (c *cell) takeList(list *tsdu.GroupList) (changed bool) {
	if c.lists == nil || list.Revision != c.revision {
		c.lists, c.revision = map[int]*tsdu.GroupList{}, list.Revision
	}
	index := list.Index % maxListParts
	changed, c.lists[index] = !reflect.DeepEqual(c.lists[index], list), list
	return changed
}

// priority returns that of an open channel, or 0 for any other communication.
func (c *cell) priority(coverage, group int) (highest tsdu.Priority) {
	for _, list := range c.lists {
		for _, open := range list.OpenChannels {
			if open.Coverage == coverage && open.Group == group {
				highest = max(highest, open.Priority)
			}
		}
	}
	return highest
}

func cellFields(id tsdu.Cell) pdu.Fields {
	return pdu.Fields{pdu.IntField("switch", id.Switch), pdu.IntField("station", id.Station)}
}

func describeInfo(info *tsdu.SystemInfo) pdu.Fields {
	fields := pdu.Fields{pdu.TextField("mode", info.Mode.String()), pdu.IntField("uplink_scrambling", info.UplinkScrambling)}
	if info.Mode == tsdu.BSCDisconnected {
		return append(fields, pdu.IntField("open_channel", info.Channel))
	}
	return append(fields, pdu.IntField("version", info.Version), pdu.TextField("region", fmt.Sprintf("%03x", info.Region)),
		pdu.IntField("location_area", info.LocationArea), pdu.BoolField("simulcast", info.Simulcast),
		pdu.BoolField("experimental", info.Experimental), pdu.BoolField("extended_control", info.ECCH),
		pdu.IntField("registration_class", info.RegistrationClass), pdu.IntField("service_class", info.ServiceClass))
}

func (c *cell) describe(now float64, band string) *l3.System {
	s := &l3.System{Header: l3.At(now, 0), Details: append(describeInfo(c.info), pdu.TextField("band", band))}
	if c.info.Mode != tsdu.BSCDisconnected {
		s.ID = pdu.Fields{pdu.IntField("country", c.info.Country), pdu.IntField("network", c.info.Network)}
	}
	s.ID = slices.Concat(s.ID, pdu.Fields{pdu.IntField("base_network", c.info.BaseNetwork)}, cellFields(c.info.Cell),
		pdu.Fields{pdu.IntField("scrambling", c.scrambling)})
	for i, adjacent := range c.neighbours.Adjacent {
		neighbour := l3.Neighbour{ID: pdu.Fields{}, Channel: l3.Some(adjacent.Channel)}
		if adjacent.SameNetwork {
			neighbour.ID = append(neighbour.ID, pdu.IntField("base_network", c.info.BaseNetwork))
		}
		if i < len(c.neighbours.Cells) {
			neighbour.ID = append(neighbour.ID, cellFields(c.neighbours.Cells[i])...)
		}
		s.Neighbours = append(s.Neighbours, neighbour)
	}
	s.Details = append(s.Details, c.describeGroups()...)
	return s
}

func (c *cell) describeGroups() pdu.Fields {
	var coverages, open, emergencies pdu.Fields
	for _, index := range slices.Sorted(maps.Keys(c.lists)) {
		list := c.lists[index]
		for _, coverage := range list.Coverages {
			coverages = append(coverages, pdu.IntField("", coverage.ID))
		}
		for _, channel := range list.OpenChannels {
			fields := pdu.Fields{
				pdu.IntField("coverage", channel.Coverage), pdu.IntField("group", channel.Group),
				pdu.TextField("priority", channel.Priority.String()),
			}
			open = append(open, pdu.GroupField("", appendList(fields, "members", numbers(c.compositions[channel.Group]))...))
		}
		for _, id := range list.Emergencies {
			emergencies = append(emergencies, pdu.GroupField("", cellFields(id)...))
		}
	}
	fields := appendList(nil, "coverages", coverages)
	return appendList(appendList(fields, "open_channels", open), "emergency_channels", emergencies)
}

func numbers(values []int) (items pdu.Fields) {
	for _, value := range values {
		items = append(items, pdu.IntField("", value))
	}
	return items
}
