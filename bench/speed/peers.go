package main

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
)

//go:embed peers
var drivers embed.FS

// execute runs a program in the session's folder.
func (s *session) execute(program string, args ...string) (output string, state *os.ProcessState) {
	if s.err != nil {
		return "", nil
	}
	var complaint strings.Builder
	command := exec.CommandContext(s.ctx, program, args...)
	command.Dir, command.Stderr = s.folder, &complaint
	printed, err := command.Output()
	if err != nil {
		s.ok(fmt.Errorf("%s: %w (make bench-peers installs the peers)\n%s", program, err, &complaint))
	}
	return string(printed), command.ProcessState
}

// driver runs a file of peers/, and returns the figure that it prints last.
func (s *session) driver(file, library string, args ...string) float64 {
	if _, err := os.Stat(filepath.Join(s.folder, "peers")); err != nil {
		s.ok(os.CopyFS(s.folder, drivers))
	}
	source, program := filepath.Join("peers", file), "./driver"
	if filepath.Ext(file) == ".py" {
		// Only Debian's own Python sees Debian's modules.
		program, args = "/usr/bin/python3", []string{source}
	} else {
		s.execute("cc", "-O2", "-o", program, source, "-l"+library, "-lm")
	}
	output, _ := s.execute(program, args...)
	output = strings.TrimSpace(output)
	figure, err := strconv.ParseFloat(output[strings.LastIndex(output, "\n")+1:], 64)
	s.ok(err)
	return figure
}

// dsdccSpeed is in multiples of real time. It reads one sample at a time, so most of
// its cost is system time, which the ratios leave out.
type dsdccSpeed struct{ user, whole float64 }

// dsdcc measures dsdccx on the DMR carrier, as audio.
func (s *session) dsdcc() dsdccSpeed {
	if s.dsdccSpeed.user > 0 {
		return s.dsdccSpeed
	}
	recording := s.render(builtIn("dmr"))
	source, err := recording.Open()
	if !s.ok(err) {
		return s.dsdccSpeed
	}
	audio, err := discriminate(source)
	s.ok(errors.Join(err, os.WriteFile(filepath.Join(s.folder, "dmr.s16"), audio, 0o666)))
	// Linux splits time between user and system by sampling, so the best turn would be luck.
	const turns = 3
	var user, system float64
	for range turns {
		// Its log of status lines shows that it locked, and is written ten times a second.
		_, state := s.execute("dsdccx", "-fr", "-n", "-q", "-i", "dmr.s16", "-o", os.DevNull, "-M", "dmr.log")
		if s.err != nil {
			return s.dsdccSpeed
		}
		user, system = user+state.UserTime().Seconds(), system+state.SystemTime().Seconds()
	}
	if log, err := os.ReadFile(filepath.Join(s.folder, "dmr.log")); s.ok(err) && !strings.Contains(string(log), "CSB") {
		s.ok(errors.New("dsdccx found no control blocks in the DMR carrier"))
	}
	s.dsdccSpeed = dsdccSpeed{turns * recording.Seconds / user, turns * recording.Seconds / (user + system)}
	return s.dsdccSpeed
}

// discriminate returns what a scanner's tap would give, as 16-bit audio.
func discriminate(source hw.Source) ([]byte, error) {
	const passHz, stopHz, fullScaleHz = 6000, 8000, 8000
	rate := source.Info().Rate
	filter, err := dsp.NewResampler[complex64](rate, rate, passHz, stopHz)
	detector, samples := dsp.NewFMDetector(rate), make([]complex64, 4096)
	var audio []byte
	for err == nil {
		var n int
		n, err = source.Read(samples)
		for _, hertz := range detector.Process(nil, filter.Process(nil, samples[:n])) {
			audio = hw.S16.Append(audio, []complex64{complex(hertz/fullScaleHz, 0)})
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return audio, err
}
