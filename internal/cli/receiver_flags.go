package cli

import (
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
}

var details = map[string]l3.Detail{"calls": l3.Calls, "pdus": l3.PDUs, "blocks": l3.Blocks}

func (f *receiverFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.detail, "detail", "calls", "`LEVEL` of detail: calls, pdus or blocks")
	flags.StringSliceVar(&f.protocols, "protocol", nil, "look only for these `NAMES`: "+strings.Join(graph.Protocols(), ","))
	flags.StringVar(&f.channelMap, "channel-map", "", "`CSV` file of channel numbers and their frequencies")
}

func (f *receiverFlags) config() (config graph.Config, err error) {
	var known bool
	if config.Detail, known = details[strings.ToLower(f.detail)]; !known {
		return config, usagef("unknown detail %q: use calls, pdus or blocks", f.detail)
	}
	for _, name := range f.protocols {
		config.Protocols = append(config.Protocols, strings.ToLower(strings.TrimSpace(name)))
	}
	if f.channelMap != "" {
		config.ChannelMap, err = lists.ReadChannelMap(f.channelMap)
	}
	return config, err
}
