package tetrapol

import "github.com/trunkwave/trunkwave/phy/modem"

const (
	// leastVote is the evidence below which a sighting is ignored. The best of a
	// search of noise reaches it a few times a second.
	leastVote = 14
	// A further sighting spends the evidence that it takes to say where it lies:
	// some frames on from the last, or anywhere.
	onGridCost, offGridCost = 4, 15
	voteLife                = 4 * modem.GMSKBitRate
	onGridReach             = 16 * FrameBits
	// winningEvidence is reached by noise about once in 2^30 hours, given 8,000
	// positions a second and 512 codings.
	winningEvidence = 64
)

// candidate gathers the sightings of one coding.
type candidate struct {
	coding   Coding
	evidence float64
	// positions holds those of the latest sightings, the oldest first.
	positions [4]int64
	count     int
}

func (c *candidate) latest() int64 { return c.positions[len(c.positions)-1] }

// votes decides when frames agree on a coding.
type votes [4]candidate

// add counts a sighting, and returns its candidate if that has now won.
func (v *votes) add(s sighting) (candidate, bool) {
	if s.evidence < leastVote {
		return candidate{}, false
	}
	c := v.candidateFor(s)
	c.evidence += s.evidence
	if c.count > 0 {
		apart := s.at - c.latest()
		if apart <= onGridReach && (apart+1)%FrameBits <= 2 {
			c.evidence -= onGridCost
		} else {
			c.evidence -= offGridCost
		}
	}
	copy(c.positions[:], c.positions[1:])
	c.positions[len(c.positions)-1], c.count = s.at, c.count+1
	return *c, c.count >= 2 && c.evidence >= winningEvidence
}

// candidateFor returns the candidate with the sighting's coding, or a new one in
// place of the weakest.
func (v *votes) candidateFor(s sighting) *candidate {
	weakest := &v[0]
	for i := range v {
		c := &v[i]
		if s.at-c.latest() > voteLife {
			*c = candidate{}
		}
		if c.count > 0 && c.coding == s.coding {
			return c
		}
		if c.evidence < weakest.evidence {
			weakest = c
		}
	}
	*weakest = candidate{coding: s.coding}
	return weakest
}
