package mpt1327

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/recent"
)

// collector joins the segments of short data, each of which may be repeated
// (MPT 1343 clause 14.3).
type collector struct {
	transfers recent.Table[[2]Address, transfer]
}

// transfer is the segments so far from one party to another.
type transfer struct {
	last   segment
	joined ShortData
}

// add takes a segment, and waits hold seconds for the next. It returns the message
// if the segment completes it, and reports whether the segment is in its place.
func (c *collector) add(head *HEAD, now, hold float64) (whole *ShortData, inOrder bool) {
	source, target := head.parties()
	key, s := [2]Address{source, target}, head.segment()
	t, open := c.transfers.Take(key, now)
	repeat := open && s.first == t.last.first && s.following == t.last.following && slices.Equal(s.data, t.last.data)
	switch {
	case repeat:
	case s.first:
		t = transfer{s, ShortData{s.format, slices.Clone(s.data)}}
	case open && s.format == t.last.format && s.following == t.last.following-1:
		t.last, t.joined.Data = s, append(t.joined.Data, s.data...)
	default:
		return nil, false
	}
	c.transfers.Put(key, t, now+hold)
	if repeat || s.following > 0 {
		return nil, true
	}
	return &t.joined, true
}
