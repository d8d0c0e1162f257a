# A TETRA cell with two carriers. Slot 1 of the first is its control channel.
#
#   trunkwave simulate examples/tetra.yaml
#   trunkwave synth examples/tetra.yaml -o tetra.wav
version: 1
seconds: 30

sites:
  - name: harbour
    protocol: tetra
    mcc: 901
    mnc: 9999
    colour_code: 12
    la: 40
    barred: [2099]             # refused as an illegal MS
    channels:
      - freq: 460.0125M
      - freq: 460.0625M

radios:
  - {name: control, id: 2001, groups: [101, 102]}
  - {name: pilot, id: 2002, groups: [101]}
  - {name: tug, id: 2003, groups: [101], answer_after: 1.5}
  - {name: crane, id: 2004, groups: [102], economy: 3}   # listens to one frame in six
  - {name: stranger, id: 2099, on: false}

actions:
  # A group call. The pilot's turn is queued, and the tug interrupts the pilot.
  - {at: 2, radio: control, do: call, group: 101, seconds: 3}
  - {at: 3.5, radio: pilot, do: talk, seconds: 4}
  - {at: 6.5, radio: tug, do: talk, seconds: 1.5, priority: 2}

  # Short data. The text is long enough to go in fragments.
  - {at: 4, radio: crane, do: status, to: control, status: 32770}
  - {at: 12, radio: control, do: text, to: crane, text: "Berth 7 is clear. Start on hold 2 at 14:30, and mind the gangway."}
  - {at: 13, radio: tug, do: position, to: control, lat: 53.5461, lon: 9.9661}

  # An individual call that rings, in which each talks once.
  - {at: 14, radio: pilot, do: call, to: tug, seconds: 2}
  - {at: 17.5, radio: tug, do: talk, seconds: 1.5}

  - {at: 15, radio: stranger, do: on}
  - {at: 16, radio: crane, do: attach, group: 101}

  # An emergency, which the crane now hears too.
  - {at: 22.5, radio: tug, do: call, group: 101, seconds: 2, emergency: true}
  - {at: 28, radio: pilot, do: off}
