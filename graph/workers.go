package graph

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// workers spreads the chains of a batch over the cores. The caller is one of them.
type workers struct {
	helpers int
	wake    chan struct{}
	done    sync.WaitGroup

	chains  []*chain
	history []*batch
	next    atomic.Int64
	scratch scratch
}

func startWorkers() *workers {
	w := &workers{helpers: runtime.GOMAXPROCS(0) - 1, wake: make(chan struct{})}
	for range w.helpers {
		go func() {
			var s scratch
			for range w.wake {
				w.drain(&s)
				w.done.Done()
			}
		}()
	}
	return w
}

// run returns when every chain has caught up with the history.
func (w *workers) run(chains []*chain, history []*batch) {
	// Waking a goroutine costs about as much as running a few chains.
	const chainsPerWorker = 4
	w.chains, w.history = chains, history
	w.next.Store(0)
	for range min(w.helpers, len(chains)/chainsPerWorker) {
		w.done.Add(1)
		w.wake <- struct{}{}
	}
	w.drain(&w.scratch)
	w.done.Wait()
}

func (w *workers) drain(s *scratch) {
	for i := w.next.Add(1) - 1; i < int64(len(w.chains)); i = w.next.Add(1) - 1 {
		w.chains[i].catchUp(w.history, s)
	}
}

func (w *workers) stop() { close(w.wake) }
