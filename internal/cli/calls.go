package cli

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/history"
	"github.com/trunkwave/trunkwave/l3"
)

// callsCommand holds the flags of `trunkwave calls`.
type callsCommand struct {
	path, from, to   string
	talkgroup, radio int64
	filter           history.Filter
}

func newCallsCommand(streams Streams) *cobra.Command {
	c := &callsCommand{}
	command := &cobra.Command{
		Use:     "calls --db FILE",
		Short:   "Print the calls in a history as CSV",
		Example: "  trunkwave calls --db history.db --from 24h --talkgroup 101 > calls.csv",
		Args:    cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			c.filter.Talkgroup = l3.Optional[int64]{Value: c.talkgroup, Known: command.Flags().Changed("talkgroup")}
			c.filter.Radio = l3.Optional[int64]{Value: c.radio, Known: command.Flags().Changed("radio")}
			return c.run(command.Context(), streams)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&c.path, "db", "", "the history's `FILE`")
	flags.StringVar(&c.from, "from", "", "only calls from this `TIME` on: a date, a date and time, or an age such as 24h or 7d")
	flags.StringVar(&c.to, "to", "", "only calls that start before this `TIME`")
	flags.Int64Var(&c.talkgroup, "talkgroup", 0, "only calls to the group of this `NUMBER`")
	flags.Int64Var(&c.radio, "radio", 0, "only calls in which the radio of this `NUMBER` took part")
	flags.StringVar(&c.filter.Protocol, "protocol", "", "only calls of the protocol of this `NAME`")
	flags.StringVar(&c.filter.Receiver, "receiver", "", "only calls that the receiver of this `NAME` heard")
	flags.StringVar(&c.filter.Search, "search", "", "only calls with these `WORDS` in their talkgroup's name or their caller's alias")
	return command
}

func (c *callsCommand) run(ctx context.Context, streams Streams) (err error) {
	if c.path == "" {
		return usagef("calls needs --db FILE")
	}
	if name := strings.ToLower(c.filter.Protocol); name != "" && !slices.Contains(graph.Protocols(), name) {
		return usagef("unknown protocol %q: use %s", c.filter.Protocol, strings.Join(graph.Protocols(), ", "))
	}
	if err := c.filter.Check(); err != nil {
		return usageError{err}
	}
	if c.filter.From, err = parseMoment("--from", c.from); err != nil {
		return err
	}
	if c.filter.To, err = parseMoment("--to", c.to); err != nil {
		return err
	}
	store, err := history.OpenReadOnly(c.path)
	if err != nil {
		return err
	}
	return errors.Join(store.WriteCSV(ctx, streams.Out, c.filter), store.Close())
}

// parseMoment returns the zero time for no text.
func parseMoment(flag, text string) (time.Time, error) {
	if text == "" {
		return time.Time{}, nil
	}
	var age retention
	if age.Set(text) == nil {
		return time.Now().Add(-time.Duration(age)), nil
	}
	if day, err := time.ParseInLocation(time.DateOnly, text, time.Local); err == nil {
		return day, nil
	}
	moment, err := parseDate(text)
	if err != nil {
		return moment, usagef("%s %q: want a time such as 2025-12-31, 2025-12-31T23:59:00Z or 24h", flag, text)
	}
	return moment, nil
}
