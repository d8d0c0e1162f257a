package cli

import (
	"cmp"
	"context"
	"errors"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/trunkwave/trunkwave/internal/console"
	"github.com/trunkwave/trunkwave/internal/history"
	"github.com/trunkwave/trunkwave/internal/relay"
)

// serveCommand holds the flags of `trunkwave serve`.
type serveCommand struct {
	log     zerolog.Logger
	history historyFlags
	console consoleFlags
	hub     hubFlags
}

func newServeCommand(log zerolog.Logger) *cobra.Command {
	s := &serveCommand{log: log}
	command := &cobra.Command{
		Use:     "serve",
		Short:   "Browse a history in the web console, or merge many receivers into one",
		Example: "  trunkwave serve --db history.db\n  trunkwave serve --db all.db --nats nats://localhost:4222",
		Args:    cobra.NoArgs,
		RunE:    func(command *cobra.Command, _ []string) error { return s.run(command.Context()) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	s.history.register(flags)
	s.hub.register(flags)
	s.console.register(flags, usualConsolePort)
	return command
}

func (s *serveCommand) run(ctx context.Context) (err error) {
	if err := cmp.Or(s.console.check(), s.hub.check()); err != nil {
		return err
	}
	store, err := s.open()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, store.Close()) }()
	options := console.Options{History: store}
	var hub *relay.Hub
	if s.hub.url != "" {
		if hub, err = relay.NewHub(s.hub.url, store, s.log); err != nil {
			return err
		}
		defer hub.Close()
		options.Checks = append(options.Checks, hub.Failure)
	}
	c := console.New(options)
	server, err := s.console.listen(c, s.log)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, server.Close()) }()
	if hub != nil {
		hub.Run(ctx, c.Relay)
	}
	<-ctx.Done()
	return nil
}

// open leaves a history as it is unless there is something to add or to delete.
func (s *serveCommand) open() (*history.Store, error) {
	switch {
	case s.history.path == "" && s.hub.url == "":
		return nil, usagef("serve needs a history with --db FILE, a broker with --nats URL, or both")
	case s.history.keep != 0 || s.hub.url != "":
		return s.history.open(s.log)
	}
	return history.OpenReadOnly(s.history.path)
}
