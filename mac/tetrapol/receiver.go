package tetrapol

import (
	"encoding/binary"
	"math"

	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

const (
	// gridTolerance is how many seconds a frame may be from a whole number of frames
	// after the last, beside what clockTolerance allows for the time between them.
	gridTolerance, clockTolerance = 0.0004, 200e-6
	// trafficVoiceFrames in a row show a traffic channel.
	trafficVoiceFrames = 3
	// downlinkFrames is more than a control channel sends without a fill frame or a
	// broadcast.
	downlinkFrames = halfSuperframe
)

// role is what a carrier is known to be.
type role uint8

const (
	unknownRole role = iota
	controlRole      // a downlink whose superframe is followed
	trafficRole
)

// Receiver turns the frames of one carrier, in either direction, into messages.
type Receiver struct {
	deliver func(*Message)
	// forStation leaves numbered frames to a station's own link.
	forStation bool

	role     role
	position superframe
	last     phy.Received
	frames   int
	voiceRun int
	// broadcasts is set once the carrier has sent what only a base station sends.
	broadcasts bool

	// bch sees every frame, so that it finds the superframe wherever that is.
	bch, signalling, circuit assembler
	datagrams                datagrams
	links                    links
	message                  Message
	paging                   [pagingOctets]byte
}

// NewReceiver returns a receiver that passes each message to deliver.
func NewReceiver(deliver func(*Message)) *Receiver { return &Receiver{deliver: deliver} }

// NewStationReceiver returns a receiver for a [Cell] or a [Terminal], which number
// their own frames and so take them as Link messages.
func NewStationReceiver(deliver func(*Message)) *Receiver {
	return &Receiver{deliver: deliver, forStation: true}
}

// Frame takes the next frame. The times of the frames show which were lost.
func (r *Receiver) Frame(frame *phy.Received) {
	adjacent := r.catchUp(frame)
	if frame.Voice {
		if r.voiceRun++; r.voiceRun >= trafficVoiceFrames {
			r.role = trafficRole
		}
	} else {
		r.voiceRun = 0
		r.data(frame, adjacent)
	}
	r.last = *frame
	r.frames++
}

// catchUp accounts for the frames lost before this one, and reports whether there
// were none.
func (r *Receiver) catchUp(frame *phy.Received) (adjacent bool) {
	elapsed := frame.Time - r.last.Time
	periods := math.Round(elapsed / phy.FrameSeconds)
	tolerance := min(gridTolerance+clockTolerance*elapsed, phy.FrameSeconds/4)
	if r.frames == 0 || periods < 1 || periods > 10*halfSuperframe || frame.Coding != r.last.Coding ||
		math.Abs(elapsed-periods*phy.FrameSeconds) > tolerance {
		if r.role == controlRole {
			r.role = unknownRole
		}
		r.bch.reset()
		r.signalling.reset()
		r.circuit.reset()
		return false
	}
	for range int(periods) - 1 {
		r.position.advance()
		r.bch.lose()
		r.circuit.lose()
		if r.role != controlRole || r.position.channel() == SDCH {
			r.signalling.lose()
		}
	}
	r.position.advance()
	return periods == 1
}

func (r *Receiver) data(frame *phy.Received, adjacent bool) {
	if r.role != trafficRole || !frame.X {
		if block := r.bch.add(frame); block != nil && r.synchronise(block, frame) {
			r.hdlc(block, frame.Time, BCH)
			return
		}
	}
	channel, blocks := r.route(frame)
	switch {
	case frame.FN == fnAlone:
		r.single(frame, channel)
	case channel == PCH:
		if adjacent {
			r.page(frame)
		}
	case channel != BCH && channel != RCH:
		if block := blocks.add(frame); block != nil {
			r.hdlc(block, frame.Time, channel)
		}
	}
}

func (r *Receiver) route(frame *phy.Received) (Channel, *assembler) {
	switch {
	case r.role == controlRole:
		return r.position.channel(), &r.signalling
	case r.role == unknownRole:
		return SDCH, &r.signalling
	case frame.X: // 5.2
		return VCH, &r.circuit
	}
	return SCH, &r.signalling
}

// synchronise takes the superframe's position from a block, if that is the BCH.
func (r *Receiver) synchronise(block []byte, last *phy.Received) bool {
	twicePaged, ok := readBCH(block)
	if !ok {
		return false
	}
	number := len(block)/phy.DataOctets - 1
	if last.FN == fnOuter {
		number++ // the parity frame was needed
	}
	if r.role != controlRole || r.position.number != number {
		r.signalling.reset()
	}
	r.role, r.position = controlRole, superframe{number, twicePaged}
	return true
}

// single reads a block of one frame. It leaves the assemblers alone, since before
// the superframe is known it may be an RCH in the middle of a longer block.
func (r *Receiver) single(frame *phy.Received, channel Channel) {
	block := frame.Payload()
	switch {
	case fillBlocks[[phy.DataOctets]byte(block)]:
		r.broadcasts = true
		r.emit(Message{Kind: Fill, Time: frame.Time, Channel: channel, Address: NoStation, TSAP: -1})
	case !checked(block):
	case addressOf(block) == AllStations:
		r.hdlc(block, frame.Time, channel)
	case channel == RCH:
		r.emit(Message{Kind: Answer, Time: frame.Time, Channel: RCH, TSAP: -1, Payload: block[:answerOctets]})
	case !r.couldBeAnswer(frame):
		r.hdlc(block, frame.Time, channel)
	}
}

// couldBeAnswer reports whether a frame may be from an RCH, which has the same FCS
// as an HDLC frame and would read as one.
func (r *Receiver) couldBeAnswer(frame *phy.Received) bool {
	return r.role == unknownRole && (r.broadcasts || !frame.Mirrored && r.frames < downlinkFrames)
}

// page reads the PCH at its second frame.
func (r *Receiver) page(second *phy.Received) {
	first := &r.last
	if r.position.number%pchFrames != 1 || first.Voice || first.FN != fnOuter || second.FN != fnMiddle || !first.Firm || !second.Firm {
		return
	}
	block := append(append(r.paging[:0], first.Payload()...), second.Payload()...)
	if checked(block) { // an HDLC frame, so whole frames have gone missing
		r.role = unknownRole
		r.hdlc(block, second.Time, SDCH)
		return
	}
	r.emit(Message{Kind: Paging, Time: second.Time, Channel: PCH, TSAP: -1, Payload: block})
}

func addressOf(block []byte) Address { return Address(binary.BigEndian.Uint16(block)) }

// hdlc reads a block whose FCS holds.
func (r *Receiver) hdlc(block []byte, time float64, channel Channel) {
	m := &r.message
	*m = Message{
		Kind: Link, Time: time, Channel: channel, Address: addressOf(block), Control: Control(block[2]),
		TSAP: -1, Payload: block[hdlcHeader : len(block)-fcsOctets],
	}
	complete := true
	switch m.Control.Command() {
	case UI:
		r.broadcasts = r.broadcasts || m.Address == AllStations
		complete = r.datagrams.add(m)
	case Information:
		complete = r.forStation || r.links.of(m).add(m)
	case SNRM, UA:
		r.links.of(m).restart()
	case UIVCH, UICD:
		r.role, m.Channel = trafficRole, VCH
	}
	if complete {
		r.deliver(m)
	}
}

func (r *Receiver) emit(m Message) {
	r.message = m
	r.deliver(&r.message)
}
