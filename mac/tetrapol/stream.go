package tetrapol

import phy "github.com/trunkwave/trunkwave/phy/tetrapol"

// Stream is what one end has to send on a traffic channel. The zero value is empty.
type Stream struct {
	queue      []streamed
	references int
}

type streamed struct {
	frame   phy.Frame
	started *Message
}

// Len returns how many frames wait.
func (s *Stream) Len() int { return len(s.queue) }

// Speak queues a voice frame.
func (s *Stream) Speak(frame phy.Frame) { s.queue = append(s.queue, streamed{frame: frame}) }

// Send queues a message for the SCH or the VCH. One that is Uncoded leaves a fill
// frame in its place.
func (s *Stream) Send(m Message) (err error) {
	frames := []phy.Frame{FillFrame(0)}
	if s.references++; !m.Uncoded {
		frames, err = m.Frames(s.references)
	}
	started := &m
	for _, frame := range frames {
		s.queue, started = append(s.queue, streamed{frame, started}), nil
	}
	return err
}

// Next takes the first frame, and returns with it any message that it starts. The
// stream must not be empty.
func (s *Stream) Next() (phy.Frame, *Message) {
	first := s.queue[0]
	s.queue = s.queue[1:]
	return first.frame, first.started
}
