<?xml version="1.0" standalone="no"?>
<entity name="RefusedEndlessType" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Wrap" class="ptolemy.actor.lib.Expression">
    <property name="expression" value="{x}"/>
    <port name="x" class="ptolemy.actor.TypedIOPort">
      <property name="input"/>
    </port>
  </entity>
  <entity name="Delay" class="ptolemy.domains.sdf.lib.SampleDelay"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
  <link port="Wrap.output" relation="r1"/>
  <link port="Delay.input" relation="r1"/>
  <link port="Delay.output" relation="r2"/>
  <link port="Wrap.x" relation="r2"/>
</entity>
