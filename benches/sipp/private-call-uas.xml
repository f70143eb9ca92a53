<?xml version="1.0" encoding="UTF-8"?>
<!-- What the caller of captures/private-call.pcapng gets from its server, without the optional mcvideo-info body. -->
<scenario name="The server of an MCVideo private call">
  <recv request="INVITE"/>

  <send retrans="500">
    <![CDATA[
      SIP/2.0 200 OK
      [last_Via:]
      [last_From:]
      [last_To:];tag=[pid]-[call_number]
      [last_Call-ID:]
      [last_CSeq:]
      P-Asserted-Identity: <sip:controlling@mcvideo.example.org>
      Contact: <sip:call-[call_number]@[local_ip]:[local_port]>;+g.3gpp.mcvideo;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcvideo";isfocus
      Require: timer
      Session-Expires: 1800;refresher=uac
      Supported: tdialog, norefersub, explicitsub, nosub
      Content-Type: application/sdp
      Content-Length: [len]

      v=0
      o=- [call_number] 1 IN IP4 [local_ip]
      s=-
      c=IN IP4 [local_ip]
      t=0 0
      m=audio 41000 RTP/AVP 97
      i=audio component of MCVideo
      b=AS:41
      a=rtpmap:97 AMR-WB/16000
      a=fmtp:97 mode-change-capability=2;max-red=0
      m=video 41002 RTP/AVP 98
      i=video component of MCVideo
      b=AS:2000
      a=rtpmap:98 H264/90000
      a=fmtp:98 profile-level-id=42e01f;packetization-mode=1
      m=application 41004 udp MCVideo
      a=fmtp:MCVideo mc_queueing;mc_priority=5;mc_transmission_ssrc=[call_number]
    ]]>
  </send>

  <recv request="ACK" optional="true"/>
  <recv request="BYE"/>

  <send>
    <![CDATA[
      SIP/2.0 200 OK
      [last_Via:]
      [last_From:]
      [last_To:]
      [last_Call-ID:]
      [last_CSeq:]
      Content-Length: 0
    ]]>
  </send>
</scenario>
