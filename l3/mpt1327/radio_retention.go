package mpt1327

// watch is what a radio notes of a control channel in order to leave it in time
// (MPT 1343 clauses 9.3.4.3 and 9.4).
type watch struct {
	// good counts the codewords of this error sample, and samples those in a row that
	// have passed before confirmation, or failed after it.
	good, samples int
	// Each of these silences the radio until the channel shows it to be a mistake.
	wrongSystem, wrongLabel, wrongChannel bool
}

// usable reports whether the radio may transmit on a control channel.
func (h *hunt) usable() bool {
	return h.In(confirmed) && !h.wrongSystem && !h.wrongLabel && !h.wrongChannel
}

// hear takes each message outside a call, and reports whether the other procedures
// are to act on it.
func (h *hunt) hear(m Reception) bool {
	if m.traffic {
		// A radio in fall-back mode stays on its channel through others' calls.
		if p, ok := m.PDU.(*CLEAR); ok && h.fallBack && h.In(confirmed) && p.Channel == h.tuned {
			h.goTo(p.Control)
		}
		return false
	}
	code, isSystem := m.PDU.(*SystemCodeword)
	aloha, isAloha := m.PDU.(*Aloha)
	move, isMove := m.PDU.(*MOVE)
	switch {
	case isSystem && h.In(sampling...):
		h.verify(code.System)
		return false
	case !h.In(finalChecking, awaitingAloha, confirmed):
		return false
	case isSystem:
		h.watchSystem(code.System)
	case isAloha:
		h.watchAloha(aloha)
	case isMove && !h.wrongSystem && h.radio.selectedBy(move.Address, move.Mask):
		h.move(move.Control)
	}
	if !h.wrongSystem && !m.truncated {
		h.good += m.Codewords | 1
	}
	return !isSystem && h.usable()
}

func (h *hunt) move(channel int) {
	if h.fallBack = false; channel == 0 {
		h.leave("MOVE")
	} else {
		h.begin(candidate{stage: singleChannel, channel: channel})
	}
}

// reject leaves a confirmed channel, or goes on with the hunt.
func (h *hunt) reject(reason string) {
	if h.In(confirmed) {
		h.leave(reason)
	} else {
		h.next()
	}
}

// watchSystem applies MPT 1343 clause 9.4.1 b, c and g.
func (h *hunt) watchSystem(code SystemCode) {
	if h.wrongSystem = !code.sameSite(h.system); h.wrongSystem {
		return
	}
	barred := !code.admits(h.radio.config.Category)
	if barred && h.wrongLabel {
		h.reject("its category is barred")
	} else if h.wrongLabel = barred; h.In(confirmed) {
		h.restartTS()
	}
}

func (h *hunt) restartTS() {
	if h.fallBack {
		h.StartInState(expiryTS, h.radio.config.TF)
	} else {
		h.StartInState(expiryTS, h.radio.config.TS)
	}
}

// watchAloha applies MPT 1343 clauses 9.4.1 d and l, and 13.5 c.
func (h *hunt) watchAloha(p *Aloha) {
	wrong := int(p.Channel4) != h.tuned%16
	twice := wrong && h.wrongChannel
	switch h.wrongChannel = wrong; {
	case twice:
		h.reject("CHAN4 is another channel's")
	case wrong, h.wrongSystem:
	case p.Kind != ALHF && h.shunsALHF:
		h.Fire(normalAloha, Reception{})
	case p.Kind == ALHF && h.In(awaitingAloha):
		h.next()
	case p.Kind == ALHF && !h.fallBack && h.radio.selectedBy(p.Address, p.Mask):
		h.enterFallBack()
	}
}

func (h *hunt) startSample(codewords int) {
	h.good = 0
	h.StartInState(errorSample, float64(codewords)*codewordSeconds)
}

func (h *hunt) startChecking(Reception) {
	h.watch = watch{}
	h.startSample(h.radio.config.NC1)
}

// checkBeforeUse is the final check of a weak channel (MPT 1343 clause 9.3.4.4).
func (h *hunt) checkBeforeUse(m Reception) {
	config := &h.radio.config
	switch h.samples++; {
	case config.NC1-h.good > config.NX1:
		h.next()
	case h.samples >= config.NZ1:
		h.Fire(channelPassed, m)
	default:
		h.startSample(config.NC1)
	}
}

// checkInUse applies MPT 1343 clause 9.4.1 a, unless the radio is waiting for
// signalling or in fall-back mode.
func (h *hunt) checkInUse(Reception) {
	r := h.radio
	if h.samples++; r.config.NC2-h.good <= r.config.NX2 || h.fallBack || r.waiting() || !r.registration.In(idle) {
		h.samples = 0
	}
	if h.samples > r.config.NZ2 {
		h.leave("too many errors")
	} else {
		h.startSample(r.config.NC2)
	}
}
