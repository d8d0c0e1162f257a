package history

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/rs/zerolog"
)

const (
	// queueEntries wait in memory for a disk that is slow or full.
	queueEntries = 50_000
	batchEntries = 500
	// writeDelay gathers entries into one transaction, and is about what a crash loses.
	writeDelay = 100 * time.Millisecond
	retryDelay = 2 * time.Second
	tidyDelay  = 10 * time.Second
)

// queue stands between decoding and the disk.
type queue struct {
	store      *Store
	log        zerolog.Logger
	stop, done chan struct{}
	// draining lets one goroutine write at a time.
	draining sync.Mutex

	mutex   sync.Mutex
	room    *sync.Cond
	entries []Entry
	failure error
	dropped int
}

func startQueue(store *Store, log zerolog.Logger) *queue {
	q := &queue{store: store, log: log, stop: make(chan struct{}), done: make(chan struct{})}
	q.room = sync.NewCond(&q.mutex)
	go q.run()
	return q
}

// Put queues an entry. It waits only for a recording that is far ahead of a disk that
// works. Otherwise an entry that finds the queue full is dropped, and Close says so.
func (s *Store) Put(entry Entry) {
	q := s.queue
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for len(q.entries) >= queueEntries && !entry.Run.Live && q.failure == nil {
		q.room.Wait()
	}
	switch {
	case entry.Sequence == 0 && q.failure != nil:
	case len(q.entries) < queueEntries:
		q.entries = append(q.entries, entry)
	case entry.Event != nil:
		if q.dropped++; q.dropped == 1 {
			q.log.Error().Msgf("%s: %d events wait to be stored, and no more can: the history will have a gap", q.store.name, queueEntries)
		}
	}
}

// Flush stores what is queued.
func (s *Store) Flush() error { return s.queue.drain() }

func (q *queue) run() {
	defer close(q.done)
	for tidied := (time.Time{}); ; {
		// Tidying goes first, as it may be what makes room.
		if time.Since(tidied) > tidyDelay {
			_, tidied = q.store.tidy(), time.Now() // what stops it stops writing too, which is reported
		}
		delay := writeDelay
		if q.drain() != nil {
			delay = retryDelay
		}
		select {
		case <-q.stop:
			return
		case <-time.After(delay):
		}
	}
}

// drain writes the entries that are queued as it starts.
func (q *queue) drain() error {
	q.draining.Lock()
	defer q.draining.Unlock()
	q.mutex.Lock()
	waiting := slices.Clone(q.entries)
	q.mutex.Unlock()
	for batch := range slices.Chunk(waiting, batchEntries) {
		err := q.store.Write(batch)
		if q.wrote(len(batch), err); err != nil {
			return err
		}
	}
	return nil
}

func (q *queue) wrote(count int, err error) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if err != nil && q.failure == nil {
		q.log.Error().Msgf("%v: decoding goes on, and events wait in memory until they can be stored", err)
	} else if err == nil && q.failure != nil {
		q.log.Info().Msgf("%s: events are being stored again", q.store.name)
	}
	if q.failure = err; err == nil {
		clear(q.entries[:count])
		q.entries = q.entries[count:]
	}
	q.room.Broadcast()
}

func (q *queue) close() error {
	close(q.stop)
	<-q.done
	err := q.drain()
	lost := q.dropped
	for _, entry := range q.entries {
		if entry.Event != nil {
			lost++
		}
	}
	switch {
	case lost == 0:
		return nil
	case err != nil:
		return fmt.Errorf("%w: events not stored: %d", err, lost)
	}
	return fmt.Errorf("%s: events not stored: %d", q.store.name, lost)
}
