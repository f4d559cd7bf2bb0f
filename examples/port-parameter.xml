<?xml version="1.0"?>
<!-- Figure 2 of the Ptolemy manual: a token at the port replaces the parameter's default. -->
<entity name="port-parameter" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector">
    <property name="iterations" value="3"/>
  </property>
  <entity name="Ramp" class="ptolemy.actor.lib.Ramp">
    <property name="init" value="1.0"/>
    <property name="step" value="0.5"/>
  </entity>
  <entity name="Channel" class="ptolemy.actor.TypedCompositeActor">
    <property name="noiseLevel" class="ptolemy.actor.parameters.PortParameter" value="10.0"/>
    <property name="power" class="ptolemy.data.expr.Parameter" value="noiseLevel^2"/>
    <port name="out" class="ptolemy.actor.TypedIOPort"><property name="output"/></port>
    <entity name="Const" class="ptolemy.actor.lib.Const">
      <property name="value" value="power"/>
    </entity>
    <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
    <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
    <link port="Const.output" relation="r1"/>
    <link port="out" relation="r1"/>
  </entity>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Ramp.output" relation="r1"/>
  <link port="Channel.noiseLevel" relation="r1"/>
  <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
  <link port="Channel.out" relation="r2"/>
  <link port="Display.input" relation="r2"/>
</entity>
