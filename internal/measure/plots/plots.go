// Package plots draws the traces of a measured carrier.
package plots

import (
	"bytes"
	"fmt"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/trunkwave/trunkwave/internal/measure"
)

var (
	ink      = color.NRGBA{R: 0x1F, G: 0x5F, B: 0xA8, A: 0xFF}
	faintInk = color.NRGBA{R: ink.R, G: ink.G, B: ink.B, A: 0x48}
	shade    = color.NRGBA{R: 0xE6, G: 0x9F, B: 0x00, A: 0x30}
	rule     = color.Gray{Y: 0xDD}
)

const width, height = 9 * vg.Inch, 5.5 * vg.Inch

// Write draws a measured carrier's spectrum, eye and constellation as PNG files in
// a folder that exists.
func Write(folder string, c *measure.Carrier) error {
	for _, figure := range []struct {
		name string
		draw func(*plot.Plot, *measure.Result) (width vg.Length, err error)
	}{{"spectrum", spectrum}, {"eye", eye}, {"constellation", constellation}} {
		p := newPlot(c, figure.name)
		wide, err := figure.draw(p, c.Result)
		if err == nil {
			err = save(p, wide, filepath.Join(folder, fmt.Sprintf("%d-%s-%s.png", c.Number, c.Protocol, figure.name)))
		}
		if err != nil {
			return fmt.Errorf("the %s of carrier %d: %w", figure.name, c.Number, err)
		}
	}
	return nil
}

func save(p *plot.Plot, width vg.Length, path string) error {
	const margin = vg.Inch / 6
	image := vgimg.New(width, height)
	p.Draw(draw.Crop(draw.New(image), margin, -margin, margin, -margin))
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, image.Image()); err != nil {
		return err
	}
	return os.WriteFile(path, encoded.Bytes(), 0o666)
}

func newPlot(c *measure.Carrier, name string) *plot.Plot {
	place := fmt.Sprintf("%+.3f kHz", float64(c.OffsetHz)/1e3)
	if c.FreqHz != 0 {
		place = fmt.Sprintf("%.6f MHz", float64(c.FreqHz)/1e6)
	}
	p := plot.New()
	p.Title.Text = fmt.Sprintf("%s at %s: %s", c.Standard, place, name)
	for _, style := range []*draw.TextStyle{&p.Title.TextStyle, &p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label} {
		style.Font.Variant = "Sans"
	}
	p.Title.Padding = vg.Inch / 10
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.TickerFunc(ticks), plot.TickerFunc(ticks)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = rule, rule
	p.Add(grid)
	return p
}

// ticks marks up to ten multiples of 1, 2 or 5 times a power of ten.
func ticks(low, high float64) (marks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/10)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 10 {
			step *= factor
		}
	}
	for n := int(math.Ceil(low / step)); float64(n)*step <= high; n++ {
		marks = append(marks, plot.Tick{Value: float64(n) * step, Label: fmt.Sprintf("%.6g", float64(n)*step)})
	}
	return marks
}

func points(trace []measure.Point, xScale float64) plotter.XYs {
	xys := make(plotter.XYs, len(trace))
	for i, point := range trace {
		xys[i] = plotter.XY{X: point.X * xScale, Y: point.Y}
	}
	return xys
}

func addLine(p *plot.Plot, xys plotter.XYs, colour color.Color) error {
	line, err := plotter.NewLine(xys)
	if err != nil {
		return err
	}
	line.Color = colour
	p.Add(line)
	return nil
}

func spectrum(p *plot.Plot, r *measure.Result) (vg.Length, error) {
	const deepestDB, perKilohertz = -130, 1e-3
	p.X.Label.Text, p.Y.Label.Text = "kHz from the carrier", "dBc in 100 Hz"
	trace := points(r.Traces.Spectrum, perKilohertz)
	for i := range trace {
		trace[i].Y = max(trace[i].Y, deepestDB)
	}
	_, _, lowest, _ := plotter.XYRange(trace)
	floor := 10 * math.Floor(lowest/10)
	for i, edges := range r.Traces.Channels {
		low, high := edges[0]*perKilohertz, edges[1]*perKilohertz
		channel, err := plotter.NewPolygon(plotter.XYs{{X: low, Y: floor}, {X: high, Y: floor}, {X: high}, {X: low}})
		if err != nil {
			return 0, err
		}
		channel.Color, channel.LineStyle.Color = shade, color.Transparent
		label, err := plotter.NewLabels(plotter.XYLabels{
			XYs: plotter.XYs{{X: (low + high) / 2, Y: floor / 20}}, Labels: []string{fmt.Sprintf("%.1f dBc", r.Adjacent[i].DBc)},
		})
		if err != nil {
			return 0, err
		}
		label.TextStyle[0].XAlign, label.TextStyle[0].Font = draw.XCenter, p.X.Tick.Label.Font
		p.Add(channel, label)
	}
	p.Y.Min, p.Y.Max = floor, 0
	return width, addLine(p, trace, ink)
}

// fitY keeps the clicks of a weak signal from flattening the rest.
func fitY(p *plot.Plot, r *measure.Result) {
	p.Y.Label.Text, p.Y.Max = "in-phase part", 1.6
	if r.FSK != nil {
		p.Y.Label.Text, p.Y.Max = "Hz from the carrier", 1.8*r.FSK.DeviationHz
	}
	p.Y.Min = -p.Y.Max
}

func eye(p *plot.Plot, r *measure.Result) (vg.Length, error) {
	p.X.Label.Text = "symbols"
	for _, trace := range r.Traces.Eyes {
		if err := addLine(p, points(trace, 1), faintInk); err != nil {
			return 0, err
		}
	}
	fitY(p, r)
	return width, nil
}

func constellation(p *plot.Plot, r *measure.Result) (vg.Length, error) {
	dots, err := plotter.NewScatter(points(r.Traces.Symbols, 1))
	if err != nil {
		return 0, err
	}
	dots.GlyphStyle = draw.GlyphStyle{Color: faintInk, Radius: 1.2, Shape: draw.CircleGlyph{}}
	p.Add(dots)
	fitY(p, r)
	if r.Vector != nil {
		p.X.Label.Text, p.Y.Label.Text, p.X.Min, p.X.Max = "I", "Q", p.Y.Min, p.Y.Max
		return height, nil
	}
	p.X.Label.Text = "symbol"
	if r.Traces.Tones {
		p.Y.Label.Text, p.Y.Min, p.Y.Max = "tone, Hz", 900, 2100
	}
	return width, nil
}
