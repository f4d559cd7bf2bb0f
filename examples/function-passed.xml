<?xml version="1.0"?>
<!-- Figure 6 of the Ptolemy manual: a function goes from one actor to another. -->
<entity name="function-passed" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector">
    <property name="iterations" value="5"/>
  </property>
  <entity name="Square" class="ptolemy.actor.lib.Const">
    <property name="value" value="function(x:double) x^2"/>
  </entity>
  <entity name="Ramp" class="ptolemy.actor.lib.Ramp"/>
  <entity name="Apply" class="ptolemy.actor.lib.Expression">
    <property name="expression" class="ptolemy.kernel.util.StringAttribute" value="f(y)"/>
    <port name="f" class="ptolemy.actor.TypedIOPort"><property name="input"/></port>
    <port name="y" class="ptolemy.actor.TypedIOPort"><property name="input"/></port>
  </entity>
  <entity name="Plotter" class="ptolemy.actor.lib.gui.SequencePlotter"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Square.output" relation="r1"/>
  <link port="Apply.f" relation="r1"/>
  <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
  <link port="Ramp.output" relation="r2"/>
  <link port="Apply.y" relation="r2"/>
  <relation name="r3" class="ptolemy.actor.TypedIORelation"/>
  <link port="Apply.output" relation="r3"/>
  <link port="Plotter.input" relation="r3"/>
</entity>
