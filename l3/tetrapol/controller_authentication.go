package tetrapol

import (
	"encoding/binary"

	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
)

// challenge draws a challenge, and has verified told of the response.
func (s *session) challenge(verified func(ok bool)) tsdu.Challenge {
	challenge := s.network.draw()
	s.expect(challenge, verified)
	return challenge
}

func (c *Controller) draw() (challenge tsdu.Challenge) {
	binary.BigEndian.PutUint64(challenge.Random[:], c.rand.Uint64())
	return challenge
}

func (s *session) expect(challenge tsdu.Challenge, verified func(ok bool)) {
	s.expected, s.verified = authenticate(s.subscriber.Key, challenge.Random), verified
	s.machine.Fire(challenged, nil)
}

// authenticate goes on only with a terminal that proves itself.
func (s *session) authenticate(then func()) {
	s.connection.send(new(s.challenge(func(ok bool) {
		if ok {
			then()
		} else {
			s.rejectAndFail(tsdu.KeyError)
		}
	})))
}

func (s *session) rejectAndFail(cause tsdu.Cause) {
	failed := s.failed
	if s.reject(cause); failed != nil {
		failed(cause)
	}
}

func (s *session) unauthenticated(tsdu.TSDU) { s.rejectAndFail(tsdu.ApplicationEvent) }

func (s *session) verify(t tsdu.TSDU) {
	switch t := t.(type) {
	case *tsdu.Response:
		s.verified(t.Result == s.expected)
	case *tsdu.Typed:
		s.verified(t.Result == s.expected)
	}
}
