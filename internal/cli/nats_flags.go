package cli

import (
	"context"
	"errors"

	"github.com/rs/zerolog"
	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/internal/history"
)

// hubFlags say which broker's receivers to merge.
type hubFlags struct {
	url string
	// stored, if set, is told of each entry with an event, after it is stored.
	stored func(history.Entry)
}

func (f *hubFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.url, "nats", "", "merge the receivers that publish to the NATS broker at `URL`")
}

// run fills the store until the context ends.
func (f *hubFlags) run(context.Context, *history.Store, zerolog.Logger) error {
	return errors.New("--nats is not supported yet")
}
