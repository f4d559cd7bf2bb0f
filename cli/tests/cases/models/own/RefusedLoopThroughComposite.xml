<?xml version="1.0" standalone="no"?>
<entity name="RefusedLoopThroughComposite" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Inner" class="ptolemy.actor.TypedCompositeActor">
    <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
    <port name="in" class="ptolemy.actor.TypedIOPort">
      <property name="input"/>
    </port>
    <port name="out" class="ptolemy.actor.TypedIOPort">
      <property name="output"/>
    </port>
    <entity name="Ramp" class="ptolemy.actor.lib.Ramp"/>
    <entity name="Discard" class="ptolemy.actor.lib.Discard"/>
    <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
    <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
    <link port="Ramp.output" relation="r1"/>
    <link port="out" relation="r1"/>
    <link port="in" relation="r2"/>
    <link port="Discard.input" relation="r2"/>
  </entity>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Inner.out" relation="r1"/>
  <link port="Inner.in" relation="r1"/>
</entity>
