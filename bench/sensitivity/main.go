// Sensitivity measures each row of the table of sensitivity, prints the results and
// draws their curves.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"regexp"
	"time"

	"github.com/trunkwave/trunkwave/internal/sensitivity"
)

func main() {
	var options options
	flag.StringVar(&options.rows, "rows", "", "measure only the rows that match this `pattern`")
	flag.StringVar(&options.plot, "plot", "", "draw the curves in this `file`")
	flag.IntVar(&options.blocks, "blocks", 2000, "send at least so many blocks at each level")
	flag.Float64Var(&options.trial.EsN0, "es-n0", 0, "measure at this one level, in `dB`, in place of the curve")
	flag.Float64Var(&options.trial.BandRate, "rate", 0, "samples a second in the band")
	flag.Float64Var(&options.trial.NeighbourDB, "neighbour", 0, "add a carrier in the next channel, so many `dB` stronger")
	flag.Uint64Var(&options.trial.Seed, "seed", 1, "the first seed")
	flag.DurationVar(&options.falsing, "falsing", 0, "count false events in this `length` of noise and of analogue speech, such as 1h, in place of the rows")
	flag.Parse()
	if err := run(context.Background(), options); err != nil {
		fmt.Fprintln(os.Stderr, "sensitivity:", err)
		os.Exit(1)
	}
}

type options struct {
	rows, plot string
	blocks     int
	falsing    time.Duration
	trial      sensitivity.Trial
}

func run(ctx context.Context, o options) error {
	if o.falsing > 0 {
		return falsing(ctx, o.falsing, o.trial.Seed)
	}
	wanted, err := regexp.Compile("(?i)" + o.rows)
	if err != nil {
		return err
	}
	var curves []*curve
	for _, row := range sensitivity.Rows() {
		if !wanted.MatchString(row.Name) {
			continue
		}
		c := &curve{row: row}
		levels := row.Curve
		if o.trial.EsN0 != 0 {
			levels = []float64{o.trial.EsN0}
		}
		for _, level := range levels {
			if err := c.measure(ctx, level, o); err != nil {
				return fmt.Errorf("%s: %w", row.Name, err)
			}
		}
		curves = append(curves, c)
	}
	if len(curves) == 0 {
		return fmt.Errorf("no row matches %q", o.rows)
	}
	fmt.Print(table(curves))
	if o.plot == "" {
		return nil
	}
	return draw(o.plot, curves)
}
