package dmr

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
)

// The timers, constants and levels of annex A, and queueTime, which the standard
// leaves to the site.
const (
	tRandTC     fsm.Event = "Trand_TC"
	tNosig      fsm.Event = "T_Nosig"
	tEmergency  fsm.Event = "T_EMERG_TIMER"
	tPacket     fsm.Event = "T_PACKET_TIMER"
	tMSMS       fsm.Event = "T_MS-MS_TIMER"
	tpTimer     fsm.Event = "TP_Timer"
	tnpTimer    fsm.Event = "TNP_Timer"
	tAwake      fsm.Event = "T_Awake"
	tvHangtime  fsm.Event = "TV_Hangtime"
	tvItem      fsm.Event = "TV_Item"
	tvInactive  fsm.Event = "TV_Inactive"
	tdInactive  fsm.Event = "TD_Inactive"
	tdHangtime  fsm.Event = "TD_Hangtime"
	tAnswerCall fsm.Event = "T_AnswerCall"
	tPending    fsm.Event = "T_Pending"
	tDereg      fsm.Event = "T_dereg"
	tDenReg     fsm.Event = "T_DENREG"
	queueTime   fsm.Event = "queue_time"

	nRandNR  fsm.Event = "NRand_NR"
	nRandNE  fsm.Event = "NRand_NE"
	nMaint   fsm.Event = "N_Maint"
	nSysErr  fsm.Event = "NSYSerr"
	voteBlk  fsm.Event = "VOTE_BLK"
	lUpper   fsm.Event = "L_Upper_Short"
	lLower   fsm.Event = "L_Lower_Short"
	lSquelch fsm.Event = "L_Squelch"
)

// ParameterRange describes a timer, a constant or a level.
type ParameterRange struct {
	Name               string
	Default, Low, High float64
	// Seconds is set for a timer. The rest are whole numbers.
	Seconds bool
}

func timer(name fsm.Event, usual, low, high float64) ParameterRange {
	return ParameterRange{string(name), usual, low, high, true}
}

func constant(name fsm.Event, usual, low, high float64) ParameterRange {
	return ParameterRange{string(name), usual, low, high, false}
}

// The ranges are those of tables A.1 to A.6. Of the defaults, the standard gives
// only those of NRand_NR, NRand_NE and N_Maint.
var parameterRanges = []ParameterRange{
	timer(tRandTC, 20, 2, 60), timer(tNosig, 2, 1, 15), timer(tAwake, 2, 0.1, 60),
	timer(tEmergency, 600, 1, 138900), timer(tPacket, 60, 1, 2100), timer(tMSMS, 180, 1, 238560),
	timer(tpTimer, 10, 4, 60), timer(tnpTimer, 6, 2, 60), timer(tAnswerCall, 15, 2, 60), timer(tPending, 15, 2, 60),
	timer(tvHangtime, 3, 1, 60), timer(tvItem, 60, 10, 60), timer(tvInactive, 2, 0, 20),
	timer(tdHangtime, 3, 1, 60), timer(tdInactive, 3, 0, 20),
	timer(tDereg, 2, 0.2, 2), timer(tDenReg, 0, 0, 10000), timer(queueTime, 60, 0, 3600),
	constant(nRandNR, 6, 1, 100), constant(nRandNE, 10, 1, 100), constant(nMaint, 4, 1, 100),
	constant(nSysErr, 2, 1, 3), constant(voteBlk, 10, 2, 10),
	constant(lUpper, -85, -130, 0), constant(lLower, -110, -130, 0), constant(lSquelch, -115, -130, 0),
}

// ParameterRanges lists what [Parameters] may hold.
func ParameterRanges() []ParameterRange { return slices.Clone(parameterRanges) }

// Parameters holds, by name, the parameters that differ from their defaults.
type Parameters map[string]float64

func (p Parameters) of(name fsm.Event) float64 {
	if value, ok := p[string(name)]; ok {
		return value
	}
	return parameterRanges[slices.IndexFunc(parameterRanges, func(r ParameterRange) bool { return r.Name == string(name) })].Default
}

func (p Parameters) count(name fsm.Event) int { return int(p.of(name)) }

// callTimerOf names the limit on a call's length (6.6.2.3.1.0, 6.6.3.3.1.0).
func callTimerOf(data, emergency bool) fsm.Event {
	switch {
	case emergency:
		return tEmergency
	case data:
		return tPacket
	}
	return tMSMS
}

// announced returns the call timers as the tokens that are no shorter.
func (p Parameters) announced() CallTimers {
	token := func(name fsm.Event, scale []timerRange) int {
		token := 1
		for float64(timerSeconds(token, scale)) < p.of(name) {
			token++
		}
		return token
	}
	voice := token(tMSMS, voiceTimer)
	return CallTimers{Emergency: token(tEmergency, emergencyTimer), Packet: token(tPacket, packetTimer), RadioToRadio: voice, Line: voice}
}

// seconds returns an announced limit, or 0 where the radio's own applies.
func (t CallTimers) seconds(name fsm.Event) float64 {
	switch name {
	case tEmergency:
		return float64(timerSeconds(t.Emergency, emergencyTimer))
	case tPacket:
		return float64(timerSeconds(t.Packet, packetTimer))
	}
	return float64(timerSeconds(t.RadioToRadio, voiceTimer))
}
