package console

import (
	"net/http"
	"slices"
	"time"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// pdusKept cover over a second of TETRA, the busiest, for a client that polls.
const pdusKept = 128

// signalling is what the events have shown of a carrier.
type signalling struct {
	system *l3.System
	pdus   ring[heardPDU]
	// blocks are those of the latest burst, which began at burst.
	blocks []heardBlock
	burst  float64
	// explained is set once a PDU has followed them.
	explained bool
}

type heardPDU struct {
	T      float64    `json:"t"`
	Time   time.Time  `json:"time,omitzero"`
	Slot   int        `json:"slot,omitempty"`
	Name   string     `json:"name"`
	Fields pdu.Fields `json:"fields"`
	// Blocks are those of the burst that completed it.
	Blocks []heardBlock `json:"blocks,omitempty"`
}

type heardBlock struct {
	Channel string   `json:"channel"`
	Hex     string   `json:"hex"`
	Check   l3.Check `json:"check"`
}

func (s *signalling) take(e l3.Event) {
	switch e := e.(type) {
	case *l3.System:
		s.system = new(*e)
	case *l3.Block:
		// Late events all take one time, so a block after a PDU starts afresh too.
		if e.T != s.burst || s.explained {
			s.blocks, s.burst, s.explained = s.blocks[:0], e.T, false
		}
		s.blocks = append(s.blocks, heardBlock{e.Channel, e.Hex, e.Check})
	case *l3.PDU:
		heard := heardPDU{T: e.T, Time: e.Time, Slot: e.Slot, Name: e.Name, Fields: e.Fields}
		if s.explained = true; e.T == s.burst {
			heard.Blocks = slices.Clone(s.blocks)
		}
		s.pdus.add(heard, pdusKept)
	}
}

func (in *Input) listPDUs(r *http.Request) (any, error) {
	after, err := wholeNumber("after", r.FormValue("after"))
	if err != nil {
		return nil, err
	}
	in.mutex.Lock()
	defer in.mutex.Unlock()
	c, err := in.carrierIn(r)
	if err != nil {
		return nil, err
	}
	var pdus ring[heardPDU]
	if s := in.heard[c.latest.Carrier]; s != nil {
		pdus = s.pdus
	}
	return struct {
		Last int64      `json:"last"`
		PDUs []heardPDU `json:"pdus"`
	}{pdus.last, pdus.after(after)}, nil
}

// carrierIn returns the carrier that a path names. The caller holds the mutex.
func (in *Input) carrierIn(r *http.Request) (*carrier, error) {
	number, err := wholeNumber("the carrier", r.PathValue("carrier"))
	if err != nil {
		return nil, err
	}
	if c := in.carriers[int(number)]; c != nil {
		return c, nil
	}
	return nil, notFound("carrier %d is not on the air", number)
}
