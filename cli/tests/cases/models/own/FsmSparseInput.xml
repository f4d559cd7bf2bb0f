<?xml version="1.0" standalone="no"?>
<entity name="FsmSparseInput" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Ramp" class="ptolemy.actor.lib.Ramp"/>
  <entity name="Odd" class="ptolemy.domains.modal.kernel.FSMActor">
    <port name="x" class="ptolemy.actor.TypedIOPort">
      <property name="input"/>
    </port>
    <port name="y" class="ptolemy.actor.TypedIOPort">
      <property name="output"/>
    </port>
    <entity name="s" class="ptolemy.domains.modal.kernel.State">
      <property name="isInitialState" value="true"/>
    </entity>
    <relation name="t" class="ptolemy.domains.modal.kernel.Transition">
      <property name="guardExpression" class="ptolemy.kernel.util.StringAttribute" value="x % 2 == 1"/>
      <property name="outputActions" class="ptolemy.kernel.util.StringAttribute" value="y = x"/>
    </relation>
    <link port="s.outgoingPort" relation="t"/>
    <link port="s.incomingPort" relation="t"/>
  </entity>
  <entity name="Watch" class="ptolemy.domains.modal.kernel.FSMActor">
    <property name="seen" class="ptolemy.data.expr.Parameter" value="false"/>
    <port name="x" class="ptolemy.actor.TypedIOPort">
      <property name="input"/>
    </port>
    <port name="y" class="ptolemy.actor.TypedIOPort">
      <property name="output"/>
    </port>
    <entity name="s" class="ptolemy.domains.modal.kernel.State">
      <property name="isInitialState" value="true"/>
    </entity>
    <relation name="got" class="ptolemy.domains.modal.kernel.Transition">
      <property name="guardExpression" class="ptolemy.kernel.util.StringAttribute" value="x_isPresent &amp;&amp; x &gt; 0"/>
      <property name="outputActions" class="ptolemy.kernel.util.StringAttribute" value='y = "got " + x'/>
      <property name="setActions" class="ptolemy.kernel.util.StringAttribute" value="seen = true"/>
    </relation>
    <link port="s.outgoingPort" relation="got"/>
    <link port="s.incomingPort" relation="got"/>
    <relation name="had" class="ptolemy.domains.modal.kernel.Transition">
      <property name="guardExpression" class="ptolemy.kernel.util.StringAttribute" value="!x_isPresent &amp;&amp; seen"/>
      <property name="outputActions" class="ptolemy.kernel.util.StringAttribute" value='y = "had " + x'/>
    </relation>
    <link port="s.outgoingPort" relation="had"/>
    <link port="s.incomingPort" relation="had"/>
    <relation name="none" class="ptolemy.domains.modal.kernel.Transition">
      <property name="outputActions" class="ptolemy.kernel.util.StringAttribute" value='/* ; */ y = "none;";'/>
      <property name="defaultTransition" class="ptolemy.data.expr.Parameter" value="true"/>
    </relation>
    <link port="s.outgoingPort" relation="none"/>
    <link port="s.incomingPort" relation="none"/>
  </entity>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
  <relation name="r3" class="ptolemy.actor.TypedIORelation"/>
  <link port="Ramp.output" relation="r1"/>
  <link port="Odd.x" relation="r1"/>
  <link port="Odd.y" relation="r2"/>
  <link port="Watch.x" relation="r2"/>
  <link port="Watch.y" relation="r3"/>
  <link port="Display.input" relation="r3"/>
</entity>
