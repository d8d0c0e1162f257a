# The capture beside this file:
#   trunkwave synth testdata/dmr_site.yaml -o testdata/dmr_site_460M_24k.cu8 --truth none
version: 1
seconds: 8
band: {rate: 24k, center: 460M}
impairments: {es_n0_db: 24, offset: 430}
sites:
  - {protocol: dmr, channels: [{freq: 460M}]}
radios:
  - {name: alice, id: 1001, groups: [9]}
  - {name: bob, id: 1002, groups: [9]}
actions:
  - {at: 2.5, radio: alice, do: call, group: 9, seconds: 1.5}
  - {at: 7, radio: bob, do: text, to: alice, text: On my way}
