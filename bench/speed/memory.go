package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// memory pipes the full band into the built program, ten times over.
func (s *session) memory() {
	const tolerance = 1.1
	recording := s.render(builtIn("full"))
	command := exec.CommandContext(s.ctx, s.program, "decode", "-", "--json", "--format", string(recording.Format), "--rate", fmt.Sprintf("%.0f", recording.Rate))
	pipe, err := command.StdinPipe()
	if !s.ok(err) || !s.ok(command.Start()) {
		return
	}
	var peaks []float64
	for range 10 {
		_, err := pipe.Write(recording.Data)
		s.ok(err)
		peaks = append(peaks, s.peakMegabytes(command.Process.Pid))
	}
	s.ok(errors.Join(pipe.Close(), command.Wait()))
	first, last := peaks[0], peaks[len(peaks)-1]
	s.row(fmt.Sprintf("Peak memory, 80 carriers, after %.0f s and %.0f s", recording.Seconds, 10*recording.Seconds),
		fmt.Sprintf("%.0f MB, %.0f MB", first, last), "", "", goal("under 100 MB, flat", last < 100 && last < tolerance*first))
}

// peakMegabytes asks Linux while the process lives, since the figure at its exit
// includes the memory of the parent that started it.
func (s *session) peakMegabytes(pid int) float64 {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	s.ok(err)
	var kibibytes float64
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	_, err = fmt.Sscan(peak, &kibibytes)
	s.ok(err)
	return kibibytes * 1024 / 1e6
}
