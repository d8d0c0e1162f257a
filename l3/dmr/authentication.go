package dmr

import (
	"crypto/rc4"
	"math/rand/v2"
)

// Key is the secret that a radio shares with its network (6.4.8.1).
type Key [16]byte

// Authenticator answers a challenge of 24 bits with 24 bits. A nil one is the
// algorithm of 6.4.8.0.
type Authenticator func(key Key, challenge uint32) uint32

func (a Authenticator) answer(key Key, challenge Address) Address {
	if a != nil {
		return Address(a(key, uint32(challenge))) & allOfNetwork
	}
	const discarded = 256
	cipher, _ := rc4.NewCipher(append([]byte{byte(challenge >> 16), byte(challenge >> 8), byte(challenge)}, key[:]...)) // its length is valid
	var stream [discarded + 3]byte
	cipher.XORKeyStream(stream[:], stream[:])
	return Address(stream[discarded])<<16 | Address(stream[discarded+1])<<8 | Address(stream[discarded+2])
}

func newChallenge(rng *rand.Rand) Address { return Address(rng.Uint32N(uint32(lastChallenge) + 1)) }
