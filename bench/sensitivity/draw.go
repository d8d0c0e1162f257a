package main

import (
	"errors"
	"image/color"
	"os"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// draw writes a PNG file with a panel for each curve.
func draw(path string, curves []*curve) error {
	const columns, width, height, gap = 4, 7 * vg.Centimeter, 5.5 * vg.Centimeter, 4 * vg.Millimeter
	rows := (len(curves) + columns - 1) / columns
	canvas := vgimg.New(columns*width, vg.Length(rows)*height)
	tiles := vgdraw.Tiles{Rows: rows, Cols: columns, PadX: gap, PadY: gap, PadTop: gap, PadRight: gap}
	for i, c := range curves {
		p, err := c.panel()
		if err != nil {
			return err
		}
		p.Draw(tiles.At(vgdraw.New(canvas), i%columns, i/columns))
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = vgimg.PngCanvas{Canvas: canvas}.WriteTo(file)
	return errors.Join(err, file.Close())
}

func (c *curve) panel() (*plot.Plot, error) {
	const leastLoss = 1e-3
	var measured plotter.XYs
	for _, p := range c.points {
		measured = append(measured, plotter.XY{X: p.esN0, Y: max(p.Loss(), leastLoss)})
	}
	line, dots, err := plotter.NewLinePoints(measured)
	if err != nil {
		return nil, err
	}
	goal, err := plotter.NewScatter(plotter.XYs{{X: c.row.EsN0, Y: c.row.Loss}})
	if err != nil {
		return nil, err
	}
	blue, red := color.RGBA{R: 30, G: 90, B: 170, A: 255}, color.RGBA{R: 200, G: 50, B: 40, A: 255}
	line.Color, line.Width = blue, vg.Points(1.5)
	dots.Color, dots.Shape, dots.Radius = blue, vgdraw.CircleGlyph{}, vg.Points(2)
	goal.Color, goal.Shape, goal.Radius = red, vgdraw.CrossGlyph{}, vg.Points(4)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}

	p := plot.New()
	p.Add(grid, line, dots, goal)
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = c.row.Name, "Es/N0, dB", "lost"
	p.Y.Scale, p.Y.Min, p.Y.Max = plot.LogScale{}, leastLoss, 1
	p.Y.Tick.Marker = plot.ConstantTicks{{Value: 1, Label: "100%"}, {Value: 0.1, Label: "10%"}, {Value: 0.01, Label: "1%"}, {Value: leastLoss, Label: "≤0.1%"}}
	return p, nil
}
