package relay

import (
	"bytes"
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"

	"github.com/trunkwave/trunkwave/internal/history"
)

const (
	// batchMessages go into one transaction at most.
	batchMessages = 64
	idleWait      = time.Second
)

// errOutOfStep means that messages went astray, as they do when a connection breaks.
var errOutOfStep = errors.New("messages were missed")

// Hub merges what receivers publish into a history. Its place in the stream is kept in
// the history and not at the broker, so any number of hubs may read one stream.
type Hub struct {
	history *history.Store
	broker  *broker
	stored  func(history.Entry)
	// skipped counts the lines that could not be read.
	skipped int
}

// NewHub returns a hub whose broker may be away.
func NewHub(url string, store *history.Store, log zerolog.Logger) (*Hub, error) {
	b, err := connect(url, "trunkwave hub", log)
	if err != nil {
		return nil, err
	}
	return &Hub{history: store, broker: b}, nil
}

// Failure says why entries are not being merged, or is nil.
func (h *Hub) Failure() error { return h.broker.failure() }

// Run works until the context ends. It tells stored, if that is not nil, of each new
// entry with an event.
func (h *Hub) Run(ctx context.Context, stored func(history.Entry)) {
	h.stored = stored
	defer context.AfterFunc(ctx, h.Close)()
	for {
		if err := h.follow(ctx); ctx.Err() == nil && !errors.Is(err, errOutOfStep) {
			h.broker.report(err, "trying again")
		}
		if !pause(ctx, retryDelay) {
			return
		}
	}
}

// Close leaves the broker.
func (h *Hub) Close() { h.broker.connection.Close() }

// follow reads from the bookmark on, until something fails.
func (h *Hub) follow(ctx context.Context) error {
	stream, err := h.broker.stream(ctx)
	if err != nil {
		return err
	}
	start, err := h.start(ctx, stream)
	if err != nil {
		return err
	}
	consumer, err := stream.CreateConsumer(ctx, jetstream.ConsumerConfig{
		DeliverPolicy: jetstream.DeliverByStartSequencePolicy, OptStartSeq: start, AckPolicy: jetstream.AckNonePolicy,
		MemoryStorage: true, Replicas: 1, InactiveThreshold: time.Minute,
	})
	for delivered := uint64(0); err == nil; {
		var messages []jetstream.Msg
		if messages, err = fetch(ctx, consumer); len(messages) > 0 {
			err = h.store(messages, delivered)
			delivered += uint64(len(messages))
		} else if err == nil {
			err = checkDelivered(ctx, consumer, delivered)
		}
		if err == nil {
			h.broker.report(nil, "")
		}
	}
	return err
}

// start is just after the bookmark, unless the stream is not the one that it was put in.
func (h *Hub) start(ctx context.Context, stream jetstream.Stream) (uint64, error) {
	mark, err := h.history.Bookmark(ctx, streamName)
	if err != nil || mark.Sequence == 0 {
		return 1, err
	}
	if first := stream.CachedInfo().State.FirstSeq; first > mark.Sequence+1 {
		h.broker.log.Warn().Msgf("%s: messages that the broker dropped while this hub was away: %d", h.broker.name, first-mark.Sequence-1)
	}
	marked, err := stream.GetMsg(ctx, mark.Sequence)
	if errors.Is(err, jetstream.ErrMsgNotFound) || err == nil && marked.Time.UnixMicro() != mark.Time.UnixMicro() {
		return 1, nil
	}
	return mark.Sequence + 1, err
}

// fetch returns the messages that wait, or else waits a while for one.
func fetch(ctx context.Context, consumer jetstream.Consumer) ([]jetstream.Msg, error) {
	batch, err := consumer.FetchNoWait(batchMessages)
	messages, err := collect(ctx, batch, err)
	if len(messages) > 0 || err != nil {
		return messages, err
	}
	batch, err = consumer.Fetch(1, jetstream.FetchMaxWait(idleWait))
	return collect(ctx, batch, err)
}

func collect(ctx context.Context, batch jetstream.MessageBatch, err error) (messages []jetstream.Msg, _ error) {
	if err != nil {
		return nil, err
	}
	for {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case message, more := <-batch.Messages():
			if !more {
				return messages, batch.Error()
			}
			messages = append(messages, message)
		}
	}
}

func checkDelivered(ctx context.Context, consumer jetstream.Consumer, delivered uint64) error {
	info, err := consumer.Info(ctx)
	if errors.Is(err, jetstream.ErrConsumerNotFound) || err == nil && info.Delivered.Consumer != delivered {
		return errOutOfStep
	}
	return err
}

// store takes the messages that follow the number already delivered.
func (h *Hub) store(messages []jetstream.Msg, delivered uint64) error {
	var entries []history.Entry
	mark := history.Bookmark{Stream: streamName}
	for _, message := range messages {
		metadata, err := message.Metadata()
		if err != nil {
			return err
		}
		if delivered++; metadata.Sequence.Consumer != delivered {
			return errOutOfStep
		}
		mark.Sequence, mark.Time = metadata.Sequence.Stream, metadata.Timestamp
		entries = h.appendEntries(entries, message)
	}
	fresh, err := h.history.WriteUpTo(mark, entries)
	for _, entry := range fresh {
		if entry.Event != nil && h.stored != nil {
			h.stored(entry)
		}
	}
	return err
}

func (h *Hub) appendEntries(entries []history.Entry, message jetstream.Msg) []history.Entry {
	for text := range bytes.Lines(message.Data()) {
		entry, err := parseLine(text)
		if err == nil {
			entries = append(entries, entry)
		} else if h.skipped++; h.skipped&(h.skipped-1) == 0 { // ever more rarely
			h.broker.log.Warn().Msgf("%q: an entry cannot be read and is skipped (%d so far): %v", message.Subject(), h.skipped, err)
		}
	}
	return entries
}
