package tetrapol

import "math"

const (
	// leastSearchSNR spares the search where the demodulator hears no GMSK.
	leastSearchSNR = 1.35
	// leastHeaderFit lets through a header with one weak bit wrong.
	leastHeaderFit = 0.85
	// The failed parity checks, of 26 and of 76, beyond which a guess is not worth
	// decoding.
	mostVoiceFailures, mostDataFailures = 4, 21
	// rivalEvidence is how much better another code must fit a voice frame for the
	// known one to be doubted.
	rivalEvidence = 4
	// mostSlipTries allows for slips at the edges of the interleaver's columns, which
	// share their syndromes.
	mostSlipTries = 4
)

// sighting is a frame read at a position under some coding.
type sighting struct {
	reading
	at     int64
	coding Coding
}

// finder reads frames out of a trace.
type finder struct {
	trace
	decoder decoder
	body    softBody
}

// read decodes the frame at a position under a known coding. It reports whether
// the frame has the evidence asked for.
func (f *finder) read(at int64, coding Coding, least float64) (sighting, bool) {
	least -= f.frame(&f.body, at, coding.Mirrored)
	r, ok := f.decoder.decode(&f.body, coding.Band, coding.Scrambling)
	if coding.Band == VHF && (!ok || r.evidence < least) {
		r, ok = f.readSlipped(coding.Scrambling)
	}
	ok = ok && r.evidence >= least && (!r.frame.Voice || !f.hasRival(coding, r.evidence))
	return sighting{r, at, coding}, ok
}

// readSlipped decodes a VHF frame whose levels change sign part way, as they do
// when the phase slips in a fade or a hard bit is wrong. The precoding of UHF
// makes that a single error.
func (f *finder) readSlipped(code uint8) (reading, bool) {
	table := &syndromeTables()[VHF]
	s := table.of(&f.body).plus(table.ofCode[code])
	_, fewest := s.nearest(table.ofSlip[:], false)
	if fewest > mostDataFailures/2 {
		return reading{}, false // a voice frame has too few checks to place a slip
	}
	tries := 0
	for from, slip := range &table.ofSlip {
		if s.plus(slip).failures(false) != fewest {
			continue
		}
		mended := f.body
		for j := from; j < bodyBits; j++ {
			mended[j] = -mended[j]
		}
		// The margin knows nothing of the other places, so none is claimed.
		if r, ok := f.decoder.decode(&mended, VHF, code); ok && !r.frame.Voice {
			return reading{frame: r.frame, evidence: r.evidence - math.Log2(bodyBits)}, true
		}
		if tries++; tries == mostSlipTries {
			break
		}
	}
	return reading{}, false
}

// hasRival reports whether another code explains the voice frame in f.body better.
// Some pairs of codes differ by only a few correctable errors in its head.
func (f *finder) hasRival(coding Coding, evidence float64) bool {
	table := &syndromeTables()[coding.Band]
	s := table.of(&f.body)
	own := s.plus(table.ofCode[coding.Scrambling]).failures(true)
	if own == 0 {
		return false
	}
	code, failures := s.nearest(table.ofCode[:], true)
	if failures >= own {
		return false
	}
	r, ok := f.decoder.decode(&f.body, coding.Band, uint8(code))
	return ok && r.evidence > evidence+rivalEvidence
}

// search returns the best frame that starts from one position up to another, under
// any coding. Only the best counts, because a frame read a few bits early or late
// resembles one under a neighbouring code.
func (f *finder) search(from, to int64) (best sighting) {
	if !f.hard && f.bestSNR(from+FrameBits/2, to+FrameBits/2) < leastSearchSNR {
		return best
	}
	for at := from; at < to; at++ {
		upright, mirrored := f.headerFit(at)
		if magnitude(upright) >= leastHeaderFit || magnitude(mirrored) >= leastHeaderFit {
			f.guess(&best, at, mirrored*mirrored > upright*upright)
		}
	}
	return best
}

// guess improves on best with the codings that the syndromes suggest.
func (f *finder) guess(best *sighting, at int64, mirrored bool) {
	headerEvidence := f.frame(&f.body, at, mirrored)
	for band := UHF; band <= VHF; band++ {
		table := &syndromeTables()[band]
		s := table.of(&f.body)
		try := func(voice bool, mostFailures int) {
			code, failures := s.nearest(table.ofCode[:], voice)
			if failures > mostFailures {
				return
			}
			r, ok := f.decoder.decode(&f.body, band, uint8(code))
			if r.evidence += headerEvidence; ok && r.evidence > best.evidence {
				*best = sighting{r, at, Coding{band, uint8(code), mirrored}}
			}
		}
		try(false, mostDataFailures)
		try(true, mostVoiceFailures)
	}
}
