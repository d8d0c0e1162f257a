package main

import (
	"context"
	"fmt"
	"time"

	"github.com/trunkwave/trunkwave/internal/sensitivity"
	"github.com/trunkwave/trunkwave/l3"
)

// falsing prints what the receiver reports of inputs that hold no network, and fails
// if that is anything at all.
func falsing(ctx context.Context, length time.Duration, seed uint64) error {
	var events []l3.Event
	fmt.Print("| Input | Decoded | Events |\n|---|---|---|\n")
	for _, decoy := range sensitivity.Decoys() {
		f, err := decoy.Measure(ctx, length.Seconds(), seed)
		if err != nil {
			return fmt.Errorf("%s: %w", decoy.Name, err)
		}
		fmt.Printf("| %s | %.0f s | %d |\n", decoy.Name, f.Seconds, len(f.Events))
		events = append(events, f.Events...)
	}
	for _, e := range events {
		line, err := l3.AppendJSON(nil, e)
		if err != nil {
			return err
		}
		fmt.Printf("%s\n", line)
	}
	if len(events) > 0 {
		return fmt.Errorf("%d false events", len(events))
	}
	return nil
}
