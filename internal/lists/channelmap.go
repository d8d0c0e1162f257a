// Package lists reads the lists that users keep in CSV files.
package lists

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
)

// ReadChannelMap reads rows of a channel number and its downlink frequency, in
// hertz or megahertz. A header row and further columns are ignored.
func ReadChannelMap(path string) (map[int]int64, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("channel map: %w", err)
	}
	reader := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\uFEFF"))))
	reader.FieldsPerRecord, reader.LazyQuotes = -1, true
	channels := map[int]int64{}
	for first := true; ; first = false {
		row, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		line, _ := reader.FieldPos(0)
		number, err := strconv.Atoi(strings.TrimSpace(row[0]))
		if err != nil && first {
			continue
		}
		if err != nil || len(row) < 2 {
			return nil, fmt.Errorf("%s:%d: want a channel number and a frequency, not %q", path, line, strings.Join(row, ","))
		}
		if channels[number], err = parseFrequency(row[1]); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, line, err)
		}
	}
	if len(channels) == 0 {
		return nil, fmt.Errorf("%s: the channel map has no channels", path)
	}
	return channels, nil
}

func parseFrequency(text string) (int64, error) {
	const lowestMHz, highestMHz = 25, 6000
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if value <= highestMHz {
		value *= 1e6
	}
	if err != nil || !(value >= lowestMHz*1e6 && value <= highestMHz*1e6) {
		return 0, fmt.Errorf("%q is not a frequency in hertz or megahertz", text)
	}
	return int64(math.Round(value)), nil
}
