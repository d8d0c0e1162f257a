package history

import (
	"crypto/rand"
	"math"
	"sync"
	"time"

	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/l3"
)

const (
	// heartbeat is how often a run says that it is still there, and after silentFor
	// without a word it is taken to have died.
	heartbeat = 5 * time.Second
	silentFor = 3 * heartbeat
)

// Run is one decoding of one input. Its JSON form passes between receivers and hubs.
type Run struct {
	// Key is unique. [NewSink] sets it.
	Key      string `json:"key"`
	Receiver string `json:"receiver"`
	Input    string `json:"input,omitempty"`
	// Live is set for an input that cannot wait, such as a radio.
	Live bool `json:"live,omitempty"`
	// Start is the time at which events' T is zero. If it is zero, that is now.
	Start time.Time `json:"start"`
	// Clock is empty if Start is true. If it is an estimate, Clock tells the recording
	// from all others.
	Clock string `json:"clock,omitempty"`
}

// Entry is an event with all that is needed to store it.
type Entry struct {
	Run Run `json:"run"`
	// Sequence counts a run's entries from 1, so that none is stored twice. It is 0 in
	// a heartbeat, which may be lost.
	Sequence int64     `json:"sequence,omitempty"`
	Time     time.Time `json:"time"`
	// Event is nil in a heartbeat, and in the entry that is Last.
	Event     l3.Event         `json:"-"`
	Last      bool             `json:"last,omitempty"`
	Talkgroup *lists.Talkgroup `json:"talkgroup,omitempty"`
	// Audio is a path on the receiver's machine, which is why it is not sent on.
	Audio string `json:"-"`
}

// Sink turns the events of one input into entries.
type Sink struct {
	// Talkgroups names groups, and Audio gives the file of an open call's speech. Each
	// may be nil, and is set before the first event.
	Talkgroups *lists.Talkgroups
	Audio      func(call int) string

	run     Run
	outputs []func(Entry)
	closed  chan struct{}

	mutex    sync.Mutex
	sequence int64
	latest   time.Time
	// drift is nil for a recording.
	drift *drift
}

// NewSink returns a sink that hands each entry to the outputs, such as [Store.Put].
func NewSink(run Run, outputs ...func(Entry)) *Sink {
	s := &Sink{outputs: outputs, closed: make(chan struct{})}
	if run.Live || run.Start.IsZero() {
		s.drift = &drift{bounded: !run.Live}
	}
	if run.Key = rand.Text(); run.Start.IsZero() {
		run.Start = time.Now()
	}
	run.Start = run.Start.Round(0).UTC()
	s.run, s.latest = run, run.Start
	s.send(Entry{})
	go s.beat()
	return s
}

func (s *Sink) beat() {
	ticker := time.NewTicker(heartbeat)
	defer ticker.Stop()
	for {
		select {
		case <-s.closed:
			return
		case now := <-ticker.C:
			s.mutex.Lock()
			if s.run.Live {
				s.latest = now.UTC()
			}
			s.send(Entry{})
			s.mutex.Unlock()
		}
	}
}

func (s *Sink) send(entry Entry) {
	entry.Run, entry.Time = s.run, s.latest
	if entry.Event != nil || entry.Last {
		s.sequence++
		entry.Sequence = s.sequence
	}
	for _, output := range s.outputs {
		output(entry)
	}
}

// Handle takes the next event, which must not change afterwards. It never fails.
func (s *Sink) Handle(e l3.Event) error {
	entry := Entry{Event: e, Talkgroup: s.Talkgroups.Target(e)}
	switch e := e.(type) {
	case *l3.Call:
		if s.Audio != nil {
			entry.Audio = s.Audio(e.Number)
		}
	case *l3.Carrier, *l3.System, *l3.Registration, *l3.Message, *l3.Warning, *l3.Summary:
	default:
		return nil
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.latest = s.run.Start.Add(time.Duration(math.Round(e.Head().T*1e6)) * time.Microsecond)
	if s.drift != nil {
		s.latest = s.drift.correct(s.latest, time.Now())
	}
	s.send(entry)
	return nil
}

// Close ends the run.
func (s *Sink) Close() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	close(s.closed)
	s.send(Entry{Last: true})
	s.outputs = nil
	return nil
}
