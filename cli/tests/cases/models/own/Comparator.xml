<?xml version="1.0" standalone="no"?>
<entity name="Comparator" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Ramp" class="ptolemy.actor.lib.Ramp"/>
  <entity name="Two" class="ptolemy.actor.lib.Const">
    <property name="value" value="2"/>
  </entity>
  <entity name="Greater" class="ptolemy.actor.lib.logic.Comparator"/>
  <entity name="AtLeast" class="ptolemy.actor.lib.logic.Comparator">
    <property name="comparison" value="&gt;="/>
  </entity>
  <entity name="Less" class="ptolemy.actor.lib.logic.Comparator">
    <property name="comparison" value="&lt;"/>
  </entity>
  <entity name="AtMost" class="ptolemy.actor.lib.logic.Comparator">
    <property name="comparison" value="&lt;="/>
    <property name="tolerance" value="1"/>
  </entity>
  <entity name="Near" class="ptolemy.actor.lib.logic.Comparator">
    <property name="comparison" value="=="/>
    <property name="tolerance" value="1"/>
  </entity>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r3" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r4" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r5" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r6" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r7" class="ptolemy.actor.TypedIORelation"/>
  <link port="Ramp.output" relation="r1"/>
  <link port="Greater.left" relation="r1"/>
  <link port="AtLeast.left" relation="r1"/>
  <link port="Less.left" relation="r1"/>
  <link port="AtMost.left" relation="r1"/>
  <link port="Near.left" relation="r1"/>
  <link port="Two.output" relation="r2"/>
  <link port="Greater.right" relation="r2"/>
  <link port="AtLeast.right" relation="r2"/>
  <link port="Less.right" relation="r2"/>
  <link port="AtMost.right" relation="r2"/>
  <link port="Near.right" relation="r2"/>
  <link port="Greater.output" relation="r3"/>
  <link port="Display.input" relation="r3"/>
  <link port="AtLeast.output" relation="r4"/>
  <link port="Display.input" relation="r4"/>
  <link port="Less.output" relation="r5"/>
  <link port="Display.input" relation="r5"/>
  <link port="AtMost.output" relation="r6"/>
  <link port="Display.input" relation="r6"/>
  <link port="Near.output" relation="r7"/>
  <link port="Display.input" relation="r7"/>
</entity>
