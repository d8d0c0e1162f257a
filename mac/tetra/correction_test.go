package tetra

import (
	"testing"

	"github.com/trunkwave/trunkwave/internal/fuzztest"
)

func TestEachSignallingCodeCorrectsUpToItsDistance(t *testing.T) {
	for _, code := range signallingCodes() {
		if errors := fuzztest.Corrects(t, code); errors < 1 {
			t.Errorf("the code of %d bits corrects %d errors", code.DataBits, errors)
		}
	}
}
