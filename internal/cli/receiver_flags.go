package cli

import (
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/l3"
)

// receiverFlags say what to look for and how much to report.
type receiverFlags struct {
	protocols  []string
	detail     string
	channelMap string
	tetraCell  string
	nxdn       graph.NXDNConfig
	mpt1327    graph.MPT1327Config
}

var details = map[string]l3.Detail{"calls": l3.Calls, "pdus": l3.PDUs, "blocks": l3.Blocks}

func (f *receiverFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.detail, "detail", "calls", "`LEVEL` of detail: calls, pdus or blocks")
	flags.StringSliceVar(&f.protocols, "protocol", nil, "look only for these `NAMES`: "+strings.Join(graph.Protocols(), ", "))
	flags.StringVar(&f.channelMap, "channel-map", "", "`CSV` file of channel numbers and their frequencies")
	flags.StringVar(&f.tetraCell, "tetra-cell", "", "the `MCC:MNC:COLOUR` of a TETRA uplink whose downlink is not in the band")
	flags.IntVar(&f.nxdn.Seed, "nxdn-seed", 0, "an NXDN site's own whitening `SEED`, 1 to 511")
	flags.StringVar(&f.mpt1327.Plan, "mpt-plan", "", "MPT channel `PLAN`: band3, band3-1, band3-2, or BASE:STEP such as 440.0125M:12.5k")
	flags.StringSliceVar(&f.mpt1327.Fleets, "mpt-fleet", nil, "show dialled MPT numbers: the highest `NUMBERS` of a fleet's blocks, such as 245-3100-49")
}

func (f *receiverFlags) config() (config graph.Config, err error) {
	var known bool
	if config.Detail, known = details[strings.ToLower(f.detail)]; !known {
		return config, usagef("unknown detail %q: use calls, pdus or blocks", f.detail)
	}
	for _, name := range f.protocols {
		config.Protocols = append(config.Protocols, strings.ToLower(strings.TrimSpace(name)))
	}
	config.NXDN, config.MPT1327 = f.nxdn, f.mpt1327
	if f.tetraCell != "" {
		if config.TETRA.Cell, err = parseTETRACell(f.tetraCell); err != nil {
			return config, err
		}
	}
	if f.channelMap != "" {
		config.ChannelMap, err = lists.ReadChannelMap(f.channelMap)
	}
	return config, err
}

func parseTETRACell(text string) (*graph.TETRACell, error) {
	var cell graph.TETRACell
	parts, fields := strings.Split(text, ":"), []*int{&cell.MCC, &cell.MNC, &cell.ColourCode}
	var err error
	for i := 0; i < len(parts) && i < len(fields) && err == nil; i++ {
		*fields[i], err = strconv.Atoi(strings.TrimSpace(parts[i]))
	}
	if err != nil || len(parts) != len(fields) {
		return nil, usagef("--tetra-cell %q: give three numbers, MCC:MNC:COLOUR, as in 262:1001:5", text)
	}
	return &cell, nil
}
