// Package cputime reads the processor time of this process, which says more of its
// speed than the clock does on a busy machine.
package cputime

import "time"

// Used returns the time so far, of all threads, in the program and in the system.
func Used() time.Duration { return used() }
