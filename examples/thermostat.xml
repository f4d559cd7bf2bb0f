<?xml version="1.0"?>
<!-- Section 3.5 of the Ptolemy manual: guards and actions in a state machine. -->
<entity name="thermostat" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector">
    <property name="iterations" value="12"/>
  </property>
  <entity name="Room" class="ptolemy.actor.lib.Expression">
    <property name="expression" class="ptolemy.kernel.util.StringAttribute" value="20 + 3 * sin(iteration)"/>
  </entity>
  <entity name="Thermostat" class="ptolemy.domains.modal.kernel.FSMActor">
    <property name="low" class="ptolemy.data.expr.Parameter" value="18"/>
    <property name="high" class="ptolemy.data.expr.Parameter" value="22"/>
    <port name="temperature" class="ptolemy.actor.TypedIOPort"><property name="input"/></port>
    <port name="heater" class="ptolemy.actor.TypedIOPort"><property name="output"/></port>
    <entity name="idle" class="ptolemy.domains.modal.kernel.State">
      <property name="isInitialState" value="true"/>
    </entity>
    <entity name="heating" class="ptolemy.domains.modal.kernel.State"/>
    <relation name="start" class="ptolemy.domains.modal.kernel.Transition">
      <property name="guardExpression" class="ptolemy.kernel.util.StringAttribute" value="temperature &lt; low"/>
      <property name="outputActions" class="ptolemy.domains.modal.kernel.OutputActionsAttribute" value='heater = "on"'/>
    </relation>
    <link port="idle.outgoingPort" relation="start"/>
    <link port="heating.incomingPort" relation="start"/>
    <relation name="stop" class="ptolemy.domains.modal.kernel.Transition">
      <property name="guardExpression" class="ptolemy.kernel.util.StringAttribute" value="temperature &gt; high"/>
      <property name="outputActions" class="ptolemy.domains.modal.kernel.OutputActionsAttribute" value='heater = "off"'/>
    </relation>
    <link port="heating.outgoingPort" relation="stop"/>
    <link port="idle.incomingPort" relation="stop"/>
  </entity>
  <entity name="Display" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Room.output" relation="r1"/>
  <link port="Thermostat.temperature" relation="r1"/>
  <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
  <link port="Thermostat.heater" relation="r2"/>
  <link port="Display.input" relation="r2"/>
</entity>
