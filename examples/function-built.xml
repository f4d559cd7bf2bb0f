<?xml version="1.0"?>
<!-- Figure 7 of the Ptolemy manual: one actor builds a function from another's, and a third applies it. -->
<entity name="function-built" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector">
    <property name="iterations" value="5"/>
  </property>
  <entity name="Square" class="ptolemy.actor.lib.Const">
    <property name="value" value="function(x:double) x^2"/>
  </entity>
  <entity name="Ramp" class="ptolemy.actor.lib.Ramp"/>
  <entity name="Build" class="ptolemy.actor.lib.Expression">
    <property name="expression" class="ptolemy.kernel.util.StringAttribute" value="function(x:double) f(x) + x"/>
    <port name="f" class="ptolemy.actor.TypedIOPort"><property name="input"/></port>
  </entity>
  <entity name="Apply" class="ptolemy.actor.lib.Expression">
    <property name="expression" class="ptolemy.kernel.util.StringAttribute" value="g(y)"/>
    <port name="g" class="ptolemy.actor.TypedIOPort"><property name="input"/></port>
    <port name="y" class="ptolemy.actor.TypedIOPort"><property name="input"/></port>
  </entity>
  <entity name="Plotter" class="ptolemy.actor.lib.gui.SequencePlotter"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Square.output" relation="r1"/>
  <link port="Build.f" relation="r1"/>
  <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
  <link port="Build.output" relation="r2"/>
  <link port="Apply.g" relation="r2"/>
  <relation name="r3" class="ptolemy.actor.TypedIORelation"/>
  <link port="Ramp.output" relation="r3"/>
  <link port="Apply.y" relation="r3"/>
  <relation name="r4" class="ptolemy.actor.TypedIORelation"/>
  <link port="Apply.output" relation="r4"/>
  <link port="Plotter.input" relation="r4"/>
</entity>
