<?xml version="1.0" standalone="no"?>
<entity name="RefusedActor" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Ramp" class="ptolemy.actor.lib.Ramp"/>
  <entity name="Sum" class="ptolemy.actor.lib.Accumulator"/>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
  <link port="Ramp.output" relation="r1"/>
  <link port="Sum.input" relation="r1"/>
  <link port="Sum.output" relation="r2"/>
  <link port="Display.input" relation="r2"/>
</entity>
