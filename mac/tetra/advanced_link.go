package tetra

import (
	"cmp"
	"slices"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// The LLC PDU types above those of the basic link (table 21.1).
const (
	llcSetup = 8 + iota
	llcData
	llcUnacknowledgedData
	llcAcknowledgement
	llcReconnect
	llcSupplementary
	llcSignalling
	llcDisconnect
)

// signallingNames is indexed by the layer 2 signalling PDU subtype (table 21.2).
var signallingNames = [...]string{
	"L2-DATA-PRIORITY", "L2-SCHEDULE-SYNC", "L2-LINK-FEEDBACK-CONTROL", "L2-LINK-FEEDBACK-INFO",
	"L2-LINK-FEEDBACK-INFO-AND-RESIDUAL-DATA-PRIORITY",
}

// advancedLink is the header of any LLC PDU outside the basic link (21.2.3 and
// 21.2.4). Only those that carry a segment are read beyond their name.
type advancedLink struct {
	// kind is the LLC PDU type, or for an extended link that of its counterpart.
	kind                   uint8
	extended               bool
	subtype                uint8
	ready                  bool
	final, respond, hasFCS bool
	link, number, segment  uint8
}

func (p *advancedLink) carriesSegment() bool {
	return p.kind == llcData || p.kind == llcUnacknowledgedData
}

func (p *advancedLink) Name() string {
	names := [2]string{"LLC", "LLC"}
	switch {
	case p.kind == llcSetup:
		return "AL-SETUP"
	case p.kind == llcReconnect:
		return "AL-RECONNECT"
	case p.kind == llcDisconnect:
		return "AL-DISC"
	case p.kind == llcSignalling && int(p.subtype) < len(signallingNames):
		return signallingNames[p.subtype]
	case p.kind == llcAcknowledgement && p.ready:
		names = [2]string{"AL-ACK", "AL-X-ACK"}
	case p.kind == llcAcknowledgement:
		names = [2]string{"AL-RNR", "AL-X-RNR"}
	case p.kind == llcUnacknowledgedData && p.final:
		names = [2]string{"AL-UFINAL", "AL-X-UFINAL"}
	case p.kind == llcUnacknowledgedData:
		names = [2]string{"AL-UDATA", "AL-X-UDATA"}
	case p.kind == llcData && p.final && p.respond:
		names = [2]string{"AL-FINAL-AR", "AL-X-FINAL-AR"}
	case p.kind == llcData && p.final:
		names = [2]string{"AL-FINAL", "AL-X-FINAL"}
	case p.kind == llcData && p.respond:
		names = [2]string{"AL-DATA-AR", "AL-X-DATA-AR"}
	case p.kind == llcData:
		names = [2]string{"AL-DATA", "AL-X-DATA"}
	}
	if p.extended {
		return names[1]
	}
	return names[0]
}

func (p *advancedLink) Layout(c *pdu.Codec) {
	p.layoutKind(c)
	switch {
	case p.kind == llcSignalling:
		pdu.Uint(c, "", 4, &p.subtype)
		if int(p.subtype) >= len(signallingNames) {
			c.Fail("layer 2 signalling PDU subtype", pdu.ErrUnsupported)
		}
	case p.kind == llcAcknowledgement:
		c.Bool("", &p.ready)
	case p.carriesSegment():
		p.layoutSegment(c)
	}
}

func (p *advancedLink) layoutKind(c *pdu.Codec) {
	onAir := p.kind
	if p.extended {
		onAir = llcSupplementary
	}
	pdu.Uint(c, "", 4, &onAir)
	if p.extended = onAir == llcSupplementary; !p.extended {
		p.kind = onAir
		return
	}
	// The subtypes of table 21.3 are in the order of their counterparts.
	subtype := p.kind - llcData
	pdu.Uint(c, "", 2, &subtype)
	if p.kind = llcData + subtype; p.kind > llcAcknowledgement {
		c.Fail("supplementary LLC PDU subtype", pdu.ErrUnsupported)
	}
}

// layoutSegment follows tables 21.17 to 21.20 and 21.24 to 21.27.
func (p *advancedLink) layoutSegment(c *pdu.Codec) {
	c.Bool("", &p.final)
	numberBits := 8
	if p.kind == llcData {
		c.Bool("", &p.respond)
		if numberBits = 3; p.extended {
			numberBits = 5
		}
	}
	if p.extended {
		pdu.Uint(c, "", 2, &p.link)
		c.Note(pdu.IntField("advanced_link", p.link+1))
	}
	pdu.Uint(c, "n_s", numberBits, &p.number)
	pdu.Uint(c, "s_s", 8, &p.segment)
	if p.extended && p.final {
		c.Bool("has_fcs", &p.hasFCS)
	} else {
		p.hasFCS = p.final
	}
}

const (
	// maxSegmentedBits is the longest TL-SDU with its FCS (N.271).
	maxSegmentedBits = 4096 * 8
	maxSegmented     = 8
	segmentedSeconds = 30
)

// segmentedKey names one TL-SDU of one advanced link.
type segmentedKey struct {
	address            Address
	kind, link, number uint8
	extended           bool
}

type segment struct {
	index    uint8
	from, to int
}

// segmented is a TL-SDU whose segments come in any order, some more than once.
type segmented struct {
	key      segmentedKey
	heard    float64
	store    fec.Bits
	segments []segment // in order of index
	// count is the number of segments, once the last has come.
	count  int
	hasFCS bool
}

func (s *segmented) reset(key segmentedKey) {
	*s = segmented{key: key, store: s.store[:0], segments: s.segments[:0]}
}

// segmenter joins the segments of advanced links.
type segmenter struct {
	open   []segmented
	joined fec.Bits
}

// add returns the TL-SDU that a segment completes. Only an FCS can tell that the
// segments belong together, so without one only a lone segment is returned.
func (s *segmenter) add(now float64, address Address, p *advancedLink, bits fec.Bits) fec.Bits {
	if p.final && p.segment == 0 && !p.hasFCS {
		return bits
	}
	t := s.find(segmentedKey{address, p.kind, p.link, p.number, p.extended}, now)
	at, repeated := slices.BinarySearchFunc(t.segments, p.segment, func(s segment, index uint8) int { return cmp.Compare(s.index, index) })
	if repeated && slices.Equal(t.store[t.segments[at].from:t.segments[at].to], bits) {
		return nil
	}
	// The same index with other bits means that N(S) has come round again.
	if repeated || len(t.store)+len(bits) > maxSegmentedBits {
		t.reset(t.key)
		at = 0
	}
	t.heard = now
	t.segments = slices.Insert(t.segments, at, segment{p.segment, len(t.store), len(t.store) + len(bits)})
	t.store = append(t.store, bits...)
	if p.final {
		t.count, t.hasFCS = int(p.segment)+1, p.hasFCS
	}
	if !t.hasFCS || len(t.segments) < t.count || int(t.segments[t.count-1].index) != t.count-1 {
		return nil
	}
	s.joined = s.joined[:0]
	for _, part := range t.segments[:t.count] {
		s.joined = append(s.joined, t.store[part.from:part.to]...)
	}
	sdu, ok := withoutFCS(s.joined)
	if ok {
		t.reset(segmentedKey{})
	}
	return sdu
}

// find returns the TL-SDU of that key, making room for it if need be.
func (s *segmenter) find(key segmentedKey, now float64) *segmented {
	oldest := 0
	for i := range s.open {
		t := &s.open[i]
		if t.key == key {
			if now-t.heard > segmentedSeconds {
				t.reset(key)
			}
			return t
		}
		if t.heard < s.open[oldest].heard {
			oldest = i
		}
	}
	if len(s.open) < maxSegmented {
		oldest, s.open = len(s.open), append(s.open, segmented{})
	}
	s.open[oldest].reset(key)
	return &s.open[oldest]
}
