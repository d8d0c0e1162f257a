# Version 1 of the format, with its common keys and some of each protocol's. Never edit it.
version: 1
seconds: 30
seed: 5
band: {rate: 400k, center: 460 MHz, clock_ppm: 3, dc: 0.01, iq_gain_db: 0.1, iq_phase_deg: 0.5}
impairments: {es_n0_db: 34, offset: 100, drift_hz_per_s: 1, fading: static, block_loss: 0}
sites:
  - {name: hill, network: transit, protocol: dmr, colour_code: 5, net: 12, site: 3, authenticate: true, call_setup: foacsu,
     duplex: -10M, channels: [{number: 11, freq: 459.85M}, {number: 12, freq: 459.875M, uplink: 450M}],
     impairments: {interference: [{kind: fm, offset: 12.5k, level_db: -10}]}}
  - {name: harbour, protocol: tetra, mcc: 901, mnc: 9999, colour_code: 12, la: 40, barred: [2099], channels: [{freq: 459.9125M}]}
  - {name: quarry, protocol: nxdn, system: 77, site_code: 5, collect: 2, authenticate: true,
     channels: [{freq: 459.9625M}, {freq: 459.975M}]}
  - {name: depot, protocol: mpt1327, sys: 0x5109, channels: [{number: 38, freq: 460.025M}, {number: 40, freq: 460.05M}]}
  - {name: ridge, protocol: tetrapol, country: 2, base_network: 10, station: 7, scrambling: 67,
     channels: [{number: 2809, freq: 460.1M}, {number: 2811, freq: 460.125M}]}
radios:
  - &bus {site: hill, name: bus, id: 1001, groups: [9], hears: {hill: -80}, answer: accept, answer_after: 500ms, power_db: 0}
  - {<<: *bus, name: tram, id: 1002, on: false, position: {lat: 51.5, lon: -0.12}}
  - {site: harbour, name: pilot, id: 2001, groups: [101]}
  - {site: harbour, name: tug, id: 2002, groups: [101]}
  - {site: quarry, name: office, id: 2149, groups: [2059], keys: {1: 12345}}
  - {site: quarry, name: loader, id: 2150, groups: [2059], status: 12}
  - {site: depot, name: van1, id: 2200, groups: [6996], fleet: [200-3100-49, 200-5498-97]}
  - {site: depot, name: van2, id: 2201, groups: [6996]}
  - {site: ridge, name: engine, id: 101500001, groups: [311]}
  - {site: ridge, name: chief, id: 101500100, groups: [311]}
actions:
  - {at: 1, radio: tram, do: on}
  - {at: 5, radio: bus, do: call, to: tram, seconds: 2, emergency: true}
  - {at: 12, site: hill, do: lose, pdu: C_RAND, count: 1, skip: 0}
  - {at: 13, every: 4, times: 2, radio: tram, do: text, to: 1001, text: Held at Market Street}
  - {at: 22, site: hill, do: fail, channel: 12}
  - {at: 23, site: hill, do: restore, channel: 12}
  - {at: 24, radio: tram, do: off}
  - {at: 25, radio: bus, do: move, hears: {hill: -70}}
  - {at: 4, radio: pilot, do: call, group: 101, seconds: 2}
  - {at: 6.5, radio: tug, do: talk, seconds: 1}
  - {at: 8, radio: pilot, do: hangup}
  - {at: 14, radio: tug, do: data, to: pilot, data: c0ffee}
  - {at: 12, radio: office, do: call, group: 2059, seconds: 2, broadcast: true}
  - {at: 10, radio: van1, do: status, to: van2, status: 7}
  - {at: 15, radio: van1, do: call, group: 6996, seconds: 2}
  - {at: 12, radio: engine, do: call, group: 311, seconds: 2}
