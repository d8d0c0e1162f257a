package cli

import (
	"cmp"
	"context"
	"io"
	"os"

	"github.com/rs/zerolog"
	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/console"
	"github.com/trunkwave/trunkwave/l3"
)

const (
	usualConsolePort = "8080"
	// tokenVariable keeps the token off the command line, which other users can read.
	tokenVariable = "TRUNKWAVE_TOKEN"
)

// consoleFlags say where the web console is served.
type consoleFlags struct {
	flags   *pflag.FlagSet
	address string
	hosts   []string
}

// register takes the address that serves without --http, if any does.
func (f *consoleFlags) register(flags *pflag.FlagSet, usualAddress string) {
	f.flags = flags
	flags.StringVar(&f.address, "http", usualAddress, "serve the web console at `ADDR`: a port on loopback, or HOST:PORT with the token in "+tokenVariable+" or the config file")
	flags.StringSliceVar(&f.hosts, "http-host", nil, "further `NAMES` by which the console is reached, as through a proxy")
}

func (f *consoleFlags) access() console.Access {
	return console.Access{Address: f.address, Token: os.Getenv(tokenVariable), Hosts: f.hosts}
}

// check is for before any file is made.
func (f *consoleFlags) check() error {
	if err := f.access().Check(); err != nil {
		return usageError{err}
	}
	return nil
}

// listen takes any free port if the usual one is busy and the user named none.
func (f *consoleFlags) listen(c *console.Console, log zerolog.Logger) (io.Closer, error) {
	access := f.access()
	server, err := c.Listen(access)
	if err != nil && !f.flags.Changed("http") {
		access.Address = "0"
		server, err = c.Listen(access)
	}
	if err != nil {
		return nil, err
	}
	log.Info().Msgf("the console is at %s", server.URL)
	return server, nil
}

// start starts the outputs, with the console among them if it was asked for.
func (f *consoleFlags) start(ctx context.Context, o *outputs) error {
	if f.address == "" && len(f.hosts) > 0 {
		return usagef("--http-host needs --http")
	} else if f.address == "" && !f.flags.Changed("http") {
		return o.start(ctx, false)
	}
	if err := f.check(); err != nil {
		return err
	}
	if err := o.start(ctx, true); err != nil {
		return err
	}
	c := console.New(console.Options{History: o.store, Talkgroups: o.talkgroups, Checks: o.checks})
	server, err := f.listen(c, o.log)
	if err != nil {
		return err
	}
	o.closers = append(o.closers, server)
	o.attachments = append(o.attachments, func(in origin, config *graph.Config) (sink, error) {
		input := c.AddInput(cmp.Or(in.run.Input, in.label), in.label, in.info)
		config.Scope, config.Detail = input, l3.Blocks
		return input, nil
	})
	return nil
}

// linger keeps the console up after recordings, which are over before anyone can look.
func (f *consoleFlags) linger(ctx context.Context, o *outputs) {
	if f.address != "" && ctx.Err() == nil {
		o.log.Info().Msg("the input has ended; the console stays until Ctrl-C")
		<-ctx.Done()
	}
}
