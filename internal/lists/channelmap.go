package lists

import (
	"fmt"
	"math"
	"slices"
)

// The names of columns, the most telling first.
var (
	channelColumns = []string{
		"channelnumber", "lcn", "channelno", "channelid", "channel", "logicalchannel", "logicalchannelnumber",
		"lpcn", "lsn", "chan", "ch", "number", "no", "dec", "decimal", "id",
	}
	frequencyColumns = []string{
		"downlink", "downlinkfrequency", "downlinkfreq", "output", "outputfrequency", "outputfreq", "frequency", "freq",
		"rxfrequency", "rxfreq", "receivefrequency", "rx", "mhz", "khz", "hz",
	}
)

// ReadChannelMap reads channel numbers and their downlink frequencies in hertz.
// Without a header that names them, they are the first two columns.
func ReadChannelMap(path string) (map[int]int64, error) {
	t, err := readTable(path, nil)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(t.rows, func(r row) bool { return slices.Contains(columnNames(r), "sitedec") }) {
		return nil, fmt.Errorf("%s: a list of sites has no channel numbers: give rows of a channel number and its frequency", path)
	}
	hasHeader := t.findHeader(channelColumns, frequencyColumns)
	if len(t.rows) == 0 {
		return nil, fmt.Errorf("%s: it has no rows of a channel number and its frequency", path)
	}
	numberAt, frequencyAt := t.column(channelColumns...), t.column(frequencyColumns...)
	if !hasHeader {
		numberAt = t.rows[0].firstFilled()
		frequencyAt = numberAt + 1
	}
	channels, lines := map[int]int64{}, map[int]int{}
	for _, r := range t.rows {
		number, hertz, err := t.readChannel(r, numberAt, frequencyAt)
		if err != nil {
			return nil, t.errorAt(r, "%w", err)
		}
		if earlier, ok := channels[number]; ok && earlier != hertz {
			return nil, t.errorAt(r, "channel %d has another frequency on line %d", number, lines[number])
		}
		channels[number], lines[number] = hertz, r.line
	}
	return channels, nil
}

func (t *table) readChannel(r row, numberAt, frequencyAt int) (number int, hertz int64, err error) {
	whole, ok := parseWhole(r.cell(numberAt))
	if !ok || whole > math.MaxInt32 {
		return 0, 0, fmt.Errorf("%q is not a channel number", r.cell(numberAt))
	}
	cell, next := r.cell(frequencyAt), r.cell(frequencyAt+1)
	if cell == "" {
		return 0, 0, fmt.Errorf("channel %d has no frequency", whole)
	}
	const megahertzDigits = 4
	if t.separator == ',' && len(r.cells) > len(t.header) && len(cell) <= megahertzDigits && next != "" && cell+next == digitsOf(cell+next) {
		return 0, 0, fmt.Errorf("a comma splits the frequency %s,%s: write it as %[1]s.%[2]s, or in quotes", cell, next)
	}
	hertz, err = parseFrequency(cell)
	return int(whole), hertz, err
}
