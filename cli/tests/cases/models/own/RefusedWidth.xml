<?xml version="1.0" standalone="no"?>
<entity name="RefusedWidth" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Ramp" class="ptolemy.actor.lib.Ramp"/>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation">
    <property name="width" class="ptolemy.data.expr.Parameter" value="2000000000"/>
  </relation>
  <link port="Ramp.output" relation="r1"/>
  <link port="Display.input" relation="r1"/>
</entity>
