package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rs/zerolog"

	"github.com/trunkwave/trunkwave/internal/speech"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
)

func TestARecorderThatFailsCostsOnlyThatCall(t *testing.T) {
	var log strings.Builder
	dir := filepath.Join(t.TempDir(), "calls")
	r := outlastFailures(testsignal.Must(speech.NewRecorder(dir)), zerolog.New(&log))
	talk := func(call int) {
		testsignal.Must(0, r.Handle(&l3.Call{Number: call, CallInfo: l3.CallInfo{Service: l3.Voice}}))
		testsignal.Must(0, r.Handle(&l3.Speech{Call: call, Rate: 8000, Samples: make([]int16, 80)}))
	}
	testsignal.Must(0, os.Remove(dir))
	talk(1)
	talk(2)
	testsignal.Must(0, os.Mkdir(dir, 0o700))
	talk(2)
	talk(3)
	err, files := r.Close(), testsignal.Must(os.ReadDir(dir))
	if err == nil || !strings.HasSuffix(err.Error(), "calls cut short: 2") || strings.Count(log.String(), "decoding goes on") != 1 ||
		len(files) != 1 || files[0].Name() != "call00003.wav" {
		t.Errorf("got %v, the files %v and the log %s", err, files, &log)
	}
}
