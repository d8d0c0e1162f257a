package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/trunkwave/trunkwave/internal/survey"
)

func printSystems(out io.Writer, systems []survey.System, t tuning, asJSON bool) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	if len(systems) > 0 && !asJSON {
		fmt.Fprintln(table, "MHz\tPROTOCOL\tSYSTEM\tSNR\tCOMMAND")
	}
	for _, s := range systems {
		t.center = hertz(s.CenterHz)
		command := t.decodeCommandLine() + " --protocol " + s.Protocol
		if asJSON {
			if err := json.NewEncoder(out).Encode(struct {
				survey.System
				Command string `json:"command"`
			}{s, command}); err != nil {
				return err
			}
			continue
		}
		first := s.Carriers[0]
		fmt.Fprintf(table, "%.4f\t%s\t%s\t%.0f dB\t%s\n", float64(first.FreqHz)/1e6,
			describeProtocol(s), describeSystem(s), first.SNR, command)
		for _, c := range s.Carriers[1:] {
			fmt.Fprintf(table, "%.4f\t\t(the same)\t%.0f dB\t\n", float64(c.FreqHz)/1e6, c.SNR)
		}
	}
	return table.Flush()
}

func describeProtocol(s survey.System) string {
	name := strings.ToUpper(s.Protocol)
	if strings.EqualFold(strings.ReplaceAll(s.Variant, " ", ""), name) {
		return s.Variant
	}
	return strings.TrimSpace(name + " " + s.Variant)
}

func describeSystem(s survey.System) string {
	var parts []string
	for _, field := range s.ID {
		parts = append(parts, strings.ReplaceAll(field.Name, "_", " ")+" "+field.String())
	}
	if parts == nil {
		parts = []string{"no identity heard"}
	}
	if s.Encrypted {
		parts = append(parts, "ENCRYPTED")
	}
	return strings.Join(parts, ", ")
}

// decodeCommandLine is the command that decodes the radio as it is set.
func (t tuning) decodeCommandLine() string {
	line := fmt.Sprintf("trunkwave decode %s --center %s", shellWord(t.name), &t.center)
	if t.rate != 0 {
		line += " --rate " + t.rate.String()
	}
	if t.gain.db != nil {
		line += " --gain " + t.gain.String()
	}
	if t.ppm != 0 {
		line += fmt.Sprintf(" --ppm %g", t.ppm)
	}
	if t.biasTee {
		line += " --bias-tee"
	}
	if t.amp {
		line += " --amp"
	}
	return line
}
