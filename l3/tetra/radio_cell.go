package tetra

import (
	"cmp"
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// This file holds a radio's MLE: initial cell selection, and undeclared and
// unannounced reselection (18.3.4).

const (
	mleNull     fsm.State = "NULL"
	mleNoCell   fsm.State = "NO-CELL"
	mleScanning fsm.State = "SCANNING"
	mleAttached fsm.State = "ATTACHED"

	mleActivate   fsm.Event = "MLE-ACTIVATE"
	mleDeactivate fsm.Event = "MLE-DEACTIVATE"
	mleReject     fsm.Event = "MLE-UPDATE rejection"
	sysInfoHeard  fsm.Event = "SYSINFO"
	scanDue       fsm.Event = "scan"
	dwellOver     fsm.Event = "dwell"
	noCellFound   fsm.Event = "no suitable cell"
	measureDue    fsm.Event = "measure"
	linkFailure   fsm.Event = "radio link failure"
	betterCell    fsm.Event = "better cell"
)

var mleTable = fsm.Table[*Radio, input]{Name: "MLE", Initial: mleNull, Rows: []radioRow{
	{From: fsm.In(mleNull), On: mleActivate, To: mleNoCell, Do: (*Radio).warmUp},
	{From: fsm.In(mleNoCell), On: scanDue, To: mleScanning, Do: (*Radio).rank},
	{From: fsm.In(mleScanning), On: sysInfoHeard, If: (*Radio).camps, To: mleAttached, Do: (*Radio).attached},
	{From: fsm.In(mleScanning), On: dwellOver, Do: (*Radio).scanNext},
	{From: fsm.In(mleScanning), On: noCellFound, To: mleNoCell, Do: (*Radio).outOfCoverage},
	{From: fsm.In(mleAttached), On: "D-NWRK-BROADCAST", Do: (*Radio).noteNeighbours},
	{From: fsm.In(mleAttached), On: measureDue, Do: (*Radio).measure},
	{From: fsm.In(mleAttached), On: linkFailure, To: mleScanning, Do: (*Radio).leaveCell},
	{From: fsm.In(mleAttached), On: betterCell, To: mleScanning, Do: (*Radio).leaveCell},
	{From: fsm.In(mleAttached), On: mleReject, To: mleScanning, Do: (*Radio).leaveCell},
	{On: mleDeactivate, To: mleNull, Do: (*Radio).powerDown},
}}

// measured is a cell's main carrier, and the level that it asks for, in dBm.
type measured struct {
	hz       int64
	minLevel float64
	// betterSince is when it began to meet a criterion for reselection.
	betterSince maybe[float64]
}

// selection is the MLE's knowledge of cells.
type selection struct {
	candidates []int64
	serving    measured
	la         uint16
	band       mac.Band
	neighbours []measured
	criteria   reselection
	// preferred is the neighbour to try first, and settled when the next may be chosen.
	preferred int64
	settled   float64
	// barredLAs have refused the radio, and barredUntil holds the cells that did.
	barredLAs   []uint16
	barredUntil map[int64]float64
}

// accessLevel is RXLEV_ACCESS_MIN (table 21.65).
func accessLevel(code uint8) float64 { return -125 + 5*float64(code) }

// pathLoss is C1 or C2 (23.7.1), for a radio with all the power that a cell allows.
func (r *Radio) pathLoss(hz int64, minLevel float64) float64 {
	if dBm, heard := r.config.Level(hz); heard {
		return dBm - minLevel
	}
	return math.Inf(-1)
}

// warmUp keeps radios that are switched on together from acting as one.
func (r *Radio) warmUp(input) { r.mle.StartInState(scanDue, 0.3*r.config.Rand.Float64()) }

func (r *Radio) rank(input) {
	c := &r.cells
	c.candidates = slices.Clone(r.config.CarriersHz)
	for _, n := range c.neighbours {
		if !slices.Contains(c.candidates, n.hz) {
			c.candidates = append(c.candidates, n.hz)
		}
	}
	c.candidates = slices.DeleteFunc(c.candidates, func(hz int64) bool {
		_, heard := r.config.Level(hz)
		return !heard || c.barredUntil[hz] > r.now
	})
	slices.SortStableFunc(c.candidates, func(a, b int64) int { return cmp.Compare(r.pathLoss(b, 0), r.pathLoss(a, 0)) })
	if i := slices.Index(c.candidates, c.preferred); i > 0 {
		c.candidates = slices.Insert(slices.Delete(c.candidates, i, i+1), 0, c.preferred)
	}
	c.preferred = 0
	r.scanNext(input{})
}

func (r *Radio) scanNext(input) {
	// Two multiframes, each of which has a BNCH (9.5.2).
	const dwellSeconds = 2.1
	if c := &r.cells; len(c.candidates) > 0 {
		r.link.Scan(c.candidates[0])
		c.candidates = c.candidates[1:]
		r.mle.StartInState(dwellOver, dwellSeconds)
	} else {
		r.mle.Fire(noCellFound, input{cause: string(noCellFound)})
	}
}

// camps camps on the cell of a SYSINFO if it is suitable (18.3.4.6), and otherwise
// moves the scan on.
func (r *Radio) camps(in input) bool {
	var mle mleSysInfo
	info, c := in.msg.MAC.(*mac.SysInfo), &r.cells
	if _, err := pdu.Parse(in.msg.SDU, &mle); err != nil {
		return false
	}
	cell := measured{hz: info.DownlinkHz(), minLevel: accessLevel(info.MinRxLevel)}
	if in.msg.Cell.MCC != r.config.MCC || in.msg.Cell.MNC != r.config.MNC || slices.Contains(c.barredLAs, mle.la) ||
		r.pathLoss(cell.hz, cell.minLevel) <= 0 {
		r.mle.Fire(dwellOver, input{})
		return false
	}
	if !r.link.Camp(in.msg) {
		return false
	}
	c.serving, c.la, c.band, c.neighbours = cell, mle.la, info.Band, nil
	return true
}

func (r *Radio) attached(input) {
	r.measure(input{})
	r.mm.Fire(mleLink, input{})
}

func (r *Radio) outOfCoverage(in input) {
	const rescanSeconds = 1
	r.link.Scan(0)
	r.mle.StartInState(scanDue, rescanSeconds)
	r.registering.conclude(in.cause)
}

func (r *Radio) noteNeighbours(in input) {
	p, c := in.body.(*dNetworkBroadcast), &r.cells
	c.criteria = p.reselection
	for _, n := range p.neighbours.value {
		cell := measured{hz: n.extension.or(carrierExtension{c.band}).band.DownlinkHz(int(n.carrier)), minLevel: c.serving.minLevel}
		if n.minLevel.present {
			cell.minLevel = accessLevel(n.minLevel.value)
		}
		if !slices.ContainsFunc(c.neighbours, func(known measured) bool { return known.hz == cell.hz }) && !slices.Contains(c.barredLAs, n.la.or(c.la)) {
			c.neighbours = append(c.neighbours, cell)
		}
	}
}

// measure applies 18.3.4.5.3 to 18.3.4.5.5. In a call the radio stays until its cell
// is relinquishable, and otherwise until that is improvable.
func (r *Radio) measure(input) {
	const periodSeconds, holdSeconds, settleSeconds, dBPerStep = 0.25, 5, 15, 2
	c := &r.cells
	r.mle.StartInState(measureDue, periodSeconds)
	own := r.pathLoss(r.link.Tuned(), c.serving.minLevel)
	if own < 0 {
		r.mle.Fire(linkFailure, input{})
		return
	}
	threshold, hysteresis := c.criteria.fast+c.criteria.slowAboveFast, c.criteria.slowHysteresis
	if r.call != nil {
		threshold, hysteresis = c.criteria.fast, c.criteria.fastHysteresis
	}
	for i := range c.neighbours {
		n := &c.neighbours[i]
		if own >= dBPerStep*float64(threshold) || r.pathLoss(n.hz, n.minLevel) < own+dBPerStep*float64(hysteresis) {
			n.betterSince = maybe[float64]{}
		} else if n.betterSince = some(n.betterSince.or(r.now)); r.now >= max(n.betterSince.value+holdSeconds, c.settled) {
			c.preferred, c.settled = n.hz, r.now+settleSeconds
			r.mle.Fire(betterCell, input{})
			return
		}
	}
}

func (r *Radio) leaveCell(input) {
	r.mm.Fire(mleBreak, input{})
	r.cc.Fire(mleBreak, input{cause: string(linkFailure)})
	r.rank(input{})
}

func (r *Radio) powerDown(input) {
	r.link.Scan(0)
	r.cells = selection{}
}
