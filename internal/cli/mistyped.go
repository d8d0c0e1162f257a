package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/internal/settings"
)

func flagNames(command *cobra.Command) (names []string) {
	command.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	return names
}

// advice offers the choice that a word may mean, or else says otherwise.
func advice(word string, choices []string, otherwise string) string {
	if nearest := settings.Nearest(word, choices); nearest != "" {
		return "did you mean " + nearest + "?"
	}
	return otherwise
}

func explainFlagError(command *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		if nearest := settings.Nearest(unknown.GetSpecifiedName(), flagNames(command)); nearest != "" {
			return fmt.Errorf("%w: did you mean --%s?", err, nearest)
		}
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		flag := invalid.GetFlag()
		return fmt.Errorf("--%s %q: %w", flag.Name, invalid.GetValue(), plainValueError(flag, invalid.Unwrap()))
	}
	return err
}
