# The options of trunkwave.service, which runs `trunkwave decode`.
# Keys are the flags of `trunkwave decode --help`; see /usr/share/doc/trunkwave/docs/install.md.
# Set center, which `trunkwave scan` finds, and then: systemctl enable --now trunkwave
version: 1

decode:
  input: rtlsdr
  #center: 460M
  #gain: 32.8
  #protocol: [dmr, tetra]
  #talkgroups: /etc/trunkwave/talkgroups.csv

  db: history.db # in /var/lib/trunkwave
  retention: 30d
  #record-audio: audio

  http: 8080 # for other machines too: 0.0.0.0:8080, with a token of 16 characters or more
  #http-token: CHANGE-ME
