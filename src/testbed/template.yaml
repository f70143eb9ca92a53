# yaml-language-server: $schema=testbed.schema.json
# As it stands, this file fits mcvet's own simulator:
#   mcvet serve --role server --testbed testbed.yaml &
#   mcvet run --testbed testbed.yaml
version: 2

role: server                # client, participating, controlling, non-controlling or server
target: 127.0.0.1:5060      # [udp://|tcp://|tls://]host:port
# release: 19               # the 3GPP release that it claims; without it, every release's behaviour passes
# listen: 127.0.0.1:5070    # where mcvet listens, if the target must know it beforehand
# outbound-proxy: tcp://pcscf.example.org:5060
# core: { passes: [Resource-Priority] }    # what a SIP core on the way is known not to remove

preamble:                   # without it, mcvet is a trusted peer that asserts identities itself
  register: false
  authorisation: none       # none, register or publish: which request carries the access token
  affiliate: false

identities:                 # public service identities
  participating: sip:participating@mcvideo.example.org
  terminating: sip:terminating@mcvideo.example.org
  pre-established: sip:pre-established@mcvideo.example.org
  controlling: sip:controlling@mcvideo.example.org
  non-controlling: sip:non-controlling@mcvideo.example.org

resource-priority: { normal: mcpttq.3, imminent-peril: mcpttq.7, emergency: mcpttq.12 }

# Many products have no pre-established sessions. Their scenarios are then inconclusive, unless the next line says
# `lacks: [pre-established-session]`.
lacks: []                   # such as [pre-established-session, functional-alias, adhoc-call, ambient-viewing]

# Give the cast your own identities (sip: or tel:), with the rights in provisioning/README.md. Delete whoever you do
# not provision, and their scenarios become not applicable. alice, bob, carol, fire-1 and fire-2 are a good start.
# For digest and authorisation, add to a user: username: NAME, password-env: VARIABLE, token-env: VARIABLE
CAST
# tls: { ca: ca.pem, certificate: mcvet.pem, key: mcvet.key }
# sip:
#   session-interval: 1800s
#   digest: [MD5, SHA-256]  # what mcvet's registrar offers; some clients register only with [MD5]
#   headers: { User-Agent: mcvet }
#   codecs:
#     video: ["b=AS:2000", "a=rtpmap:98 H264/90000", "a=fmtp:98 profile-level-id=42e01f;packetization-mode=1"]
# timers: { timeout: 3s, quiet-time: 100ms, t1: 500ms }
# reset: [./reset.sh, --all]
# upper-tester: { command: [./adapter.py] }    # for a client; or { prompts: true }
