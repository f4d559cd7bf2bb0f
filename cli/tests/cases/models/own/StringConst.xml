<?xml version="1.0" standalone="no"?>
<entity name="StringConst" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <property name="n" class="ptolemy.data.expr.Parameter" value="3"/>
  <entity name="Text" class="ptolemy.actor.lib.StringConst">
    <property name="value" value='a "b" $n'/>
    <property name="firingCountLimit" value="2"/>
  </entity>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Text.output" relation="r1"/>
  <link port="Display.input" relation="r1"/>
</entity>
