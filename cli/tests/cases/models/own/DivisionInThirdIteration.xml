<?xml version="1.0" standalone="no"?>
<entity name="DivisionInThirdIteration" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Quotient" class="ptolemy.actor.lib.Expression">
    <property name="expression" value="6/(3 - iteration)"/>
  </entity>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Quotient.output" relation="r1"/>
  <link port="Display.input" relation="r1"/>
</entity>
