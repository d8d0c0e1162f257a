package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/trunkwave/trunkwave/internal/sensitivity"
)

type point struct {
	esN0 float64
	sensitivity.Count
}

// curve is a row's loss at rising levels.
type curve struct {
	row    *sensitivity.Row
	points []point
}

// measure adds a point from recordings of 30 seconds, each found afresh.
func (c *curve) measure(ctx context.Context, esN0 float64, o options) error {
	p, trial := point{esN0: esN0}, o.trial
	for trial.EsN0, trial.Seconds = esN0, 30; p.Sent < o.blocks; trial.Seed++ {
		count, err := c.row.Measure(ctx, trial)
		if err != nil {
			return err
		}
		p.Add(count)
	}
	fmt.Fprintf(os.Stderr, "%-24s %5.1f dB: %6.2f%% of %d lost, %d wrong, %d stray\n", c.row.Name, esN0, 100*p.Loss(), p.Sent, p.Wrong, p.Stray)
	c.points = append(c.points, p)
	return nil
}

// visibleLoss is a point's loss, or half a block's where none was lost.
func (p point) visibleLoss() float64 { return max(p.Loss(), 0.5/float64(p.Sent)) }

// crossing is the level from which the row's loss is met, between points on a
// logarithmic scale.
func (c *curve) crossing() string {
	for i := len(c.points) - 1; i >= 0; i-- {
		below := c.points[i]
		switch {
		case below.Loss() <= c.row.Loss:
		case i == len(c.points)-1:
			return fmt.Sprintf("above %g dB", below.esN0)
		default:
			above := c.points[i+1]
			share := math.Log(below.Loss()/c.row.Loss) / math.Log(below.Loss()/above.visibleLoss())
			return fmt.Sprintf("%.1f dB", below.esN0+share*(above.esN0-below.esN0))
		}
	}
	return fmt.Sprintf("%g dB or less", c.points[0].esN0)
}

func table(curves []*curve) string {
	var text strings.Builder
	text.WriteString("| Signal, block counted | Goal | Lost at the goal's level | Goal's loss reached at | Wrong of accepted, all levels |\n|---|---|---|---|---|\n")
	for _, c := range curves {
		var total sensitivity.Count
		atGoal := "not measured"
		for _, p := range c.points {
			if total.Add(p.Count); p.esN0 == c.row.EsN0 {
				atGoal = fmt.Sprintf("%.1f%%", 100*p.Loss())
			}
		}
		fmt.Fprintf(&text, "| %s | %.3g%% at %g dB | %s | %s | %d of %d |\n",
			c.row.Name, 100*c.row.Loss, c.row.EsN0, atGoal, c.crossing(), total.Wrong, total.Heard+total.Wrong)
	}
	return text.String()
}
