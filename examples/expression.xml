<?xml version="1.0"?>
<!-- Figure 5 of the Ptolemy manual: an Expression actor with ports of its own. -->
<entity name="expression" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector">
    <property name="iterations" value="4"/>
  </property>
  <property name="gain" class="ptolemy.data.expr.Parameter" value="2"/>
  <property name="offset" class="ptolemy.data.expr.Parameter" value="gain / 4.0"/>
  <entity name="Ramp" class="ptolemy.actor.lib.Ramp"/>
  <entity name="Expression" class="ptolemy.actor.lib.Expression">
    <property name="expression" class="ptolemy.kernel.util.StringAttribute" value="gain * x + offset * iteration"/>
    <port name="x" class="ptolemy.actor.TypedIOPort"><property name="input"/></port>
  </entity>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Ramp.output" relation="r1"/>
  <link port="Expression.x" relation="r1"/>
  <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
  <link port="Expression.output" relation="r2"/>
  <link port="Display.input" relation="r2"/>
</entity>
