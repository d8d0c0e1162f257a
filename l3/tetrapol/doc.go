// Package tetrapol is the application layer of TETRAPOL: a [Monitor] and [Joiner] that
// turn its cells, registrations, calls, emergencies and messages into events, and the
// state machines of a [Radio] and a [Controller].
//
// Clause numbers refer to PAS 0001-3-1.
package tetrapol
