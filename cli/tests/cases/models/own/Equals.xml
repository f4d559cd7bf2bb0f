<?xml version="1.0" standalone="no"?>
<entity name="Equals" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Ramp" class="ptolemy.actor.lib.Ramp"/>
  <entity name="Two" class="ptolemy.actor.lib.Const">
    <property name="value" value="2.0"/>
  </entity>
  <entity name="Square" class="ptolemy.actor.lib.Expression">
    <property name="expression" value="n*n/2"/>
    <port name="n" class="ptolemy.actor.TypedIOPort">
      <property name="input"/>
    </port>
  </entity>
  <entity name="Equals" class="ptolemy.actor.lib.logic.Equals"/>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r3" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r4" class="ptolemy.actor.TypedIORelation"/>
  <link port="Ramp.output" relation="r1"/>
  <link port="Equals.input" relation="r1"/>
  <link port="Square.n" relation="r1"/>
  <link port="Two.output" relation="r2"/>
  <link port="Equals.input" relation="r2"/>
  <link port="Square.output" relation="r3"/>
  <link port="Equals.input" relation="r3"/>
  <link port="Equals.output" relation="r4"/>
  <link port="Display.input" relation="r4"/>
</entity>
