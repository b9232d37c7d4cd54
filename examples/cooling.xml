<?xml version="1.0"?>
<!-- An invented plant: two pump trains draw on one tank, and each has mains or a shared diesel for power. -->
<opsa-mef>
  <define-fault-tree name="cooling">
    <define-gate name="no-cooling">
      <or>
        <basic-event name="tank"/>
        <and><gate name="train-a"/><gate name="train-b"/></and>
      </or>
    </define-gate>
    <define-gate name="train-a">
      <or><basic-event name="pump-a"/><basic-event name="valve-a"/><gate name="no-power"/></or>
    </define-gate>
    <define-gate name="train-b">
      <or><basic-event name="pump-b"/><basic-event name="valve-b"/><gate name="no-power"/></or>
    </define-gate>
    <define-gate name="no-power">
      <and><basic-event name="mains"/><basic-event name="diesel"/></and>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-parameter name="pump-rate"><float value="3e-5"/></define-parameter>
    <define-basic-event name="pump-a">
      <exponential><parameter name="pump-rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="pump-b">
      <exponential><parameter name="pump-rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="mains">
      <exponential><float value="1e-5"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="valve-a"><float value="0.002"/></define-basic-event>
    <define-basic-event name="valve-b"><float value="0.002"/></define-basic-event>
    <define-basic-event name="diesel"><float value="0.04"/></define-basic-event>
    <define-basic-event name="tank"><float value="1e-5"/></define-basic-event>
  </model-data>
</opsa-mef>
