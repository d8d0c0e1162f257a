package cli

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/rs/zerolog"
	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/internal/relay"
)

const defaultSpoolMB = 256

// publishFlags say what this receiver is called, and which broker gets its events.
type publishFlags struct {
	url, receiver, spool string
	spoolMB              uint32
}

func (f *publishFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.url, "nats", "", "publish events to the NATS broker at `URL`, for serve --nats")
	flags.StringVar(&f.receiver, "receiver", "", "this receiver's `NAME` in a history (default the host's name)")
	flags.StringVar(&f.spool, "spool", "", "`DIR` where events wait for the broker (default trunkwave in the user's cache)")
	flags.Uint32Var(&f.spoolMB, "spool-limit", defaultSpoolMB, "the most `MEGABYTES` that may wait for the broker")
}

func (f *publishFlags) name() (string, error) {
	if f.receiver != "" {
		if err := relay.CheckName(f.receiver); err != nil {
			return "", usagef("--receiver: %w", err)
		}
		return f.receiver, nil
	}
	if host, err := os.Hostname(); err == nil && relay.CheckName(host) == nil {
		return host, nil
	}
	return "local", nil
}

// open returns nil if there is no broker.
func (f *publishFlags) open(receiver string, log zerolog.Logger) (*relay.Publisher, error) {
	switch {
	case f.url == "" && f.spool != "":
		return nil, usagef("--spool needs --nats")
	case f.url == "":
		return nil, nil
	case f.spoolMB == 0:
		return nil, usagef("--spool-limit must be 1 or more: every event passes through the spool")
	}
	options := relay.PublisherOptions{URL: f.url, Receiver: receiver, SpoolDir: f.spool, SpoolBytes: int64(f.spoolMB) * 1e6, Log: log}
	if f.spool == "" {
		cache, err := os.UserCacheDir()
		if err != nil {
			return nil, usagef("%w: give --spool DIR", err)
		}
		options.SpoolDir = filepath.Join(cache, "trunkwave")
	}
	publisher, err := relay.NewPublisher(options)
	return publisher, brokerUsage(err)
}

func brokerUsage(err error) error {
	if errors.Is(err, relay.ErrURL) {
		return usagef("--nats: %w", err)
	}
	return err
}

// hubFlags say which broker's receivers to merge.
type hubFlags struct {
	url string
}

func (f *hubFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.url, "nats", "", "merge the receivers that publish to the NATS broker at `URL`")
}

// check is for before any file is made.
func (f *hubFlags) check() error {
	if f.url == "" {
		return nil
	}
	return brokerUsage(relay.CheckURL(f.url))
}
