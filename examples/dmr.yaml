# A DMR Tier III site with two channels. docs/dmr-stations.md lists every key.
#
#   trunkwave simulate examples/dmr.yaml
#   trunkwave synth examples/dmr.yaml -o dmr.wav
version: 1
seconds: 32
band: {rate: 96k, center: 460.02M}

sites:
  - name: hill
    protocol: dmr
    colour_code: 5
    net: 12
    site: 3
    authenticate: true   # challenge each radio as it registers
    call_setup: foacsu   # an individual call gets its channel once it is answered
    channels:
      - {number: 11, freq: 460M}   # slot 1 is the control channel
      - {number: 12, freq: 460.0375M}

radios:
  - {name: alice, id: 2001, groups: [101]}
  - {name: bob, id: 2002, groups: [101, 102], position: {lat: 51.5007, lon: -0.1246}}
  - {name: carol, id: 2003, groups: [102], power_save: 1}
  - {name: dave, id: 2004, groups: [101], on: false}

actions:
  # Alice talks to her group and lets go, Bob replies, and Dave enters late.
  - {at: 4, radio: alice, do: call, group: 101, seconds: 3, hang_up: false}
  - {at: 5, radio: dave, do: on}
  - {at: 6, radio: bob, do: talk, seconds: 2}
  - {at: 11, radio: alice, do: hangup}

  # Carol is asleep, so the site waits for her power save frame.
  - {at: 13, radio: dave, do: text, to: carol, text: Meet at gate 4}
  - {at: 14, radio: alice, do: poll, to: bob, for: location}
  - {at: 16, radio: bob, do: call, to: carol, seconds: 2}
  - {at: 17, radio: dave, do: data, to: alice, data: 48656c6c6f}

  - {at: 22, radio: carol, do: status, to: alice, status: 7}
  - {at: 23, site: hill, do: stun, to: dave}
  - {at: 24, radio: carol, do: call, group: 102, seconds: 2, emergency: true}
  - {at: 28, site: hill, do: revive, to: dave}
  - {at: 29, radio: bob, do: off}
