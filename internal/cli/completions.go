package cli

import (
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/trunkwave/trunkwave/graph"
)

// addCompletions tells shells the words that flags take. Other flags complete file names.
func addCompletions(command *cobra.Command) {
	for name, words := range map[string][]string{
		"detail":   slices.Sorted(maps.Keys(details)),
		"format":   {"cu8", "cs8", "cu16", "cs16", "cs32", "cf32", "cf64", "s16", "f32", "bits"},
		"protocol": graph.Protocols(),
	} {
		// It fails for a command that lacks the flag.
		_ = command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
	}
}
