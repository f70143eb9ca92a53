<?xml version="1.0" encoding="UTF-8"?>
<!-- The caller's messages of captures/private-call.pcapng. It checks nothing but the status of each response. -->
<scenario name="The caller of an MCVideo private call">
  <send retrans="500">
    <![CDATA[
      INVITE sip:participating@mcvideo.example.org SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
      Max-Forwards: 70
      From: <sip:alice@ims.example.org>;tag=[pid]-[call_number]
      To: <sip:participating@mcvideo.example.org>
      Call-ID: [call_id]
      CSeq: 1 INVITE
      P-Preferred-Identity: <sip:alice@ims.example.org>
      P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcvideo
      Accept-Contact: *;+g.3gpp.mcvideo;require;explicit
      Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcvideo";require;explicit
      Contact: <sip:alice@[local_ip]:[local_port]>;+g.3gpp.mcvideo;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcvideo"
      Supported: timer
      Session-Expires: 1800
      Answer-Mode: Auto
      Content-Type: multipart/mixed;boundary=next
      Content-Length: [len]

      --next
      Content-Type: application/sdp

      v=0
      o=- [call_number] 1 IN IP4 [local_ip]
      s=-
      c=IN IP4 [local_ip]
      t=0 0
      m=audio 40000 RTP/AVP 97
      i=audio component of MCVideo
      b=AS:41
      a=rtpmap:97 AMR-WB/16000
      a=fmtp:97 mode-change-capability=2;max-red=0
      m=video 40002 RTP/AVP 98
      i=video component of MCVideo
      b=AS:2000
      a=rtpmap:98 H264/90000
      a=fmtp:98 profile-level-id=42e01f;packetization-mode=1
      m=application 40004 udp MCVideo
      a=fmtp:MCVideo mc_queueing;mc_priority=5;mc_transmission_ssrc=[call_number]

      --next
      Content-Type: application/vnd.3gpp.mcvideo-info+xml

      <?xml version="1.0" encoding="UTF-8"?>
      <mcvideoinfo xmlns="urn:3gpp:ns:mcvideoInfo:1.0"><mcvideo-Params><session-type>private</session-type></mcvideo-Params></mcvideoinfo>
      --next
      Content-Type: application/resource-lists+xml
      Content-Disposition: recipient-list

      <?xml version="1.0" encoding="UTF-8"?>
      <resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list><entry uri="sip:bob@mcvideo.example.org"/></list></resource-lists>
      --next--
    ]]>
  </send>

  <recv response="100" optional="true"/>
  <recv response="180" optional="true"/>
  <recv response="200" rrs="true"/>

  <send>
    <![CDATA[
      ACK [next_url] SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
      Max-Forwards: 70
      From: <sip:alice@ims.example.org>;tag=[pid]-[call_number]
      [last_To:]
      Call-ID: [call_id]
      CSeq: 1 ACK
      Content-Length: 0
    ]]>
  </send>

  <send retrans="500">
    <![CDATA[
      BYE [next_url] SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
      Max-Forwards: 70
      From: <sip:alice@ims.example.org>;tag=[pid]-[call_number]
      [last_To:]
      Call-ID: [call_id]
      CSeq: 2 BYE
      Content-Length: 0
    ]]>
  </send>

  <recv response="200"/>
</scenario>
