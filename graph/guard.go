package graph

import (
	"fmt"
	"path"
	"runtime"
	"strings"

	"github.com/trunkwave/trunkwave/l3"
)

// guard runs code that handles what strangers sent, and turns its panic into an error
// that says where it was.
func guard(protocol string, run func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the %s decoder failed%s: %v", protocol, panicPlace(), cause)
		}
	}()
	run()
	return nil
}

func panicPlace() string {
	const ownFrames = 3 // Callers, this function and the deferred one
	var callers [16]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(ownFrames, callers[:])])
	for more := true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf(" in %s:%d", path.Base(frame.File), frame.Line)
		}
	}
	return ""
}

// failures keeps a fault that comes with every burst from flooding the output.
type failures struct{ quietUntil float64 }

// warning returns that of a failure at a time, or nil if another was told lately.
func (f *failures) warning(t float64, text string) *l3.Warning {
	const quietSeconds = 10
	if t < f.quietUntil {
		return nil
	}
	f.quietUntil = t + quietSeconds
	return &l3.Warning{Header: l3.Header{T: t}, Code: "decoder_failed", Text: text}
}
