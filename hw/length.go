package hw

import "time"

// Duration is how long the samples that are read last. It is 0 where that is not known
// before they are read, as for a stream or a compressed file.
func (r *Recording) Duration() time.Duration {
	if !r.in.isPlainFile() || r.info.Rate <= 0 {
		return 0
	}
	return duration(r.length(), r.info.Rate)
}
