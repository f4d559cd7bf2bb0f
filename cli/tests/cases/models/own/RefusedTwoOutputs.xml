<?xml version="1.0" standalone="no"?>
<entity name="RefusedTwoOutputs" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Const" class="ptolemy.actor.lib.Const"/>
  <entity name="Ramp" class="ptolemy.actor.lib.Ramp"/>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Ramp.output" relation="r1"/>
  <link port="Const.output" relation="r1"/>
  <link port="Display.input" relation="r1"/>
</entity>
