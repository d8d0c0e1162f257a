// Package dmr is layer 3 of DMR: the PDUs of ETSI TS 102 361 parts 1 to 4 and of
// the common vendor networks, a [Monitor] and [Joiner] that turn them into events,
// and the state machines of a Tier III [Radio] and [Controller].
//
// Clause and table numbers refer to part 4, TS 102 361-4 V1.9.1, unless they
// name part 1, V2.5.1. The PDUs of parts 2 and 3 and of vendors follow what
// other decoders agree on; docs/dmr.md says which are proven on real signals.
//
// [Parse] reads a PDU from a message of layer 2, and [pdu.Encode] writes one.
package dmr
