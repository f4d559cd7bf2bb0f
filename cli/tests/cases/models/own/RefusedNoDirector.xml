<?xml version="1.0" standalone="no"?>
<entity name="RefusedNoDirector" class="ptolemy.actor.TypedCompositeActor">
  <entity name="Ramp" class="ptolemy.actor.lib.Ramp"/>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Ramp.output" relation="r1"/>
  <link port="Display.input" relation="r1"/>
</entity>
