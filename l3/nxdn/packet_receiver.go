package nxdn

import (
	"bytes"
	"slices"

	mac "github.com/trunkwave/trunkwave/mac/nxdn"
)

// packetReceiver is the called end of TS 1-F clause 12.5.2.
type packetReceiver struct {
	// header is the latest, and heard its time.
	header CallControl
	heard  float64
	key    mac.ScramblerKey
	packet mac.Packet
	// open is set while the header's blocks may come, whole once its packet has
	// passed the message CRC, and astray when the count of fragments was lost.
	open, whole, astray bool
	// accepted is the fragment V(R) once it is whole, and joined the message up to there.
	accepted, joined []byte
}

// takeHeader starts a packet or a retry. Without its key, a ciphered packet is
// joined as it is, unchecked.
func (r *packetReceiver) takeHeader(h *CallControl, key mac.ScramblerKey, now, tRetry float64) {
	last, next := r.header.Packet, h.Packet
	resumed := !r.astray && now-r.heard < tRetry && sameParties(h, &r.header)
	again := resumed && next.Remaining == last.Remaining && next.First == last.First
	follows := resumed && r.accepted != nil && !next.First && next.Remaining+1 == last.Remaining
	r.header, r.heard, r.key = *h, now, key
	switch {
	case again && next.SelectiveRetry:
		r.open = true
		return
	case again && next.Confirmed:
	case next.SelectiveRetry, !next.First && !follows:
		r.open, r.astray = false, true
		return
	case next.First:
		r.accepted, r.joined = nil, nil
	default:
		r.accepted = nil
	}
	r.open, r.whole, r.astray = true, false, false
	r.packet.Start(int(next.LastBlock)+1, int(next.Pad), h.Encryption.Cipher != 0 && key == 0)
}

// takeBlock returns the message when a block completes it for the first time.
func (r *packetReceiver) takeBlock(block *UserData, now float64) (message []byte, complete bool) {
	form, info := packetForms[r.header.Type], r.header.Packet
	size := 8 * form.channel.UserDataOctets()
	// A block that is not where its header promised belongs to one that was lost.
	late := now-r.heard > float64(info.LastBlock-block.Frame)*frameSeconds+blockGapSeconds/2.0
	if !r.open || block.Type != form.data || block.Frame > info.LastBlock || late || len(block.Data) < size {
		return nil, false
	}
	bits := slices.Clone(block.Data[:size])
	r.key.Apply(bits, int(info.LastBlock-block.Frame)*size)
	data, whole := r.packet.Add(int(block.Block), bits, false)
	if !whole {
		return nil, false
	}
	r.whole = true
	if r.accepted != nil {
		if bytes.Equal(data, r.accepted) || !info.First { // a duplicate, TS 1-F clause 12.3.3
			return nil, false
		}
		r.joined = nil
	}
	r.accepted, r.joined = data, append(r.joined, data...)
	return r.joined, info.Remaining == 0
}

// response says how the latest packet went.
func (r *packetReceiver) response() Response {
	response := Response{Class: classACK, Type: typeUsual, Fragment: r.header.Packet.Remaining}
	switch {
	case r.astray:
		response.Class, response.Type = classNACK, typeAbort
	case r.whole:
	case r.packet.Missing() != 0:
		response.Class, response.ErrorBlocks = classSelective, r.packet.Missing()
	default:
		response.Class, response.ErrorBlocks = classNACK, 0xFFFF
	}
	return response
}
