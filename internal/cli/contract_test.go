package cli

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/internal/promise"
)

// listCommands gives a line for each command, and one for each flag's name, type and default.
func listCommands(command *cobra.Command) []string {
	usage := strings.Fields(command.Use)
	lines := []string{strings.Join(append([]string{command.CommandPath()}, usage[1:]...), " ")}
	command.Flags().VisitAll(func(f *pflag.Flag) {
		line := fmt.Sprintf("%s --%s %s default=%q", command.CommandPath(), f.Name, f.Value.Type(), f.DefValue)
		if f.Shorthand != "" {
			line += " short=-" + f.Shorthand
		}
		if f.NoOptDefVal != "" && f.Value.Type() != "bool" {
			line += fmt.Sprintf(" alone=%q", f.NoOptDefVal)
		}
		lines = append(lines, line)
	})
	slices.Sort(lines[1:])
	for _, child := range command.Commands() {
		lines = append(lines, listCommands(child)...)
	}
	return lines
}

func TestCommandLineOnlyGrows(t *testing.T) {
	promise.Check(t, "testdata/command_line.txt", listCommands(Commands()))
}
