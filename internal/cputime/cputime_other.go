//go:build !unix && !windows

package cputime

import "time"

var start = time.Now()

// The clock stands in where the system keeps no account.
func used() time.Duration { return time.Since(start) }
