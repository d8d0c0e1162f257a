# A TETRAPOL cell: registrations, a group call with a reply, a private call, a text
# and a crisis open channel. Every answer here has a public coding, so the scenario
# can be rendered as well as simulated.
#
#   trunkwave simulate examples/tetrapol.yaml
#   trunkwave synth examples/tetrapol.yaml -o cell.cs16
version: 1
seconds: 34

sites:
  - name: ridge
    protocol: tetrapol
    country: 2
    base_network: 10
    station: 7
    scrambling: 67
    channels: # the first is the control channel
      - {number: 2801, freq: 460.0M}
      - {number: 2803, freq: 460.025M}
      - {number: 2805, freq: 460.05M}

radios: # an identity is the nine RFSI digits
  - {name: engine, id: 101500001, groups: [311]}
  - {name: ladder, id: 101500002, groups: [311]}
  - {name: chief, id: 101500100, groups: [312], answer_after: 0.5}
  - {name: medic, id: 101700001, groups: [312]}

actions:
  - {at: 6, radio: engine, do: call, group: 311, seconds: 2}
  - {at: 8.5, radio: ladder, do: talk, seconds: 1}
  - {at: 9, radio: medic, do: text, to: chief, text: Two casualties at gate 4}
  - {at: 14, radio: medic, do: call, to: chief, seconds: 2, hold: 2}
  - {at: 19.5, radio: chief, do: talk, seconds: 1}
  - {at: 17, site: ridge, do: announce, group: 311, text: Hydrant 12 is dry}
  - {at: 24, radio: ladder, do: call, group: 311, emergency: true, seconds: 2}
