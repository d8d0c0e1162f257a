package speed

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

const (
	benchmarkPrefix = "Benchmark"
	realTimeUnit    = "x-real-time"
)

// Header is what benchstat reads before the results.
func Header() string {
	return fmt.Sprintf("goos: %s\ngoarch: %s\nkernels: %s\nUnit %s better=higher\nUnit MS/s better=higher\nUnit blocks better=higher\n",
		runtime.GOOS, runtime.GOARCH, kernel.Instructions(), realTimeUnit)
}

// label tells apart results that cannot be compared.
func (r Result) label() string { return fmt.Sprintf("%s-%d", r.Name, r.Cores) }

// String gives the result in the format of Go's benchmarks.
func (r Result) String() string {
	return fmt.Sprintf("%-34s %3d %11.0f ns/op %11.0f cpu-ns/op %8.5g %s %7.4g MS/s %4d carriers %6d blocks %10d B/op %7d allocs/op",
		benchmarkPrefix+r.label(), r.Runs, r.WallSeconds*1e9, r.CPUSeconds*1e9, r.RealTime, realTimeUnit,
		float64(r.Samples)/r.CPUSeconds/1e6, r.Carriers, r.Blocks, r.AllocatedBytes, r.Allocations)
}

// Speeds holds each benchmark's multiples of real time.
type Speeds map[string][]float64

// Add notes a result.
func (s Speeds) Add(r Result) { s[r.label()] = append(s[r.label()], r.RealTime) }

// ReadSpeeds reads results as text or as JSON, and skips other lines.
func ReadSpeeds(from io.Reader) (Speeds, error) {
	speeds, lines := Speeds{}, bufio.NewScanner(from)
	for number := 1; lines.Scan(); number++ {
		label, speed, err := parseLine(strings.TrimSpace(lines.Text()))
		switch {
		case err != nil:
			return nil, fmt.Errorf("line %d: %w", number, err)
		case label == "":
		case !(speed > 0) || math.IsInf(speed, 0):
			return nil, fmt.Errorf("line %d: its speed is not a number above 0", number)
		default:
			speeds[label] = append(speeds[label], speed)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if len(speeds) == 0 {
		return nil, errors.New("it holds no results of trunkwave bench")
	}
	return speeds, nil
}

func parseLine(line string) (label string, speed float64, err error) {
	if strings.HasPrefix(line, "{") {
		var r Result
		err = json.Unmarshal([]byte(line), &r)
		return r.label(), r.RealTime, err
	}
	fields := strings.Fields(line)
	at := slices.Index(fields, realTimeUnit)
	if at < 1 || !strings.HasPrefix(line, benchmarkPrefix) {
		return "", 0, nil
	}
	speed, _ = strconv.ParseFloat(fields[at-1], 64) // 0 is refused
	return strings.TrimPrefix(fields[0], benchmarkPrefix), speed, nil
}

// Median returns the middle of some values.
func Median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
