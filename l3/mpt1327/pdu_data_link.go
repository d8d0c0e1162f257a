package mpt1327

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Job names a message that controls a standard data transaction (clause 5.3).
type Job uint8

// The jobs. Those with two names have the second from a radio.
const (
	JobDAL       Job = 0
	JobDALG      Job = 1
	JobDALN      Job = 2
	JobGO        Job = 3
	JobDACKZ     Job = 4
	jobDACKD     Job = 5
	JobDAHY      Job = 8
	JobDRQG      Job = 10
	JobExpedited Job = 12 // DAHYZ or DRQZ
	jobClose     Job = 14 // DAHYX or DRQX
	JobRLA       Job = 15
)

var dataControl = category(categoryDataTraffic).then(1, 0)

// layout passes the opcode of a message that may have any of the allowed jobs.
func (j *Job) layout(c *pdu.Codec, allowed ...Job) {
	dataControl.layout(c)
	pdu.Uint(c, "", 4, j)
	for _, job := range allowed {
		if *j == job {
			return
		}
	}
	c.Fail("job", pdu.ErrMalformed)
}

// DACK acknowledges a data item, and marks a random access frame or invites the
// next fragment (clause 5.8.2).
type DACK struct {
	// Job is JobDAL, JobDALG, JobDALN or JobGO.
	Job Job
	// Acknowledged is ATRANS and Invited is RTRANS.
	Acknowledged, Invited uint16
	Positive              bool
	WillSend              uint8
	Item                  uint8
	// Wait and Frame belong to a frame mark, and CanReceive to GO.
	Wait, Frame, CanReceive uint8
}

// Name returns "DACK+" and the name of the job.
func (m *DACK) Name() string {
	return describe.Name(m.Job, "DACK+DAL", "DACK+DALG", "DACK+DALN", "DACK+GO")
}

// Layout implements [pdu.PDU].
func (m *DACK) Layout(c *pdu.Codec) {
	addressBit(c)
	pdu.Uint(c, "atrans", transactionBits, &m.Acknowledged)
	pdu.Uint(c, "rtrans", transactionBits, &m.Invited)
	m.Job.layout(c, JobDAL, JobDALG, JobDALN, JobGO)
	if m.Job == JobGO {
		c.Reserved(3)
		c.Bool("p_n", &m.Positive)
		c.Reserved(1)
		pdu.Uint(c, "rnitel", itemLengthBits, &m.CanReceive)
	} else {
		pdu.Uint(c, "wf", 3, &m.Wait)
		c.Bool("p_n", &m.Positive)
		c.Reserved(2)
		pdu.Uint(c, "dn", 5, &m.Frame)
	}
	pdu.Uint(c, "tnitel", itemLengthBits, &m.WillSend)
	pdu.Uint(c, "itenum", 1, &m.Item)
}

// DACKD is the general acknowledgement of standard data (clause 5.8.1).
type DACKD struct {
	Address     Address
	Reason      uint8
	Transaction uint16
}

// Name returns "DACKD".
func (*DACKD) Name() string { return "DACKD" }

// Layout implements [pdu.PDU].
func (m *DACKD) Layout(c *pdu.Codec) {
	addressed(c, &m.Address, dataControl.then(4, uint64(jobDACKD)))
	c.Reserved(5)
	pdu.Uint(c, "reason", 3, &m.Reason)
	pdu.Uint(c, "trans", transactionBits, &m.Transaction)
}

// Expedited is expedited data, such as a reset, or its acknowledgement (clauses
// 5.8.3, 5.8.5 and 5.8.9).
type Expedited struct {
	// Job is JobExpedited or JobDACKZ. FromRadio is not on the air.
	Job         Job
	FromRadio   bool
	Transaction uint16
	Type, Cause uint8
	// Spare holds the two fields that the spare types may use.
	Spare [2]uint16
}

// Name returns "DACKZ", "DRQZ" or "DAHYZ".
func (m *Expedited) Name() string {
	switch {
	case m.Job == JobDACKZ:
		return "DACKZ"
	case m.FromRadio:
		return "DRQZ"
	}
	return "DAHYZ"
}

// Layout implements [pdu.PDU].
func (m *Expedited) Layout(c *pdu.Codec) {
	addressBit(c)
	pdu.Uint(c, "trans", transactionBits, &m.Transaction)
	pdu.Uint(c, "spre1", 10, &m.Spare[0])
	m.Job.layout(c, JobExpedited, JobDACKZ)
	pdu.Uint(c, "sx", 3, &m.Type)
	pdu.Uint(c, "spre2", 7, &m.Spare[1])
	pdu.Uint(c, "cause", 8, &m.Cause)
}

// Prompt asks the other end of a transaction to answer (DAHY, clause 5.8.4), to
// repeat its acknowledgement (RLA, 5.8.7) or to repeat a group message (DRQG, 5.8.8).
type Prompt struct {
	// Job is JobDAHY, JobRLA or JobDRQG.
	Job         Job
	Transaction uint16
	Spare       uint8
}

// Name returns the mnemonic of the job.
func (m *Prompt) Name() string {
	switch m.Job {
	case JobDAHY:
		return "DAHY"
	case JobRLA:
		return "RLA"
	}
	return "DRQG"
}

// Layout implements [pdu.PDU].
func (m *Prompt) Layout(c *pdu.Codec) {
	// The job comes after the field whose form it gives.
	const jobAt = 26
	if bits := c.Rest(); len(bits) >= jobAt+4 {
		m.Job = Job(bits[jobAt : jobAt+4].Uint())
	}
	addressBit(c)
	pdu.Uint(c, "trans", transactionBits, &m.Transaction)
	if m.Job == JobDRQG {
		pdu.Uint(c, "spare", 7, &m.Spare)
		c.Reserved(3)
		m.Job.layout(c, JobDRQG)
		c.Reserved(18)
		return
	}
	c.Reserved(10)
	m.Job.layout(c, JobDAHY, JobRLA)
	spareBits := 8
	if m.Job == JobRLA {
		spareBits = 6
	}
	c.Reserved(18 - spareBits)
	pdu.Uint(c, "spare", spareBits, &m.Spare)
}

// Close ends one or all of a radio's transactions (clauses 5.8.6 and 5.8.10).
type Close struct {
	// FromRadio is not on the air.
	FromRadio bool
	Address   Address
	// OnlyOne (I/T) and Respond come from a controller.
	OnlyOne, Respond bool
	// Type is TOC: 0 when the transfer is abandoned and 1 when it is complete.
	Type        uint8
	Spare       uint8
	Transaction uint16
}

// Name returns "DRQX" or "DAHYX".
func (m *Close) Name() string {
	if m.FromRadio {
		return "DRQX"
	}
	return "DAHYX"
}

// Layout implements [pdu.PDU].
func (m *Close) Layout(c *pdu.Codec) {
	addressed(c, &m.Address, dataControl.then(4, uint64(jobClose)))
	if m.FromRadio {
		pdu.Uint(c, "spre", 5, &m.Spare)
	} else {
		c.Bool("i_t", &m.OnlyOne)
		c.Bool("resp", &m.Respond)
		pdu.Uint(c, "spre", 3, &m.Spare)
	}
	pdu.Uint(c, "toc", 3, &m.Type)
	pdu.Uint(c, "trans", transactionBits, &m.Transaction)
}
