package nxdn

// noteVocoder reads the transmission mode in a voice call's option (clause 6.5.13).
func (m *Monitor) noteVocoder(p *CallControl) {
	const modeMask, fullRate = 0b111, 0b011
	if p.Type == VCall {
		m.fullRate = p.Option&modeMask == fullRate
	}
}

func (m *Monitor) reportVocoder() {
	if m.frame.LICH.HasVoice() && !m.fullRate {
		for _, half := range m.frame.Voice {
			m.out.AMBE(m.at, half)
		}
	}
}
