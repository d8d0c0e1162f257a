package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strings"
	"text/tabwriter"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/trunkwave/trunkwave/hw/radio"
)

func newDevicesCommand(streams Streams, log zerolog.Logger) *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:   "devices",
		Short: "List the radios and sound cards",
		Long:  "List the radios and sound cards, by the names that decode, scan and record take.",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			devices, problems := radio.List()
			for _, problem := range problems {
				log.Info().Msg(problem.Error())
			}
			if len(devices) == 0 {
				log.Info().Msg("no radio or sound card was found; one on another computer is rtl_tcp://HOST:PORT")
			}
			return printDevices(streams.Out, devices, asJSON)
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print one JSON object a line")
	return command
}

func printDevices(out io.Writer, devices []radio.Device, asJSON bool) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, d := range devices {
		if !asJSON {
			fmt.Fprintf(table, "%s\t%s\n", shellWord(d.Name), d.Description)
		} else if err := json.NewEncoder(out).Encode(map[string]string{"name": d.Name, "description": d.Description}); err != nil {
			return err
		}
	}
	return table.Flush()
}

var plainShellWord = regexp.MustCompile(`^[\w:/.,=+-]+$`)

// shellWord quotes what a shell would otherwise take apart.
func shellWord(word string) string {
	if plainShellWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
