package nxdn

import (
	"testing"

	"github.com/trunkwave/trunkwave/internal/fuzztest"
)

func TestEachChannelCorrectsUpToItsDistance(t *testing.T) {
	for _, channel := range []Channel{CAC, LongCAC, ShortCAC, SACCH, FACCH1, UDCH, SCCH} {
		if errors := fuzztest.Corrects(t, channels[channel].code.convolutional); errors < 1 {
			t.Errorf("%s corrects %d errors", channel, errors)
		}
	}
}
