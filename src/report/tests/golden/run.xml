<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="mcvet run" tests="6" skipped="1" failures="1" errors="2" timestamp="2026-01-02T03:04:05.000+00:00">
    <testsuite name="24.281/10.2.2.3.1.1" tests="3" skipped="1" errors="0" failures="1" time="0.036">
        <testcase name="24.281/10.2.2.3.1.1/a-call-is-relayed" classname="24_281.10_2_2_3_1_1" time="0.012">
            <failure message="24.281/10.2.2.3.1.1/10: expected Supported: timer; actual Supported: 100rel" type="fail">fail 24.281/10.2.2.3.1.1/10: Does what step 10 says.
scenario: A call is relayed
step: features/call.feature:8: Then the INVITE is relayed
seen: in frame 2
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
    7 |
rerun: mcvet run 24.281/10.2.2.3.1.1/a-call-is-relayed</failure>
        </testcase>
        <testcase name="24.281/10.2.2.3.1.1/a-call-is-refused" classname="24_281.10_2_2_3_1_1" time="0.012">
            <system-out>warning 24.281/10.2.2.3.1.1/2: Does what step 2 says.
basis: second-hand
scenario: A call is refused
step: features/call.feature:8: Then the INVITE is relayed
expected: Supported: timer
actual: Supported: 100rel
rerun: mcvet run 24.281/10.2.2.3.1.1/a-call-is-refused</system-out>
        </testcase>
        <testcase name="24.281/10.2.2.3.1.1/a-large-call" classname="24_281.10_2_2_3_1_1" time="0.012">
            <skipped message="the IUT lacks TCP"/>
        </testcase>
    </testsuite>
    <testsuite name="24.281/11.2.3.1" tests="3" skipped="0" errors="2" failures="0" time="0.036">
        <testcase name="24.281/11.2.3.1/an-alert-is-relayed" classname="24_281.11_2_3_1" time="0.012"/>
        <testcase name="24.281/11.2.3.1/an-alert-is-cancelled" classname="24_281.11_2_3_1" time="0.012">
            <error message="nothing listens on the port" type="inconclusive">nothing listens on the port</error>
        </testcase>
        <testcase name="24.281/11.2.3.1/an-alert-is-refused" classname="24_281.11_2_3_1" time="0.012">
            <error message="nothing listens on the port" type="inconclusive">nothing listens on the port</error>
        </testcase>
    </testsuite>
</testsuites>
