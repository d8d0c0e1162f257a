package tetra

// EconomyGroup is an energy economy group, EG1 to EG7, or 0 to stay alive.
type EconomyGroup uint8

// period is the frames from one that is received to the next (table 23.9).
func (g EconomyGroup) period() int { return 1 + [...]int{0, 1, 2, 5, 8, 17, 71, 359}[g&7] }

// awakeFrames is T.210, for which a mobile stays awake after any signalling.
const awakeFrames = 18

// frameIndex counts frames from the start of the hyperframe.
func (t TDMATime) frameIndex() int { return t.index() / slotsPerFrame }

// sleep is a mobile's energy economy mode (23.7.6).
type sleep struct {
	group EconomyGroup
	// start is the frame index of the start point, and started is set once it is past.
	start   int
	started bool
	// awake counts down T.210.
	awake int
}

// skips reports whether an idle mobile sleeps through a frame.
func (s *sleep) skips(t TDMATime) bool {
	return s.started && s.awake == 0 && (t.frameIndex()-s.start)%s.group.period() != 0
}

// pass counts a frame in which the mobile is idle or not.
func (s *sleep) pass(t TDMATime, idle bool) {
	if s.awake = max(s.awake-1, 0); !idle {
		s.awake = awakeFrames
	}
	s.started = s.started || t.frameIndex() == s.start
}
