package tsdu

import "github.com/trunkwave/trunkwave/mac/pdu"

// Datagram is D_DATAGRAM, or the D_DATAGRAM_NOTIFY that announces one and has no
// data (4.4.27, 4.4.28).
type Datagram struct {
	Code Op
	// Priority is a whole octet, since the implementations differ on its half.
	Priority, Reference int
	Key                 Key
	Data                []byte
}

// Op implements [TSDU].
func (t *Datagram) Op() Op { return t.Code }

// Layout implements [TSDU].
func (t *Datagram) Layout(c *pdu.Codec) {
	pdu.Uint(c, "priority_octet", 8, &t.Priority)
	pdu.Uint(c, "message_reference", 16, &t.Reference)
	if t.Key.layout(c, "key"); t.Code == DDatagram {
		tail(c, "data", &t.Data)
	}
}

// UDPMessage is the mode of a transfer that has a third parameter (5.3.71).
const UDPMessage = 8

// Transfer names the application of a data connection.
type Transfer struct{ Mode, First, Second int }

func (t *Transfer) layout(c *pdu.Codec) {
	c.Reserved(4)
	pdu.Uint(c, "trans_mode", 4, &t.Mode)
	pdu.Uint(c, "trans_param1", 16, &t.First)
	pdu.Uint(c, "trans_param2", 16, &t.Second)
}

// UplinkRequest is U_DATA_REQUEST (4.4.97).
type UplinkRequest struct{ Transfer }

// Op implements [TSDU].
func (*UplinkRequest) Op() Op { return UDataRequest }

// Layout implements [TSDU].
func (t *UplinkRequest) Layout(c *pdu.Codec) { t.layout(c) }

// DataChallenge is D_DATA_AUTHENTICATION (4.4.22).
type DataChallenge struct {
	Challenge Challenge
	Cipher    Key
}

// Op implements [TSDU].
func (*DataChallenge) Op() Op { return DDataAuthentication }

// Layout implements [TSDU].
func (t *DataChallenge) Layout(c *pdu.Codec) {
	t.Challenge.Layout(c)
	t.Cipher.layout(c, "cipher_key")
}

// DownlinkRequest is D_DATA_REQUEST (4.4.26).
type DownlinkRequest struct {
	DataChallenge
	Transfer
	Third int
}

// Op implements [TSDU].
func (*DownlinkRequest) Op() Op { return DDataRequest }

// Layout implements [TSDU].
func (t *DownlinkRequest) Layout(c *pdu.Codec) {
	t.DataChallenge.Layout(c)
	if t.layout(c); t.Mode == UDPMessage {
		pdu.Uint(c, "trans_param3", 16, &t.Third)
	}
}

// ConnectDCH is D_CONNECT_DCH (4.4.20).
type ConnectDCH struct {
	LowLayer int
	Assignment
}

// Op implements [TSDU].
func (*ConnectDCH) Op() Op { return DConnectDCH }

// Layout implements [TSDU].
func (t *ConnectDCH) Layout(c *pdu.Codec) {
	pdu.Uint(c, "dch_low_layer", 8, &t.LowLayer)
	t.layout(c)
}
