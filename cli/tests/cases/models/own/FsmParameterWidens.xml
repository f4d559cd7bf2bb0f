<?xml version="1.0" standalone="no"?>
<entity name="FsmParameterWidens" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Sum" class="ptolemy.domains.modal.kernel.FSMActor">
    <property name="sum" class="ptolemy.data.expr.Parameter" value="0"/>
    <port name="y" class="ptolemy.actor.TypedIOPort">
      <property name="output"/>
    </port>
    <entity name="s" class="ptolemy.domains.modal.kernel.State">
      <property name="isInitialState" value="true"/>
    </entity>
    <relation name="t" class="ptolemy.domains.modal.kernel.Transition">
      <property name="guardExpression" class="ptolemy.kernel.util.StringAttribute" value="true"/>
      <property name="outputActions" class="ptolemy.kernel.util.StringAttribute" value="y = sum"/>
      <property name="setActions" class="ptolemy.kernel.util.StringAttribute" value="sum = sum + 0.5"/>
    </relation>
    <link port="s.outgoingPort" relation="t"/>
    <link port="s.incomingPort" relation="t"/>
  </entity>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Sum.y" relation="r1"/>
  <link port="Display.input" relation="r1"/>
</entity>
