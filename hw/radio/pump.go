package radio

import (
	"sync/atomic"
	"time"
)

// stopTimeout is how long a device that is being closed is waited for.
const stopTimeout = 3 * time.Second

// pump repeats a blocking read on a goroutine of its own, until it fails.
type pump struct {
	stopping atomic.Bool
	ended    chan struct{}
	err      error
}

func (p *pump) start(read func() error) {
	p.ended = make(chan struct{})
	go func() {
		defer close(p.ended)
		for p.err == nil && !p.stopping.Load() {
			p.err = read()
		}
	}()
}

func (p *pump) failure() error {
	select {
	case <-p.ended:
		return p.err
	default:
		return nil
	}
}

// stop reports whether the last read has returned.
func (p *pump) stop() bool {
	if p.stopping.Store(true); p.ended == nil {
		return true
	}
	select {
	case <-p.ended:
		return true
	case <-time.After(stopTimeout):
		return false
	}
}
