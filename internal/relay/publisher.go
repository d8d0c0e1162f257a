package relay

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"

	"github.com/trunkwave/trunkwave/internal/history"
)

const (
	messageBytes = 128 << 10
	// headerBytes is room for a message's ID.
	headerBytes = 256
)

// PublisherOptions say where a receiver's entries go.
type PublisherOptions struct {
	URL, Receiver string
	// SpoolDir gets a file for each receiver, of about SpoolBytes at most.
	SpoolDir   string
	SpoolBytes int64
	Log        zerolog.Logger
}

// Publisher sends entries to a broker by way of a spool on disk.
type Publisher struct {
	subject string
	broker  *broker
	spool   *spool
	queue   *history.Queue
	// wake tells the sender of new lines. closing tells it to stop once it has no more
	// or fails, and done that it has.
	wake, closing, done chan struct{}

	mutex sync.Mutex
	// heartbeats are not worth spooling. Each run's latest is sent when all else has been.
	heartbeats map[string][]byte

	// These belong to the sender. A message is sent again unchanged, so that the broker
	// knows it. last is its last line in the spool, or 0.
	message   []byte
	last      int64
	hasStream bool
}

// NewPublisher starts with what an earlier run left in the spool.
func NewPublisher(o PublisherOptions) (p *Publisher, err error) {
	if err := CheckName(o.Receiver); err != nil {
		return nil, err
	}
	p = &Publisher{
		subject: subjectPrefix + o.Receiver, heartbeats: map[string][]byte{},
		wake: make(chan struct{}, 1), closing: make(chan struct{}), done: make(chan struct{}),
	}
	if p.broker, err = connect(o.URL, "trunkwave "+o.Receiver, o.Log); err != nil {
		return nil, err
	}
	if p.spool, err = openSpool(filepath.Join(o.SpoolDir, o.Receiver+".spool"), o.SpoolBytes); err != nil {
		p.broker.connection.Close()
		return nil, err
	}
	p.queue = history.NewQueue(p.spool.path, p.spoolEntries, o.Log)
	go p.send()
	return p, nil
}

// Put queues an entry, as [history.Queue.Put] does.
func (p *Publisher) Put(entry history.Entry) { p.queue.Put(entry) }

// Failure says why entries are not reaching the broker, or is nil.
func (p *Publisher) Failure() error { return cmp.Or(p.queue.Failure(), p.broker.failure()) }

func (p *Publisher) spoolEntries(entries []history.Entry) (err error) {
	var lines [][]byte
	for _, entry := range entries {
		text, err := appendLine(nil, entry)
		if err != nil {
			p.broker.log.Error().Msgf("an event cannot be published: %v", err)
			continue
		}
		p.mutex.Lock()
		if delete(p.heartbeats, entry.Run.Key); entry.Sequence == 0 {
			p.heartbeats[entry.Run.Key] = text
		} else {
			lines = append(lines, text)
		}
		p.mutex.Unlock()
	}
	if len(lines) > 0 {
		if err := p.spool.add(lines); err != nil {
			return fmt.Errorf("%s: %w", p.spool.path, err)
		}
	}
	select {
	case p.wake <- struct{}{}:
	default:
	}
	return nil
}

func (p *Publisher) send() {
	defer close(p.done)
	for closing := false; ; {
		err := p.sendAll()
		if p.broker.report(err, "events wait in "+p.spool.path); closing {
			return
		}
		wake, retry := p.wake, (<-chan time.Time)(nil)
		if err != nil {
			wake, retry = nil, time.After(retryDelay)
		}
		select {
		case <-wake:
		case <-retry:
		case <-p.closing:
			closing = true
		}
	}
}

// sendAll has one message under way at a time, which keeps them in order.
func (p *Publisher) sendAll() (err error) {
	defer func() { p.hasStream = err == nil }()
	if !p.hasStream {
		if _, err := p.broker.stream(context.Background()); err != nil {
			return err
		}
	}
	for {
		if len(p.message) == 0 {
			if err := p.nextMessage(); err != nil || len(p.message) == 0 {
				return err
			}
		}
		id := fmt.Sprintf("%x", sha256.Sum256(p.message))
		_, err := p.broker.jetStream.Publish(context.Background(), p.subject, p.message, jetstream.WithMsgID(id))
		if errors.Is(err, nats.ErrMaxPayload) && p.broker.connection.IsConnected() {
			p.broker.log.Error().Msgf("%s: an event of %d bytes is over the broker's max_payload, and is left out", p.broker.name, len(p.message))
		} else if err != nil {
			return err
		}
		if err := p.spool.removeUpTo(p.last); err != nil {
			return fmt.Errorf("%s: %w", p.spool.path, err)
		}
		p.message = nil
	}
}

func (p *Publisher) nextMessage() (err error) {
	room := min(messageBytes, int(p.broker.connection.MaxPayload())-headerBytes)
	if p.message, p.last, err = p.spool.oldest(room); err != nil {
		return fmt.Errorf("%s: %w", p.spool.path, err)
	}
	if len(p.message) == 0 {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		for _, text := range p.heartbeats {
			p.message = append(p.message, text...)
		}
		clear(p.heartbeats)
	}
	return nil
}

// Close sends what the broker will take, and leaves the rest for the next run. It fails
// only if events could not be spooled.
func (p *Publisher) Close() error {
	err := p.queue.Close()
	close(p.closing)
	<-p.done
	p.broker.connection.Close()
	if left, _ := p.spool.count(); left > 0 {
		p.broker.log.Warn().Msgf("%s: entries left for this receiver's next run to send: %d", p.spool.path, left)
	}
	return errors.Join(err, p.spool.db.Close())
}
