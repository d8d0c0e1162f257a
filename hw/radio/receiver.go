package radio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/trunkwave/trunkwave/hw"
)

const (
	// tick is how often a device is looked at. One that gives nothing for stallTicks
	// has stalled; ticks are counted so that a paused program does not blame it.
	tick       = 250 * time.Millisecond
	stallTicks = 16
	// The wait before each new try doubles from firstWait to longestWait.
	firstWait, longestWait = 250 * time.Millisecond, 8 * time.Second
)

// Receiver is an [hw.Live] source. It reopens a device that is unplugged, stalls or
// hangs up, for as long as it takes, and reports what was missed as an [hw.Gap].
type Receiver struct {
	kind     kind
	settings Settings
	about    description
	intake   *intake
	summary  string

	// These belong to the supervising goroutine. control is nil if the gain is fixed,
	// and complaint is empty while samples flow.
	gainDB    float64
	control   *gainControl
	complaint string

	stop    context.CancelFunc
	running sync.WaitGroup
}

// Open starts to receive, and returns once samples flow. The context bounds only
// the opening.
func Open(ctx context.Context, name string, s Settings) (*Receiver, error) {
	k, selector, err := parseName(name)
	if err != nil {
		return nil, err
	}
	r, err := open(ctx, k, selector, s)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return r, nil
}

func open(ctx context.Context, k kind, selector string, s Settings) (*Receiver, error) {
	s.Rate = cmp.Or(s.Rate, k.defaultRate)
	if err := k.check(s); err != nil {
		return nil, err
	}
	d, err := k.open(ctx, selector, s)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	r := &Receiver{kind: k, settings: s, about: d.describe(), intake: newIntake(d.describe())}
	if err = r.chooseGain(); err == nil {
		err = r.start(d)
	}
	if err == nil {
		err = r.awaitSamples(ctx, d)
	}
	if err != nil {
		d.close()
		return nil, err
	}
	r.summary = r.summarise()
	ctx, r.stop = context.WithCancel(context.WithoutCancel(ctx))
	r.running.Go(func() { r.supervise(ctx, d) })
	r.running.Go(func() {
		for sleep(ctx, tick) {
			r.intake.passTime()
		}
	})
	return r, nil
}

func (r *Receiver) chooseGain() (err error) {
	if steps := r.about.gains; r.settings.GainDB != nil {
		r.gainDB, err = fixedGain(steps, *r.settings.GainDB)
	} else if steps != nil {
		r.gainDB, r.control = nearestGain(steps, r.about.firstGain), &gainControl{steps: steps}
	}
	return err
}

func (r *Receiver) start(d device) error {
	if r.about.gains != nil {
		if err := d.setGain(r.gainDB); err != nil {
			return err
		}
	}
	return d.start(r.intake.connect())
}

func (r *Receiver) awaitSamples(ctx context.Context, d device) error {
	for range 2 * stallTicks {
		select {
		case <-r.intake.flowing:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(tick):
			if err := d.failure(); err != nil {
				return err
			}
		}
	}
	return errors.New("it opened but sends no samples: replug it, or try another port or a powered hub")
}

func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}

// supervise owns the device until the receiver is closed.
func (r *Receiver) supervise(ctx context.Context, d device) {
	// A device that fails as soon as it is back does not earn a short wait.
	const provenAfter = 10 * time.Second
	for wait := firstWait; ; {
		began := time.Now()
		err := r.watch(ctx, d)
		r.intake.disconnect(err.Error())
		r.complain(ctx, err)
		d.close()
		if time.Since(began) > provenAfter {
			wait = firstWait
		}
		for d = nil; d == nil; wait = min(2*wait, longestWait) {
			if !sleep(ctx, wait) {
				return
			}
			if d, err = r.reopen(ctx); err != nil {
				r.complain(ctx, err)
			}
		}
	}
}

// complain does not repeat itself.
func (r *Receiver) complain(ctx context.Context, err error) {
	if err.Error() != r.complaint && ctx.Err() == nil {
		r.complaint = err.Error()
		r.notify("%s; trying again", r.complaint)
	}
}

func (r *Receiver) reopen(ctx context.Context) (device, error) {
	settings := r.settings
	settings.reopening = true
	d, err := r.kind.open(ctx, r.about.selector, settings)
	if err != nil {
		return nil, err
	}
	if err := r.start(d); err != nil {
		d.close()
		return nil, err
	}
	return d, nil
}

// watch returns why the device can no longer be used.
func (r *Receiver) watch(ctx context.Context, d device) error {
	const noticeableDelay = 2 // seconds
	late := false
	for quiet := 0; quiet < stallTicks; {
		if !sleep(ctx, tick) {
			return ctx.Err()
		}
		seen := r.intake.activity()
		if quiet++; seen.heard {
			quiet = 0
		}
		if r.complaint != "" && !seen.outage {
			r.complaint = ""
			r.notify("receiving again")
		}
		if !late && seen.delaySeconds > noticeableDelay {
			r.notify("the samples are %.0f s late, and will be lost if that grows: lower the rate or use a faster link", seen.delaySeconds)
		}
		late = seen.delaySeconds > noticeableDelay || late && seen.delaySeconds > 0
		if err := d.failure(); err != nil {
			return err
		}
		if err := r.adjustGain(d, seen.meter); err != nil {
			return err
		}
	}
	return errors.New("the device stopped sending samples")
}

func (r *Receiver) adjustGain(d device, m meter) error {
	if r.control == nil {
		return nil
	}
	db := r.control.next(r.gainDB, m)
	if db == r.gainDB {
		return nil
	}
	r.gainDB = db
	r.notify("gain now %g dB", db)
	return d.setGain(db)
}

func (r *Receiver) notify(format string, args ...any) {
	if r.settings.Notify != nil {
		r.settings.Notify(fmt.Sprintf(format, args...))
	}
}

func (r *Receiver) summarise() string {
	if r.about.format == hw.S16 {
		return fmt.Sprintf("%s at %g samples a second", r.about.model, r.about.rate)
	}
	text := fmt.Sprintf("%s at %s MHz, %s MS/s", r.about.model, mega(r.settings.CenterHz), mega(r.about.rate))
	switch {
	case r.control != nil:
		text += fmt.Sprintf(", automatic gain from %g dB", r.gainDB)
	case r.about.gains != nil:
		text += fmt.Sprintf(", gain %g dB", r.gainDB)
	}
	if r.settings.BiasTee {
		text += ", bias tee on"
	}
	return text
}

// Name is the full name of the device that was opened.
func (r *Receiver) Name() string { return joinName(r.kind.name, r.about.selector) }

// String describes the device and how it was set, for people.
func (r *Receiver) String() string { return r.summary }

// Format is the device's own, in which its samples are stored without loss.
func (r *Receiver) Format() hw.Format { return r.about.format }

// Info describes the samples. Their rate is the one that the device really gives.
func (r *Receiver) Info() hw.Info {
	info := hw.Info{Rate: r.about.rate, CenterHz: r.settings.CenterHz, Start: r.intake.start.Round(0), Integer: true}
	if r.about.format == hw.S16 {
		info.Signal = hw.Audio
	}
	return info
}

// Read waits for samples. It is for one goroutine at a time, and returns [io.EOF]
// only after Close.
func (r *Receiver) Read(dst []complex64) (int, error) { return r.intake.queue.read(dst) }

// Load is how full the buffer is, from 0 to 1. It holds about four seconds.
func (r *Receiver) Load() float64 { return r.intake.queue.load() }

// Close releases the device, with its bias tee off. It may be called during a Read.
func (r *Receiver) Close() error {
	r.stop()
	r.running.Wait()
	r.intake.queue.close()
	return nil
}
