# An NXDN Type-D site of three repeaters. There is no control channel: repeater 1 is
# every radio's home, and says where their calls have gone.
#
#   trunkwave simulate examples/nxdn.yaml
#   trunkwave synth examples/nxdn.yaml -o nxdn.sigmf-data
version: 1
seconds: 34

sites:
  - name: quarry
    protocol: nxdn
    system: 77
    site_code: 5
    collect: 3          # where radios register
    authenticate: true  # check each radio's serial number as it does
    channels:
      - {number: 1, freq: 460.1M}
      - {number: 2, freq: 460.1125M}
      - {number: 3, freq: 460.125M}

# An identity is 2048 times its prefix plus its number: 2149 is radio 101 of prefix 1.
radios:
  - {name: office, id: 2149, groups: [2059], keys: {1: 12345}}
  - {name: loader, id: 2150, groups: [2059], keys: {1: 12345}}
  - {name: truck, id: 2151, groups: [2060], status: 12}
  - {name: gate, id: 2152, groups: [2060]}

actions:
  # The second call finds the home repeater busy, and takes a free one.
  - {at: 8, radio: office, do: call, group: 2059, seconds: 4, tone: true}
  - {at: 9, radio: truck, do: call, group: 2060, seconds: 2}
  - {at: 13.5, radio: gate, do: text, to: truck, text: Weighbridge is clear}
  - {at: 16, radio: office, do: poll, to: truck}

  # Scrambled under key 1, and a data call at the same time.
  - {at: 18, radio: loader, do: call, to: office, seconds: 2, key: 1}
  - {at: 19, radio: truck, do: data, to: gate, data: 00 01 27 10 00 00 5d c0}

  - {at: 22.5, radio: office, do: dial, number: "5550123", seconds: 2}
  - {at: 27, radio: truck, do: call, group: 2060, seconds: 2, emergency: true}
  - {at: 30.5, radio: gate, do: off}
