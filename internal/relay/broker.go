// Package relay carries the entries of a history from receivers to hubs, through NATS
// JetStream. A receiver sends each entry at least once and in order, and a hub's
// history skips those that it has.
package relay

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"
)

const (
	streamName    = "TRUNKWAVE"
	subjectPrefix = "trunkwave.events."
	// streamAge and streamBytes are how long a hub may be away.
	streamAge   = 7 * 24 * time.Hour
	streamBytes = 1 << 30

	requestTimeout = 5 * time.Second
	retryDelay     = 500 * time.Millisecond
)

// ErrURL marks a broker's address that cannot be used.
var ErrURL = errors.New("want a broker's URL, such as nats://HOST:4222")

// broker is a connection that is kept up for ever.
type broker struct {
	// name is the address without its password.
	name       string
	connection *nats.Conn
	jetStream  jetstream.JetStream
	log        zerolog.Logger
	// trouble is the last failure that was logged, until things work again.
	trouble atomic.Pointer[string]
}

// hosts checks URLs that commas separate, and returns them without their secrets.
func hosts(urls string) (string, error) {
	var names []string
	for address := range strings.SplitSeq(urls, ",") {
		if address = strings.TrimSpace(address); !strings.Contains(address, "://") {
			address = "nats://" + address
		}
		parsed, err := url.Parse(address)
		if err != nil || parsed.Hostname() == "" || !slices.Contains([]string{"nats", "tls", "ws", "wss"}, parsed.Scheme) {
			return "", ErrURL
		}
		// What seems a host before an @ may be a password that was cut at such a character.
		if parsed.User == nil && strings.Contains(urls, "@") {
			return "", fmt.Errorf("%w: give each its login, and in a password write , / ? # as %%2C %%2F %%3F %%23", ErrURL)
		}
		names = append(names, parsed.Scheme+"://"+parsed.Host)
	}
	return strings.Join(names, ","), nil
}

// CheckURL returns [ErrURL] unless it is given brokers' URLs that commas separate.
func CheckURL(urls string) error {
	_, err := hosts(urls)
	return err
}

// connect succeeds even if the broker is away.
func connect(urls, client string, log zerolog.Logger) (b *broker, err error) {
	b = &broker{log: log}
	b.trouble.Store(new(""))
	if b.name, err = hosts(urls); err != nil {
		return nil, err
	}
	b.connection, err = nats.Connect(urls, nats.Name(client),
		nats.RetryOnFailedConnect(true), nats.MaxReconnects(-1), nats.ReconnectWait(retryDelay), nats.IgnoreAuthErrorAbort(),
		nats.PingInterval(10*time.Second),
		// The spool is the only buffer, and a failure shows in the request that it spoils.
		nats.ReconnectBufSize(-1), nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}))
	if err == nil {
		b.jetStream, err = jetstream.New(b.connection, jetstream.WithDefaultTimeout(requestTimeout))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", b.name, err)
	}
	return b, nil
}

// stream makes the stream if there is none, and leaves one as its operator set it up.
func (b *broker) stream(ctx context.Context) (jetstream.Stream, error) {
	if !b.connection.IsConnected() {
		return nil, nats.ErrDisconnected
	}
	stream, err := b.jetStream.Stream(ctx, streamName)
	if !errors.Is(err, jetstream.ErrStreamNotFound) {
		return stream, err
	}
	config := jetstream.StreamConfig{
		Name: streamName, Subjects: []string{subjectPrefix + ">"}, Storage: jetstream.FileStorage, MaxAge: streamAge, MaxBytes: streamBytes,
	}
	const insufficientStorage = 10047
	stream, err = b.jetStream.CreateStream(ctx, config)
	if refusal, ok := errors.AsType[*jetstream.APIError](err); ok && refusal.ErrorCode == insufficientStorage {
		config.MaxBytes = 0 // the broker's own limit is lower
		return b.jetStream.CreateStream(ctx, config)
	}
	return stream, err
}

// report logs a failure, and what follows from it, once. After one it logs a success.
func (b *broker) report(err error, meanwhile string) {
	trouble := b.explain(err)
	switch trouble {
	case *b.trouble.Swap(&trouble):
	case "":
		b.log.Info().Msgf("%s: working again", b.name)
	default:
		b.log.Warn().Msgf("%s: %s: %s", b.name, trouble, meanwhile)
	}
}

// failure is what was last reported.
func (b *broker) failure() error {
	if trouble := *b.trouble.Load(); trouble != "" {
		return fmt.Errorf("%s: %s", b.name, trouble)
	}
	return nil
}

func (b *broker) explain(err error) string {
	switch last := b.connection.LastError(); {
	case err == nil:
		return ""
	case !b.connection.IsConnected() && last != nil && strings.Contains(strings.ToLower(last.Error()), "authorization"):
		return "the broker refuses the user, password or token in the URL"
	case !b.connection.IsConnected() && last != nil && strings.Contains(last.Error(), "tls:"):
		return last.Error()
	case !b.connection.IsConnected():
		return "the broker cannot be reached"
	case errors.Is(err, nats.ErrNoResponders), errors.Is(err, jetstream.ErrJetStreamNotEnabled):
		return "JetStream does not answer (nats-server needs -js)"
	}
	return err.Error()
}

// pause reports whether the time passed before the context ended.
func pause(ctx context.Context, length time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(length):
		return true
	}
}
