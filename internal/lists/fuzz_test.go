package lists

import (
	"strings"
	"testing"
	"unicode/utf8"
)

// FuzzLists reads a file as either kind of list.
func FuzzLists(f *testing.F) {
	for _, content := range []string{
		"Channel,Frequency\n36,455756250\n1054,\"455,981.25 kHz\"\n", "sep=;\n;FREQ (MHz);LCN\n;455,75625c;1.054\n# spare\n",
		"Decimal,Hex,Alpha Tag,Mode,Description,Tag,Category,Priority\n9,9,Taxi,DE,\"A \"\"cab\"\"\",Business,City,-1\n1200-1299,,Buses\n",
		"1449\t5a9\tD\tN\xeemes\r\n20/100\t\tB\t=\"007\"\r1.449E+03\t#N/A", "\xff\xfe9\x00,\x00a\x00", "hex|name\n0x5A9|１２\n",
	} {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		path := save(t, content)
		channels, channelErr := ReadChannelMap(path)
		for number, hertz := range channels {
			if number < 0 || hertz < 25e6 || hertz > 6e9 {
				t.Errorf("channel %d is at %d Hz", number, hertz)
			}
		}
		list, listErr := ReadTalkgroups(path, nil)
		for _, err := range []error{channelErr, listErr} {
			if err != nil && (!strings.HasPrefix(err.Error(), path) || strings.ContainsAny(err.Error(), "\n\x1b")) {
				t.Errorf("the error is %q", err)
			}
		}
		if channelErr == nil && len(channels) == 0 || listErr == nil && list.Len() == 0 {
			t.Error("an empty list is no error")
		}
		if listErr != nil {
			return
		}
		for id, group := range list.byID {
			if id < 0 || !utf8.ValidString(group.Name+group.Description+group.Tag+group.Category) {
				t.Errorf("talkgroup %d is %+v", id, group)
			}
		}
	})
}
