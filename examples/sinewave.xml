<?xml version="1.0"?>
<!-- Figure 3 of the Ptolemy manual: a sine wave whose frequency comes in at a port. -->
<entity name="sinewave" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector">
    <property name="iterations" value="400"/>
  </property>
  <entity name="Sweep" class="ptolemy.actor.lib.Ramp">
    <property name="init" value="20.0"/>
    <property name="step" value="1.0"/>
  </entity>
  <entity name="Sinewave" class="ptolemy.actor.lib.Sinewave"/>
  <entity name="Plotter" class="ptolemy.actor.lib.gui.SequencePlotter"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Sweep.output" relation="r1"/>
  <link port="Sinewave.frequency" relation="r1"/>
  <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
  <link port="Sinewave.output" relation="r2"/>
  <link port="Plotter.input" relation="r2"/>
</entity>
