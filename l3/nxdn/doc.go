// Package nxdn is layer 3 of NXDN: its messages, a [Monitor] and [Joiner] that turn
// those of Type-D, Type-C and conventional systems into events, the state machines of
// a Type-D [Radio] and [Controller], and an idle Type-C [ControlChannel].
//
// Clause numbers refer to NXDN TS 1-A version 1.3 unless they name TS 1-F, the
// procedures of Type-D. TS 1-E, which lays out Type-D's messages, was not to be
// had: docs/nxdn.md says what each of those layouts rests on.
//
// A [Parser] reads a message from a block of layer 2, and [Frame.Encode] writes one.
package nxdn
