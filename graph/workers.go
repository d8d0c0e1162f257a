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
	busy    atomic.Int64

	chains  []*chain
	history []*batch
	// taken counts the chains that have been started in each worker's share.
	taken   []atomic.Int64
	scratch scratch
}

func startWorkers() *workers {
	w := &workers{helpers: runtime.GOMAXPROCS(0) - 1, wake: make(chan struct{})}
	w.taken = make([]atomic.Int64, w.helpers+1)
	for helper := range w.helpers {
		go func() {
			var s scratch
			for range w.wake {
				w.drain(1+helper, &s)
				w.done.Done()
				w.busy.Add(-1)
			}
		}()
	}
	return w
}

// run returns when every chain has caught up with the history.
func (w *workers) run(chains []*chain, history []*batch) {
	// Waking a goroutine costs about as much as running a few chains.
	const chainsPerWorker, mostSpins = 4, 1000
	w.chains, w.history = chains, history
	for i := range w.taken {
		w.taken[i].Store(0)
	}
	for range min(w.helpers, len(chains)/chainsPerWorker) {
		w.done.Add(1)
		w.busy.Add(1)
		w.wake <- struct{}{}
	}
	w.drain(0, &w.scratch)
	// A helper has at most one chain left, and a sleeper may wake on another core.
	for spins := 0; w.busy.Load() > 0 && spins < mostSpins; spins++ {
		runtime.Gosched()
	}
	w.done.Wait()
}

// drain starts with the worker's own share, whose state its core may still have in cache.
func (w *workers) drain(worker int, s *scratch) {
	for turn := range w.taken {
		share := (worker + turn) % len(w.taken)
		chains := w.chains[share*len(w.chains)/len(w.taken) : (share+1)*len(w.chains)/len(w.taken)]
		for i := w.taken[share].Add(1) - 1; i < int64(len(chains)); i = w.taken[share].Add(1) - 1 {
			chains[i].catchUp(w.history, s)
		}
	}
}

func (w *workers) stop() { close(w.wake) }
