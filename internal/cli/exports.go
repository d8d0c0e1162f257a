package cli

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/gsmtap"
	"github.com/trunkwave/trunkwave/internal/vocoder"
	"github.com/trunkwave/trunkwave/l3"
)

// exportFlags say what is handed to other programs.
type exportFlags struct {
	vocoder, pcap, gsmtap string
}

func (f *exportFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.vocoder, "record-vocoder", "", "write each clear DMR, NXDN or TETRA call's vocoder frames as a file in `DIR`")
	flags.StringVar(&f.pcap, "pcap", "", "write TETRA's signalling to a capture `FILE` for Wireshark")
	flags.StringVar(&f.gsmtap, "gsmtap", "", "send TETRA's signalling as GSMTAP over UDP to `HOST[:PORT]`")
}

func (f *exportFlags) attach(o *outputs) error {
	if f.vocoder != "" {
		o.attachments = append(o.attachments, func(_ origin, config *graph.Config) (sink, error) {
			config.Vocoder = true
			recorder, err := vocoder.NewRecorder(f.vocoder)
			if err != nil {
				return nil, err
			}
			return outlastFailures(recorder, o.log), nil
		})
	}
	if f.gsmtap != "" {
		sender, err := gsmtap.Dial(f.gsmtap)
		if errors.Is(err, gsmtap.ErrAddress) {
			return usagef("--gsmtap %q: %w", f.gsmtap, err)
		} else if err != nil {
			return fmt.Errorf("--gsmtap: %w", err)
		}
		o.addTap(&tap{flag: "--gsmtap", out: sender, lossy: true})
	}
	if f.pcap == standardInput {
		return usagef("--pcap needs a file or a named pipe: standard output has the events")
	} else if f.pcap != "" {
		file, err := gsmtap.Create(f.pcap)
		if err != nil {
			return fmt.Errorf("--pcap: %w", err)
		}
		o.addTap(&tap{flag: "--pcap", out: file})
	}
	return nil
}

// tap takes the GSMTAP packets of all inputs. Its failure does not stop decoding.
type tap struct {
	flag string
	out  interface {
		Write(time.Time, []byte) error
		Close() error
	}
	// lossy is set if it may go on after a failure.
	lossy   bool
	log     zerolog.Logger
	packets int
	failure error
}

func (o *outputs) addTap(t *tap) {
	t.log, o.closers = o.log, append(o.closers, t)
	o.attachments = append(o.attachments, func(in origin, config *graph.Config) (sink, error) {
		if len(config.Protocols) > 0 && !slices.Contains(config.Protocols, "tetra") {
			return nil, usagef("%s is for TETRA, which --protocol leaves out", t.flag)
		}
		config.Detail = l3.Blocks
		input := &tapInput{tap: t, start: in.run.Start}
		if input.start.IsZero() {
			input.start = time.Now()
		}
		return input, nil
	})
}

func (t *tap) write(at time.Time, packet []byte) {
	if t.packets++; t.failure != nil && !t.lossy {
		return
	}
	if err := t.out.Write(at, packet); err != nil && t.failure == nil {
		t.failure = err
		t.log.Error().Msgf("%s: %v: decoding goes on", t.flag, err)
	}
}

func (t *tap) Close() error {
	if t.packets == 0 {
		t.log.Warn().Msgf("%s: no packets: Wireshark reads only TETRA, and none was heard", t.flag)
	}
	if err := errors.Join(t.failure, t.out.Close()); err != nil {
		return fmt.Errorf("%s is incomplete: %w", t.flag, err)
	}
	return nil
}

// tapInput is the sink of one input.
type tapInput struct {
	tap     *tap
	start   time.Time
	encoder gsmtap.Encoder
}

func (s *tapInput) Handle(e l3.Event) error {
	if packet := s.encoder.Packet(e); packet != nil {
		offset := seconds(e.Head().T)
		s.tap.write(s.start.Add(offset.duration()).Round(time.Microsecond), packet)
	}
	return nil
}

func (*tapInput) Close() error { return nil }
