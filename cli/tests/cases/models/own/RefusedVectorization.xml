<?xml version="1.0" standalone="no"?>
<entity name="RefusedVectorization" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector">
    <property name="vectorizationFactor" class="ptolemy.data.expr.Parameter" value="2"/>
  </property>
  <entity name="Ramp" class="ptolemy.actor.lib.Ramp"/>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Ramp.output" relation="r1"/>
  <link port="Display.input" relation="r1"/>
</entity>
