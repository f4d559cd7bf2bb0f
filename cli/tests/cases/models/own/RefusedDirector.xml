<?xml version="1.0" standalone="no"?>
<entity name="RefusedDirector" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.de.kernel.DEDirector"/>
  <entity name="Ramp" class="ptolemy.actor.lib.Ramp"/>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Ramp.output" relation="r1"/>
  <link port="Display.input" relation="r1"/>
</entity>
