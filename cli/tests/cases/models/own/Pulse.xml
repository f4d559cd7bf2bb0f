<?xml version="1.0" standalone="no"?>
<entity name="Pulse" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Once" class="ptolemy.actor.lib.Pulse"/>
  <entity name="Repeated" class="ptolemy.actor.lib.Pulse">
    <property name="indexes" value="{1, 2}"/>
    <property name="values" value="{2.5, 4}"/>
    <property name="repeat" value="true"/>
  </entity>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
  <link port="Once.output" relation="r1"/>
  <link port="Display.input" relation="r1"/>
  <link port="Repeated.output" relation="r2"/>
  <link port="Display.input" relation="r2"/>
</entity>
