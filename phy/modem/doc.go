// Package modem turns symbols into samples, and samples into soft bits, for each
// modulation that the protocols use.
package modem
