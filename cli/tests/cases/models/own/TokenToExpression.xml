<?xml version="1.0" standalone="no"?>
<entity name="TokenToExpression" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Record" class="ptolemy.actor.lib.Expression">
    <property name="expression" value='{n = iteration, s = "x"}'/>
  </entity>
  <entity name="Text" class="ptolemy.actor.lib.conversions.TokenToExpression"/>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
  <link port="Record.output" relation="r1"/>
  <link port="Text.input" relation="r1"/>
  <link port="Text.output" relation="r2"/>
  <link port="Display.input" relation="r2"/>
</entity>
