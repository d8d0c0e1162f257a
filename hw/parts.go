package hw

import (
	"math"
	"time"
)

// segment is an extent, or the piece of it that is wanted.
type segment struct {
	// offset is in bytes, and the rest in samples.
	offset, count int64
	// stored is the index of its first sample in the file, and timed the index that
	// it would have if none had been lost.
	stored, timed int64
}

// part is the segments that one receiver can take: they have the same centre.
type part struct {
	*description
	segments  []segment
	retunedHz float64
}

// parts cuts the samples to the time that is wanted, and splits them where the
// tuning changes. length is that of all of them.
func (d *description) parts(options Options) (parts []part, length int64) {
	samples := func(t time.Duration) int64 { return int64(min(math.Round(t.Seconds()*d.rate.value), unbounded)) }
	from, to := samples(options.Skip), int64(unbounded)
	if options.Duration > 0 {
		to = from + max(samples(options.Duration), 1)
	}
	size := int64(d.layout.value.size())
	var stored, timed int64
	for _, e := range d.extents {
		count := e.size / size
		timed = min(timed+e.lost, unbounded)
		if first, end := max(timed, from), min(timed+count, to); first < end {
			if len(parts) == 0 || parts[len(parts)-1].retunedHz != e.retunedHz {
				parts = append(parts, part{description: d, retunedHz: e.retunedHz})
			}
			p, cut := &parts[len(parts)-1], first-timed
			p.segments = append(p.segments, segment{offset: e.offset + cut*size, count: end - first, stored: stored + cut, timed: first})
		}
		stored, timed = stored+count, timed+count
	}
	return parts, timed
}

// length is in samples, with those that were lost.
func (p *part) length() int64 {
	last := p.segments[len(p.segments)-1]
	return last.timed + last.count - p.segments[0].timed
}

// storedIndex is the sample in the file at, or next after, an index in time.
func (p *part) storedIndex(timed int64) int64 {
	var stored int64
	for _, s := range p.segments {
		if stored = s.stored + min(max(timed-s.timed, 0), s.count); timed < s.timed+s.count {
			break
		}
	}
	return stored
}
