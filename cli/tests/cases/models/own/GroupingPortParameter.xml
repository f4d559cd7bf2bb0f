<?xml version="1.0" standalone="no"?>
<entity name="GroupingPortParameter" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Ramp" class="ptolemy.actor.lib.Ramp"/>
  <entity name="Group" class="ptolemy.actor.TypedCompositeActor">
    <property name="gain" class="ptolemy.actor.parameters.PortParameter" value="1"/>
    <port name="out" class="ptolemy.actor.TypedIOPort">
      <property name="output"/>
    </port>
    <entity name="Times" class="ptolemy.actor.lib.Expression">
      <property name="expression" value="10*gain"/>
    </entity>
    <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
    <link port="Times.output" relation="r1"/>
    <link port="out" relation="r1"/>
  </entity>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
  <link port="Ramp.output" relation="r1"/>
  <link port="Group.gain" relation="r1"/>
  <link port="Group.out" relation="r2"/>
  <link port="Display.input" relation="r2"/>
</entity>
