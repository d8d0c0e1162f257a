package cli

import (
	"github.com/rs/zerolog"
	"github.com/spf13/pflag"
	"golang.org/x/text/encoding"

	"github.com/trunkwave/trunkwave/internal/lists"
)

// talkgroupFlags say where the names of groups are.
type talkgroupFlags struct {
	path, encoding string
}

func (f *talkgroupFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.path, "talkgroups", "", "`CSV` file of talkgroups' names, as from RadioReference, trunk-recorder or dsd-fme")
	flags.StringVar(&f.encoding, "csv-encoding", "", "`CODEPAGE` of a talkgroup list that is not Unicode (default windows-1252)")
}

// read returns nil if there is no list.
func (f *talkgroupFlags) read(log zerolog.Logger) (talkgroups *lists.Talkgroups, err error) {
	var codePage encoding.Encoding
	if f.encoding != "" {
		if codePage, err = lists.ParseEncoding(f.encoding); err != nil {
			return nil, usageError{err}
		}
	}
	if f.path == "" {
		return nil, nil
	}
	if talkgroups, err = lists.ReadTalkgroups(f.path, codePage); err != nil {
		return nil, err
	}
	log.Info().Msgf("%s: talkgroups read: %d", f.path, talkgroups.Len())
	for _, warning := range talkgroups.Warnings {
		log.Warn().Msg(warning)
	}
	return talkgroups, nil
}
