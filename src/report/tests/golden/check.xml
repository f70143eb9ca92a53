<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="mcvet check" tests="2" skipped="0" failures="1" errors="0" timestamp="2026-01-02T03:04:05.000+00:00">
    <testsuite name="24.281/10.2.2.3.1.1" tests="1" skipped="0" errors="0" failures="1" time="0.000">
        <testcase name="24.281/10.2.2.3.1.1/10" classname="24_281.10_2_2_3_1_1" time="0.000">
            <failure message="24.281/10.2.2.3.1.1/10: expected Supported: timer; actual Supported: 100rel" type="fail">fail 24.281/10.2.2.3.1.1/10: Does what step 10 says.
scenario: A call is relayed
seen: 10000 times, first in frames 2, 9, 16 of lab.pcap from 192.0.2.20:5060
expected: Supported: timer
actual: Supported: 100rel
reading: Step 10 names no option tag. It means timer.
message: frame 2, participating (192.0.2.20:5060) to controlling (192.0.2.30:5060), UDP
    1 | INVITE sip:controlling@example.org SIP/2.0
    2 | Via: SIP/2.0/UDP 192.0.2.20;branch=z9hG4bK1
    3 | From: &lt;sip:alice@example.org&gt;;tag=1
    4 | CSeq: 1 INVITE
&gt;   5 | Supported: 100rel
    6 | Content-Length: 0
    7 |</failure>
        </testcase>
    </testsuite>
    <testsuite name="24.281/11.2.3.1" tests="1" skipped="0" errors="0" failures="0" time="0.000">
        <testcase name="24.281/11.2.3.1/1" classname="24_281.11_2_3_1" time="0.000"/>
    </testsuite>
</testsuites>
