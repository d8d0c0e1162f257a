// Package mpt1327 is layer 3 of MPT 1327 (1997 issue) with the profile of MPT 1343:
// its messages, numbering and channel plans, a [Monitor] and [Joiner] that turn the
// messages into events, and the state machines of a [Radio] and a [Controller].
//
// Clause numbers refer to MPT 1327 unless they name MPT 1343.
//
// A [Parser] reads a PDU from a message of the link layer, and [pdu.Encode] writes one.
package mpt1327
