package graph

import (
	"fmt"
	"slices"
	"strings"
)

// protocols is the table of protocols, in the order in which ties are settled.
var protocols = []*protocol{
	&dmrProtocol,
	&tetraProtocol,
	&nxdnProtocol,
	&mpt1327Protocol,
	&tetrapolProtocol,
}

// Protocols returns the names of the protocols that can be received.
func Protocols() []string {
	var names []string
	for _, p := range protocols {
		names = append(names, p.name)
	}
	return names
}

// activeProtocol is a protocol that has been started for a run.
type activeProtocol struct {
	*protocol
	family
	vocoder bool
}

func startProtocols(config Config) ([]*activeProtocol, error) {
	for _, name := range config.Protocols {
		if !slices.Contains(Protocols(), name) {
			return nil, fmt.Errorf("%w: unknown protocol %q: use %s", ErrConfig, name, strings.Join(Protocols(), ", "))
		}
	}
	var active []*activeProtocol
	for _, p := range protocols {
		if len(config.Protocols) > 0 && !slices.Contains(config.Protocols, p.name) {
			continue
		}
		f, err := p.start(config)
		if err != nil {
			return nil, fmt.Errorf("%w: %s: %w", ErrConfig, p.name, err)
		}
		active = append(active, &activeProtocol{p, f, config.Vocoder})
	}
	return active, nil
}
