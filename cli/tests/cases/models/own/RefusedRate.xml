<?xml version="1.0" standalone="no"?>
<entity name="RefusedRate" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Ramp" class="ptolemy.actor.lib.Ramp">
    <port name="output" class="ptolemy.actor.TypedIOPort">
      <property name="tokenProductionRate" class="ptolemy.data.expr.Parameter" value="2"/>
    </port>
  </entity>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Ramp.output" relation="r1"/>
  <link port="Display.input" relation="r1"/>
</entity>
