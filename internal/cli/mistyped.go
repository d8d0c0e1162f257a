package cli

import (
	"errors"
	"fmt"
	"strings"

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

// explainUnknownCommand takes the error of a command line that got no further than the root.
func explainUnknownCommand(root *cobra.Command, args []string, err error) error {
	if len(args) == 0 || strings.HasPrefix(args[0], "-") {
		return err
	}
	var names []string
	for _, command := range root.Commands() {
		names = append(names, command.Name())
	}
	return fmt.Errorf("unknown command %q: %s", args[0], advice(args[0], names, "a file or a radio comes after decode"))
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
