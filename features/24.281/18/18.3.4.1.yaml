clause: 24.281/18.3.4.1
title: The client reports its location when a trigger fires
role: client
second-hand: true
requirements:
  - step: period
    text: With a PeriodicReport trigger, a MESSAGE with a Report follows each period.
    about: [sent MESSAGE]
  - step: event
    text: A configured event, such as a call or the configuration itself, brings a MESSAGE or an INVITE with a Report.
    about: [sent MESSAGE]
  - step: trigger-id
    text: The Report has the TriggerId of each trigger that has fired, and of no other.
    about: [<TriggerId>]
  - step: interval
    text: No MESSAGE with a Report comes sooner than minimumIntervalLength after the configuration or the last report.
    about: [unsent MESSAGE]
  - step: emergency
    text: In an emergency the EmergencyTriggeringCriteria apply, so that the Report has a TriggerId of those.
    about: [<TriggerId>]
  - step: movement
    text: A change of cell or area, or a distance travelled, fires its trigger.
    excluded: The upper tester cannot move the device.
