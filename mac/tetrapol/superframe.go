package tetrapol

import (
	"errors"
	"fmt"

	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

// A control channel's superframe has two halves of the same layout (5.1.3).
const (
	halfSuperframe = 100
	bchFrames      = 4
	pchFrames      = 2
	rchPeriod      = 25
	rchOffset      = 14

	pagingOctets = pchFrames * phy.DataOctets
	answerOctets = phy.DataOctets - fcsOctets
)

// superframe is a position on the downlink of a control channel.
type superframe struct {
	number int // of the frame in its half
	// twicePaged is set for multiplex type 2, which has a second PCH.
	twicePaged bool
}

func (s *superframe) advance() { s.number = (s.number + 1) % halfSuperframe }

func (s superframe) channel() Channel {
	pagingPeriod := halfSuperframe
	if s.twicePaged {
		pagingPeriod /= 2
	}
	switch {
	case s.number < bchFrames:
		return BCH
	case s.number%pagingPeriod >= pagingPeriod-pchFrames:
		return PCH
	case s.number%rchPeriod == rchOffset:
		return RCH
	}
	return SDCH
}

// readBCH reports whether a block holds D_SYSTEM_INFO, which only the BCH carries,
// and the multiplex that it announces (PAS 0001-3-2, 5.3.20 and 5.3.23).
func readBCH(block []byte) (twicePaged, ok bool) {
	const (
		tsduAt           = hdlcHeader + 2
		systemInfo       = 0x90
		bscDisconnected  = 4
		secondMultiplex  = 1
		longDatagramBits = extendedBit | moreBit
	)
	if len(block) <= phy.DataOctets || addressOf(block) != AllStations || Control(block[2]).Command() != UI ||
		block[hdlcHeader]&longDatagramBits != 0 || block[tsduAt] != systemInfo {
		return false, false
	}
	state, configuration := block[tsduAt+1], block[tsduAt+2]
	return state>>5 != bscDisconnected && configuration>>2&7 == secondMultiplex, true
}

// ControlChannel lays out the downlink of a control channel, from the start of a
// superframe. A channel that has nothing to send is filled. The zero value is
// ready.
type ControlChannel struct {
	position superframe
	queues   [RCH + 1][]phy.Frame
	fills    int
	// broadcasting is set while the BCH has a block that began at its first frame.
	broadcasting bool
}

// Send queues a block for the BCH, PCH or SDCH, or the 6 octets of an RCH. The
// block for the BCH sets the multiplex.
func (c *ControlChannel) Send(channel Channel, block []byte) error {
	switch {
	case channel > RCH:
		return fmt.Errorf("a control channel has no %v", channel)
	case channel == PCH && len(block) != pagingOctets, channel == RCH && len(block) != answerOctets:
		return fmt.Errorf("%d octets do not fit the %v", len(block), channel)
	case channel == RCH:
		block = sealed(block[:answerOctets:answerOctets])
	case channel == BCH:
		twicePaged, ok := readBCH(block)
		if !ok || len(block) > (bchFrames-1)*phy.DataOctets {
			return errors.New("the BCH takes only D_SYSTEM_INFO, to all stations, in up to 3 frames")
		}
		c.position.twicePaged = twicePaged
	}
	frames, err := Frames(block, channel)
	c.queues[channel] = append(c.queues[channel], frames...)
	return err
}

// Next returns the next frame.
func (c *ControlChannel) Next() phy.Frame {
	channel, number := c.position.channel(), c.position.number
	c.position.advance()
	queue := &c.queues[channel]
	if len(*queue) == 0 {
		// Neither can fail: each has its channel's size and no station in every place.
		idle := []byte{0, 0, 0, 0, 0, 0, 0, 0, 0x70, 0, 0x70, 0, 0x70, 0, 0x70, 0}
		if channel == RCH {
			_ = c.Send(RCH, idle[pagingOctets-answerOctets:])
		} else if channel == PCH && number%pchFrames == 0 {
			_ = c.Send(PCH, idle)
		}
	}
	if channel == BCH && number == 0 {
		c.broadcasting = len(*queue) > 0
	}
	if len(*queue) == 0 || channel == BCH && !c.broadcasting {
		c.fills++
		return FillFrame(c.fills)
	}
	frame := (*queue)[0]
	*queue = (*queue)[1:]
	if channel == BCH && frame.FN == fnMiddle {
		c.broadcasting = false // a block of two frames has ended
	}
	return frame
}

// FillFrame returns a frame that carries nothing, with its pattern turned by phase
// bits, which must not be negative.
func FillFrame(phase int) phy.Frame {
	var frame phy.Frame
	block := fillBlock(phase)
	copy(frame.Payload(), block[:])
	return frame
}
