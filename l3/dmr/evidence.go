package dmr

import (
	"cmp"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
)

// weight is how far one message can be believed.
type weight int

const (
	// weak is a message with a short check or a keyed one.
	weak weight = 1
	// strong is one that passed a check of 16 bits or more.
	strong weight = 2

	toLearn  = strong
	toChange = 2 * strong
)

func weightOf(msg *mac.Message) weight {
	switch msg.Kind {
	case mac.CSBK, mac.MBC, mac.VoiceHeader, mac.Terminator, mac.PIHeader, mac.USBD, mac.DataHeader, mac.Packet:
		if !msg.Keyed {
			return strong
		}
	}
	return weak
}

// belief is a fact about a site that no single weak message can set, and no
// single message can change.
type belief[T comparable] struct {
	l3.Optional[T]
	rival   T
	support weight
}

// observe takes a sighting and reports whether it set or changed the belief.
// Only sightings in a row add up.
func (b *belief[T]) observe(value T, w weight) bool {
	if b.Known && value == b.Value {
		b.support = 0
		return false
	}
	if value != b.rival {
		b.rival, b.support = value, 0
	}
	b.support += w
	if b.support < toLearn || b.Known && b.support < toChange {
		return false
	}
	b.Optional, b.support = l3.Some(value), 0
	return true
}

// beliefs is a list of beliefs in the order of their keys.
type beliefs[T comparable] []keyedBelief[T]

type keyedBelief[T comparable] struct {
	key int
	belief[T]
}

// maxBeliefs bounds a site's neighbours, and its channels.
const maxBeliefs = 256

func (bs beliefs[T]) find(key int) (int, bool) {
	return slices.BinarySearchFunc(bs, key, func(b keyedBelief[T], key int) int { return cmp.Compare(b.key, key) })
}

func (bs *beliefs[T]) observe(key int, value T, w weight) bool {
	i, found := bs.find(key)
	if !found {
		if len(*bs) == maxBeliefs {
			*bs = slices.DeleteFunc(*bs, func(b keyedBelief[T]) bool { return !b.Known })
		}
		if len(*bs) == maxBeliefs {
			return false
		}
		i, _ = bs.find(key)
		*bs = slices.Insert(*bs, i, keyedBelief[T]{key: key})
	}
	return (*bs)[i].observe(value, w)
}

// get returns the zero value for a key that is not believed.
func (bs beliefs[T]) get(key int) (value T) {
	if i, found := bs.find(key); found {
		value = bs[i].Value
	}
	return value
}
