# An MPT 1327 site with the MPT 1343 profile: a control channel and two for calls.
#
#   trunkwave simulate examples/mpt1327.yaml
#   trunkwave synth examples/mpt1327.yaml -o site.sigmf
#   trunkwave decode site.sigmf --mpt-fleet 200-3100-49 --mpt-fleet 200-5498-97 --record-audio calls
version: 1
seconds: 34
impairments: {es_n0_db: 40}

sites:
  - name: hill
    protocol: mpt1327
    sys: 0x5109
    channels:
      - {number: 38, freq: 460.0125M} # the first is the control channel
      - {number: 40, freq: 460.0375M}
      - {number: 36, freq: 459.9875M}

# An identity is prefix x 8192 + ident. These are units 20 to 23 of fleet 200 3100,
# and group 90 of fleet 200 5498. "fleet" has the highest numbers that a radio may dial.
radios:
  - {name: depot, id: 2200, groups: [6996], fleet: [200-3100-49, 200-5498-97]}
  - {name: van1, id: 2201, groups: [6996], answer_after: 0.5}
  - {name: van2, id: 2202, groups: [6996], answer_after: 0.5}
  - {name: van3, id: 2203}

actions:
  # The depot dials van1, which rings, answers and replies.
  - {at: 4, radio: depot, do: dial, keys: "21#", seconds: 1.5, hold: 2.5}
  - {at: 8.5, radio: van1, do: talk, seconds: 1}
  - {at: 7, radio: van2, do: text, to: van3, text: "Gate 4 is shut: use the north entrance"}

  # Van3 sends its calls to van2, so the depot's status ends up there.
  - {at: 12, radio: van3, do: divert, to: van2}
  - {at: 14, radio: depot, do: status, to: van3, status: 7}

  # A group call, during which van3 makes an emergency call to the operator.
  - {at: 20, radio: depot, do: call, group: 6996, seconds: 4}
  - {at: 22, radio: van3, do: dial, keys: "999#", seconds: 2}

  - {at: 28, site: hill, do: move_control, channel: 40}
  - {at: 30, site: hill, do: announce, group: 6996, text: Control is now on 40}
