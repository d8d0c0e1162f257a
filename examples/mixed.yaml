# A band with a site of each protocol, as a dongle would hear it: at different
# strengths, each a little off frequency, one fading, and with a DC spike.
#
#   trunkwave synth examples/mixed.yaml -o band.sigmf-data
#   trunkwave decode band.sigmf-meta
version: 1
seconds: 36
band: {rate: 400k, center: 460M, dc: 0.01}

sites:
  - name: transit
    protocol: dmr
    impairments: {es_n0_db: 32, offset: 310}
    channels: [{number: 11, freq: 459.8375M}, {number: 12, freq: 459.8625M}]
  - name: harbour
    protocol: tetra
    impairments: {es_n0_db: 34, offset: -120, fading: RA20}
    channels: [{freq: 459.9125M}]
  - name: quarry
    protocol: nxdn
    impairments: {es_n0_db: 26, offset: 90}
    channels: [{number: 1, freq: 459.9625M}, {number: 2, freq: 459.975M}]
  - name: couriers
    protocol: mpt1327
    impairments: {es_n0_db: 38, offset: -260}
    channels: [{number: 38, freq: 460.025M}, {number: 40, freq: 460.05M}]
  - name: rescue
    protocol: tetrapol
    impairments: {es_n0_db: 22, offset: 170}
    channels: [{number: 2809, freq: 460.1M}, {number: 2811, freq: 460.125M}, {number: 2813, freq: 460.15M}]

radios:
  - {site: transit, name: dispatch, id: 1001, groups: [9, 10]}
  - {site: transit, name: bus4, id: 1004, groups: [9]}
  - {site: transit, name: tram7, id: 1007, groups: [10]}
  - {site: harbour, name: control, id: 2001, groups: [101]}
  - {site: harbour, name: pilot, id: 2002, groups: [101]}
  - {site: harbour, name: tug, id: 2003, groups: [101]}
  - {site: quarry, name: office, id: 2149, groups: [2059]}
  - {site: quarry, name: loader, id: 2150, groups: [2059]}
  - {site: couriers, name: depot, id: 2200, groups: [6996]}
  - {site: couriers, name: van1, id: 2201, groups: [6996], answer_after: 0.5}
  - {site: rescue, name: engine, id: 101500001, groups: [311]}
  - {site: rescue, name: chief, id: 101500100, groups: [311], answer_after: 0.5}

# Each comes round again in half a minute, for as long as --seconds says.
actions:
  - {at: 4, every: 30, radio: dispatch, do: call, group: 9, seconds: 3}
  - {at: 12, every: 30, radio: tram7, do: text, to: dispatch, text: Held at Market Street}
  - {at: 16, every: 30, radio: bus4, do: call, to: dispatch, seconds: 2}
  - {at: 24, every: 30, radio: tram7, do: call, group: 10, seconds: 2, emergency: true}

  - {at: 3, every: 30, radio: control, do: call, group: 101, seconds: 2}
  - {at: 5.5, every: 30, radio: pilot, do: talk, seconds: 2}
  - {at: 14, every: 30, radio: control, do: text, to: tug, text: Berth 7 is clear}
  - {at: 18, every: 30, radio: tug, do: position, to: control, lat: 53.5461, lon: 9.9661}
  - {at: 21, every: 30, radio: pilot, do: call, to: tug, seconds: 2}

  - {at: 9, every: 30, radio: office, do: call, group: 2059, seconds: 3}
  - {at: 16, every: 30, radio: loader, do: text, to: office, text: Weighbridge is clear}
  - {at: 23, every: 30, radio: loader, do: call, to: office, seconds: 2}

  - {at: 7, every: 30, radio: depot, do: call, to: van1, seconds: 3}
  - {at: 15, every: 30, radio: van1, do: status, to: depot, status: 7}
  - {at: 19, every: 30, radio: depot, do: call, group: 6996, seconds: 3}
  - {at: 27, every: 30, radio: van1, do: text, to: depot, text: Gate 4 is shut}

  - {at: 8, every: 30, radio: engine, do: call, group: 311, seconds: 2}
  - {at: 17, every: 30, radio: chief, do: text, to: engine, text: Hydrant 12 is dry}
  - {at: 22, every: 30, radio: chief, do: call, to: engine, seconds: 2}
