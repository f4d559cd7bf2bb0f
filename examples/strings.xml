<?xml version="1.0"?>
<!-- Figure 4 of the Ptolemy manual: a string parameter takes in a constant. -->
<entity name="strings" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector">
    <property name="iterations" value="1"/>
  </property>
  <entity name="Compare" class="ptolemy.actor.lib.string.StringCompare">
    <property name="firstString" value="The answer is $PI"/>
    <property name="secondString" value="The answer is 3.1415926535898"/>
  </entity>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Compare.output" relation="r1"/>
  <link port="Display.input" relation="r1"/>
</entity>
