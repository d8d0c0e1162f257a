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
)

// Queue stands between decoding and a disk.
type Queue struct {
	name       string
	write      func([]Entry) error
	log        zerolog.Logger
	stop, done chan struct{}
	// flushing lets one goroutine write at a time.
	flushing sync.Mutex

	mutex   sync.Mutex
	room    *sync.Cond
	entries []Entry
	failure error
	dropped int
}

// NewQueue returns a queue that hands batches to write, and again later if that fails.
func NewQueue(name string, write func([]Entry) error, log zerolog.Logger) *Queue {
	q := &Queue{name: name, write: write, log: log, stop: make(chan struct{}), done: make(chan struct{})}
	q.room = sync.NewCond(&q.mutex)
	go q.run()
	return q
}

// Put queues an entry. It waits only for a recording that is far ahead of a disk that
// works. Otherwise an entry that finds the queue full is dropped, and Close says so.
func (q *Queue) Put(entry Entry) {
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
			q.log.Error().Msgf("%s: %d events wait to be stored, and no more can: the history will have a gap", q.name, queueEntries)
		}
	}
}

func (q *Queue) run() {
	defer close(q.done)
	for delay := writeDelay; ; {
		select {
		case <-q.stop:
			return
		case <-time.After(delay):
		}
		if delay = writeDelay; q.Flush() != nil {
			delay = retryDelay
		}
	}
}

// Flush writes the entries that are queued as it starts.
func (q *Queue) Flush() error {
	q.flushing.Lock()
	defer q.flushing.Unlock()
	q.mutex.Lock()
	waiting := slices.Clone(q.entries)
	q.mutex.Unlock()
	for batch := range slices.Chunk(waiting, batchEntries) {
		err := q.write(batch)
		if q.wrote(len(batch), err); err != nil {
			return err
		}
	}
	return nil
}

func (q *Queue) wrote(count int, err error) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if err != nil && q.failure == nil {
		q.log.Error().Msgf("%v: decoding goes on, and events wait in memory until they can be stored", err)
	} else if err == nil && q.failure != nil {
		q.log.Info().Msgf("%s: events are being stored again", q.name)
	}
	if q.failure = err; err == nil {
		clear(q.entries[:count])
		q.entries = q.entries[count:]
	}
	q.room.Broadcast()
}

// Failure says why entries are not being written, or is nil.
func (q *Queue) Failure() error {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	return q.failure
}

// Close writes what is queued. It fails if any event could not be written.
func (q *Queue) Close() error {
	close(q.stop)
	<-q.done
	err := q.Flush()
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
	return fmt.Errorf("%s: events not stored: %d", q.name, lost)
}
