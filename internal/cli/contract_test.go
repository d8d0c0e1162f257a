package cli

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const commandLineListing = "testdata/command_line.txt"

var updateListing = flag.Bool("update", false, "add what is new to "+commandLineListing)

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
	text, err := os.ReadFile(commandLineListing)
	if err != nil {
		t.Fatal(err)
	}
	pinned := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	current := listCommands(Commands())
	for _, line := range pinned {
		if !slices.Contains(current, line) {
			t.Errorf("removed or changed, which breaks users' scripts and config files: %s", line)
		}
	}
	if *updateListing && !t.Failed() {
		if err := os.WriteFile(commandLineListing, []byte(strings.Join(current, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range current {
		if !slices.Contains(pinned, line) {
			t.Errorf("new: %s\nto support it for good, run: go test ./internal/cli -run CommandLineOnlyGrows -update", line)
		}
	}
}
