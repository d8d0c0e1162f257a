package radio

import (
	"sync"
	"time"

	"github.com/trunkwave/trunkwave/hw"
)

// intake takes blocks on the device's thread, and accounts for every sample that was
// due: each is either queued or in a gap.
type intake struct {
	queue         *queue
	rate, backlog float64
	// flowing is closed at the first samples, and start is then their time.
	flowing chan struct{}
	start   time.Time

	mutex sync.Mutex
	// connection numbers the device that is listened to.
	connection int
	timebase   *timebase
	// outage is why the device was lost, until its samples are back.
	outage string
	seen   activity
	// asleep is time that the monotonic clock missed, noted up to lastHeard.
	asleep    time.Duration
	lastHeard time.Time
}

// activity is what has come in since it was last asked for.
type activity struct {
	// heard is set by any sign of life, and outage stays set until samples follow.
	heard, outage bool
	meter         meter
	delaySeconds  float64
}

func newIntake(about description) *intake {
	const bufferSeconds, mostSamples = 4, 64 << 20
	return &intake{
		queue: newQueue(about.format, min(int(bufferSeconds*about.rate), mostSamples)),
		rate:  about.rate, backlog: about.backlogSeconds, flowing: make(chan struct{}),
	}
}

// connect returns the function to which a new device delivers.
func (in *intake) connect() func([]byte) {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	connection := in.connection
	return func(block []byte) {
		in.mutex.Lock()
		defer in.mutex.Unlock()
		if connection == in.connection {
			in.take(block, time.Now())
		}
	}
}

func (in *intake) take(block []byte, now time.Time) {
	in.seen.heard, in.lastHeard = true, now
	samples := len(block) / sampleBytes
	if samples == 0 {
		return
	}
	length := float64(samples) / in.rate
	if in.timebase == nil {
		in.start = now.Add(-time.Duration(length * float64(time.Second)))
		in.timebase = newTimebase(in.rate, in.backlog)
		close(in.flowing)
	}
	if in.outage != "" {
		in.queue.lose(in.timebase.skipTo(in.seconds(now)-length), in.outage)
		in.outage = ""
	}
	if lost := in.timebase.arrived(samples, in.seconds(now)); lost > 0 {
		in.queue.lose(lost, "the device or its link dropped them; try a lower rate")
	}
	if in.queue.format != hw.S16 {
		in.seen.meter.add(block, &in.queue.levels)
	}
	in.queue.put(block)
}

func (in *intake) seconds(now time.Time) float64 { return (now.Sub(in.start) + in.asleep).Seconds() }

// disconnect ignores the present device from now on.
func (in *intake) disconnect(cause string) {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	in.connection++
	in.outage = cause
	// A computer that sleeps loses its radio, and only its wall clock goes on.
	now := time.Now()
	if missed := now.Round(0).Sub(in.lastHeard.Round(0)) - now.Sub(in.lastHeard); missed > time.Second {
		in.asleep += missed
	}
	in.lastHeard = now
}

// passTime reports the loss so far during an outage, so that the reader's clock goes
// on and its calls end.
func (in *intake) passTime() {
	// The first samples to come back are older than their arrival, by less than this.
	const margin = 0.5
	in.mutex.Lock()
	defer in.mutex.Unlock()
	if in.outage != "" && in.timebase != nil {
		in.queue.lose(in.timebase.skipTo(in.seconds(time.Now())-margin), in.outage)
	}
}

func (in *intake) activity() activity {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	seen := in.seen
	in.seen = activity{}
	if seen.outage = in.outage != ""; in.timebase != nil {
		seen.delaySeconds = in.timebase.delay
	}
	return seen
}
