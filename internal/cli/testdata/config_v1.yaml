# Every release must read this file as it stands. Put new keys in a new file.
version: 1

decode:
  input:
    - rtlsdr:roof,center=460M,bias-tee
    - rtlsdr:shed,center=165M
  rate: 2.4M
  gain: 32.8
  ppm: -1.5
  amp: no
  json: true
  listen: yes
  protocol: [dmr, nxdn]
  mpt-fleet: 245-3100-49
  nxdn-seed: 0228
  tetra-cell: 262:1001:5
  duration: 1:30
  talkgroups: ~/county.csv
  <<: &shared
    db: history.db
    retention: 30d
    nats: nats://roof:secret@localhost:4222
    http: :8080
    http-host: [radio.example, scanner.example]
    http-token: 0123456789abcdef

serve:
  <<: *shared
  http: 8081

scan:
  input: hackrf
  from: 450M
  to: 470 MHz

synth:
  protocol: tetra
  seed: 7
  output: site.wav

demo:
