// Package tetra is layer 3 of TETRA V+D: the PDUs of MLE, CMCE, MM and SDS-TL, a
// [Monitor] and [Joiner] that turn them into events, and the state machines of a
// [Radio] and a [Controller].
//
// Clause and table numbers refer to ETSI TS 100 392-2 V3.10.1, and those marked
// "part 7" to ETSI EN 300 392-7 V3.5.1.
//
// [Parse] reads a PDU from an SDU of layer 2. The PDUs' types are not exported:
// [pdu.Describe] lists their fields.
package tetra
