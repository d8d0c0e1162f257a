package measure

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
)

// column is empty for a carrier that lacks its figure.
type column struct {
	title, unit string
	cell        func(c *Carrier) string
}

func resultColumn(title, unit, format string, value func(*Result) float64) column {
	return column{title, unit, func(c *Carrier) string {
		if c.Result == nil {
			return ""
		}
		return fmt.Sprintf(format, value(c.Result))
	}}
}

func fskColumn(title, unit, format string, value func(*FSKAccuracy) float64) column {
	return column{title, unit, func(c *Carrier) string {
		if c.Result == nil || c.FSK == nil {
			return ""
		}
		return fmt.Sprintf(format, value(c.FSK))
	}}
}

func neighboursCell(c *Carrier) string {
	if c.Result == nil {
		return ""
	}
	sides := []string{"-", "-"}
	for _, a := range c.Adjacent {
		if side := slices.Index([]float64{-c.standard.spacingHz, c.standard.spacingHz}, a.OffsetHz); side >= 0 {
			sides[side] = fmt.Sprintf("%.1f", a.DBc)
		}
	}
	if len(c.Adjacent) == 0 {
		return ""
	}
	return strings.Join(sides, " / ")
}

var columns = []column{
	{"#", "", func(c *Carrier) string { return strconv.Itoa(c.Number) }},
	{"standard", "", func(c *Carrier) string { return c.Standard }},
	{"frequency", "MHz", func(c *Carrier) string {
		if c.FreqHz == 0 {
			return ""
		}
		return fmt.Sprintf("%.6f", float64(c.FreqHz)/1e6)
	}},
	{"offset", "kHz", func(c *Carrier) string {
		if c.FreqHz != 0 {
			return ""
		}
		return fmt.Sprintf("%+.3f", float64(c.OffsetHz)/1e3)
	}},
	resultColumn("error", "Hz", "%+.1f", func(r *Result) float64 { return r.FrequencyErrorHz }),
	{"SNR", "dB", func(c *Carrier) string {
		if !c.SNR.Known {
			return ""
		}
		return fmt.Sprintf("%.0f", c.SNR.Value)
	}},
	fskColumn("deviation", "Hz", "%.0f", func(a *FSKAccuracy) float64 { return a.DeviationHz }),
	fskColumn("FSK error", "%", "%.1f", func(a *FSKAccuracy) float64 { return a.ErrorPercent }),
	{"vector error", "RMS / worst / peak", func(c *Carrier) string {
		if c.Result == nil || c.Vector == nil {
			return ""
		}
		return fmt.Sprintf("%.3f / %.3f / %.2f", c.Vector.RMS, c.Vector.WorstRMS, c.Vector.Peak)
	}},
	resultColumn("width", "kHz", "%.2f", func(r *Result) float64 { return r.OccupiedBandwidthHz / 1e3 }),
	{"next channel", "dBc, low / high", neighboursCell},
	{"blocks", "failed", func(c *Carrier) string { return fmt.Sprintf("%d of %d", c.FailedBlocks, c.Blocks+c.FailedBlocks) }},
	resultColumn("time", "s", "%.2f", func(r *Result) float64 { return r.Seconds }),
}

// WriteTable writes a row for each carrier, without the columns that none has.
func WriteTable(w io.Writer, carriers []*Carrier) error {
	rows := make([]string, 2+len(carriers))
	for _, col := range columns {
		cells, used := []string{col.title, col.unit}, false
		for _, c := range carriers {
			cell := col.cell(c)
			if used = used || cell != ""; cell == "" {
				cell = "-"
			}
			cells = append(cells, cell)
		}
		for i := 0; used && i < len(rows); i++ {
			rows[i] += cells[i] + "\t"
		}
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	if _, err := fmt.Fprintln(table, strings.Join(rows, "\n")); err != nil {
		return err
	}
	return table.Flush()
}
